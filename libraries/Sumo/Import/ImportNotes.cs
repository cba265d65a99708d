namespace TrafficPlatform.Sumo;

/// <summary>Says what an import simplified or left out.</summary>
internal static class ImportNotes
{
    /// <summary>SUMO's ACC and CACC controllers are calibrated for this step, and collide or crawl at longer ones.</summary>
    private const double CaccStepSeconds = 0.1;

    public static IEnumerable<string> Of(City city, DemandReader demand, double stranded) =>
        Roads(city).Concat(Signals(city, demand)).Concat(Demand(city, demand, stranded)).Where(note => note.Applies).Select(note => note.Text);

    private static IEnumerable<(bool Applies, string Text)> Roads(City city)
    {
        var (map, links) = (city.Map, city.Map.Links);
        var merged = links.Where(edges => edges.Length > 1).ToList();
        yield return (merged.Count > 0, $"Edges with no choice between them are merged: {merged.Sum(edges => edges.Length)} into {merged.Count}. A link is named after its last edge.");
        var footways = map.Net.Edges.Sum(edge => edge.Lanes.Count - map.TrafficLanes(edge).Count());
        yield return (footways > 0, $"Lanes that none of the scenario's vehicles may use, such as sidewalks, are left out: {footways}.");
        var busways = links.Count(edges => !RoadMap.IsOpenToCars(edges[0]));
        yield return (busways > 0, $"Links closed to cars, over which no CAV is routed: {busways}.");
        yield return (city.Config.Ignored.Count > 0, $"Options that are not passed to SUMO: {Some(city.Config.Ignored, 20)}.");
        yield return (city.FilesWithOutputs.Count > 0, $"Outputs named in {Some(city.FilesWithOutputs.Select(Path.GetFileName).Order())} are not written.");
    }

    private static IEnumerable<(bool Applies, string Text)> Signals(City city, DemandReader demand)
    {
        var controlled = city.Scenario.Junctions.Where(junction => junction.Signal is not null).Select(junction => city.Plans[junction.Id]).ToList();
        (bool, string) Note(Func<StagePlan, bool> test, string text) =>
            (controlled.Any(test), $"{text}: {Some(controlled.Where(test).Select(plan => plan.Program.Id))}.");

        var others = city.Map.Net.Programs.Keys.Except(controlled.Select(plan => plan.Program.Id)).ToList();
        yield return (others.Count > 0, $"Signals left to SUMO, because they are off, are NEMA controllers, have a cycle above an hour or control no vehicle: {Some(others)}.");
        yield return Note(plan => plan.Steps.Count < plan.Program.Phases.Count, "Repeated states are merged into one stage at");
        yield return Note(
            plan => plan.Steps.Any(step => step.Phase < 0 && !StagePlan.HasYellow(step.State) && step.State.Any(StagePlan.IsGreen)),
            $"Greens shorter than {StagePlan.ShortestStageSeconds} s count as part of the change between stages at");
        yield return Note(plan => plan.Steps.Count > 1 && !plan.Steps.Any(step => StagePlan.HasYellow(step.State)), "No yellow is shipped, and so none is shown, at");
        yield return Note(plan => !plan.Program.IsStatic, "The shipped program is already actuated, and its nominal durations are taken as the cycle, at");
        yield return Note(plan => plan.Program.Phases.Any(phase => phase.Seconds % 1 != 0), "Durations are rounded up to whole seconds at");
        yield return Note(plan => plan.Steps.Any(step => step.State.Contains('s')), "The model gives no capacity to turns on red (state s) at");
        yield return (city.AlwaysRed.Count > 0, $"Turns that never get a green are listed as unsignalled, and no CAV is sent through them, at: {Some(city.AlwaysRed.Select(way => way.Signal))}.");
        yield return (demand.Elements.Contains("WAUT"), "Timed changes of program (WAUT) apply only under 'fixed'. Other controllers start from the program loaded last.");
    }

    private static IEnumerable<(bool Applies, string Text)> Demand(City city, DemandReader demand, double stranded)
    {
        var config = city.Config;
        yield return (true, $"Demand is summed over {DemandBuilder.IntervalSeconds / 60} minutes as the controller's forecast. SUMO still runs the original vehicles.");
        var outside = demand.Trips.Where(trips => trips.EndSeconds < config.BeginSeconds || trips.BeginSeconds >= config.EndSeconds).Sum(trips => trips.Vehicles);
        yield return (outside >= 0.5, $"Vehicles due before 'begin' or after 'end', which never start: {outside:0}.");
        yield return (stranded >= 0.5, $"Vehicles missing from the forecast because no road leads to their destination: {stranded:0}.");
        yield return (demand.Unplaced > 0, $"Trips and flows missing from the forecast because they name no edges or no time: {demand.Unplaced}.");
        yield return (demand.Elements.Contains("taz"), "The forecast starts and ends each zone's trips on its main edge.");
        yield return (demand.Elements.Overlaps(["person", "personFlow"]), "Pedestrians are simulated, but are neither detected nor counted in the KPIs.");
        yield return (config.EndSeconds is null, "There is no 'end', so a run lasts until the last vehicle arrives, or until traffic has stood still for 15 minutes.");
        var cruise = demand.Elements.Overlaps(["carFollowing-CACC", "carFollowing-ACC"])
            || demand.Trips.Any(trips => (trips.Type.CarFollowing ?? config.Options.GetValueOrDefault("default.carfollowmodel")) is "CACC" or "ACC");
        yield return (
            cruise && config.StepSeconds > CaccStepSeconds,
            $"SUMO's ACC and CACC models need a step-length of {SumoXml.Format(CaccStepSeconds)} s. At {SumoXml.Format(config.StepSeconds)} s expect collisions and wrong headways.");
    }

    private static string Some(IEnumerable<string?> names, int most = 5)
    {
        var all = names.Distinct().ToList();
        return string.Join(", ", all.Take(most)) + (all.Count > most ? $" and {all.Count - most} more" : "");
    }
}
