using static System.FormattableString;

namespace TrafficPlatform.Model;

/// <summary>Finds what a valid scenario says, but its author probably did not mean.</summary>
public static class ScenarioDoubts
{
    /// <summary>Real yellows last 3 to 6 s, and up to about 8 s for trams.</summary>
    public const int LongestYellowSeconds = 15;

    /// <summary>A vehicle every 0.6 s: about three times what a lane carries, and more than any test of overload needs.</summary>
    private const double ImplausibleVehPerHourAndLane = 6000;

    /// <summary>Of each kind. More would only repeat the point.</summary>
    private const int MostListed = 20;

    /// <summary>For whoever sets <c>control.usePrices</c>.</summary>
    public static RunWarning IdlePrices { get; } =
        new(WarningCodes.ControlSettingIgnored, "No controller uses prices, so this setting has no effect. Remove it.",
            "control.usePrices");

    /// <summary>An imported scenario gets the warnings about its yellows from its SUMO files.</summary>
    public static IEnumerable<RunWarning> Of(Scenario scenario)
    {
        var isImported = scenario.SumoConfig is not null;
        IEnumerable<RunWarning>[] kinds =
        [
            DemandPeriod(scenario), DemandRates(scenario), isImported ? [] : Yellows(scenario), Incidents(scenario),
            IdleSensorSettings(scenario.Sensors), UnknownActuation(scenario), UnmetMinimums(scenario), TurnsAcrossTraffic(scenario),
            IdleControlSettings(scenario),
        ];
        return kinds.SelectMany(kind => kind.Take(MostListed));
    }

    public static RunWarning LongYellow(string signal, double seconds) => RunWarning.AtSignal(
        WarningCodes.YellowImplausible,
        signal,
        Invariant($"A yellow lasts {seconds:0.#} s, and every controller keeps it. Real ones last 3 to 6 s, so it may be a placeholder. ")
            + "Give the signal its real times.");

    /// <summary>Whether it was imported from Synchro, by this release or by one that kept no designs.</summary>
    public static bool IsFromSynchro(Scenario scenario) =>
        scenario.SynchroFile is not null || scenario.Warnings.Any(warning => warning.Code == WarningCodes.SynchroSimplified);

    /// <summary>What else has to be said where every split is run in full, as under <c>fixed</c>.</summary>
    public static IEnumerable<RunWarning> UnderFixedTime(Scenario scenario)
    {
        var signals = scenario.Junctions.Select(junction => junction.Signal).OfType<Signal>().ToList();
        var actuated = signals.Count(signal => signal.HasActuatedPlan());

        // SUMO actuates the programs of its own files under fixed time too.
        if (actuated > 0 && scenario.SumoConfig is null && !LacksDesigns(scenario))
        {
            yield return ActuationIgnored(
                Invariant($"On the street, {actuated:N0} of the {signals.Count:N0} signals are actuated."),
                "The controller as-built runs them by their designs.");
        }
    }

    private static bool LacksDesigns(Scenario scenario) =>
        IsFromSynchro(scenario) && scenario.Junctions.Any(junction => junction.Signal is { Design: null });

    private static IEnumerable<RunWarning> UnknownActuation(Scenario scenario)
    {
        if (LacksDesigns(scenario))
        {
            yield return ActuationIgnored(
                "This scenario does not say which of its Synchro file's signals are actuated, as most are.",
                "Import the file again, so that as-built can run them.");
        }
    }

    private static RunWarning ActuationIgnored(string which, string remedy) => new(
        WarningCodes.ActuationIgnored,
        $"{which} Fixed time runs their splits in full, which can double the delay, so a gain over it is no gain over the street. "
            + remedy,
        "signals");

    private static IEnumerable<RunWarning> UnmetMinimums(Scenario scenario)
    {
        // A difference within a file's own rounding is none.
        const double RoundingSeconds = 0.15;
        const int ListedSignals = 40;
        static int[] Unmet(Signal? signal) =>
        [
            .. from phase in signal?.Design?.Phases ?? []
               where signal!.Plans!.Any(plan => plan.SplitOf(phase.Number).Seconds + RoundingSeconds < phase.ShortestSplitSeconds)
               select phase.Number,
        ];
        var unmet = scenario.Junctions.Select(junction => (junction.Id, Phases: Unmet(junction.Signal)))
            .Where(signal => signal.Phases.Length > 0).Select(signal => $"{signal.Id} ({string.Join(", ", signal.Phases)})").ToList();
        var message = "The file gives some phases less than their minimum split or pedestrian time. They run so, and no controller or "
            + $"plan makes them shorter. Signals, with their phases: {RunWarning.Some(unmet, ListedSignals)}.";
        if (unmet.Count > 0 && !scenario.Warnings.Any(warning => warning.Message == message))
        {
            yield return new(WarningCodes.MinimumUnmet, message, "signals");
        }
    }

    private static IEnumerable<RunWarning> TurnsAcrossTraffic(Scenario scenario) =>
        CrossingGreens.In(scenario).DistinctBy(pair => pair.Junction).Select(pair => RunWarning.AtSignal(
            WarningCodes.GreensCross,
            scenario.Junctions[pair.Junction].Id,
            scenario.Junctions[pair.Junction].Signal?.Design is null
                ? $"The movements {pair.Movements} cross, but both have right of way in phases[{pair.Phase}], so they drive through each "
                    + "other. Put the one that gives way under 'permits'."
                : $"The movements {pair.Movements} cross, but the design lets both have right of way at once. Put the one that gives way "
                    + "under 'permits', or keep their phases apart with 'conflictsWith'."));

    private static IEnumerable<RunWarning> DemandPeriod(Scenario scenario)
    {
        if (scenario is { SumoConfig: null, Transit: [] } && !scenario.Demand.Any(flow => flow.VehPerHour > 0))
        {
            yield return new(WarningCodes.NoDemand, "There is no demand, so no vehicle will run. Add flows, or a demand table.", "demand");
        }

        var late = scenario.Demand.Sum(flow => flow.VehiclesBetween(scenario.DurationSeconds, double.MaxValue));
        if (late >= 1)
        {
            yield return new(
                WarningCodes.LateDemand,
                Invariant($"About {late:N0} vehicles are due after the scenario's {scenario.DurationSeconds} s. ")
                    + "They run, but the mean queue leaves them out. Lengthen it to cover them, and count minutes from the start of the "
                    + "run, not from midnight. To end a run early, use --until.",
                "durationSeconds");
        }
    }

    private static IEnumerable<RunWarning> DemandRates(Scenario scenario)
    {
        var byOrigin = scenario.Demand.ToLookup(flow => flow.Origin);
        return from link in scenario.Links
               let peak = PeakVehPerHour(byOrigin[link.Id])
               where peak >= ImplausibleVehPerHourAndLane * link.Lanes
               select new RunWarning(
                   WarningCodes.DemandImplausible,
                   Invariant($"{peak:N0} veh/h enter on {link.Lanes} {(link.Lanes == 1 ? "lane" : "lanes")}, and a lane carries about ")
                       + "2,000. This may be a daily count (AADT), of which the peak hour is about a tenth. Give vehicles per hour, "
                       + "or check the link's lanes.",
                   $"demand on link {link.Id}");
    }

    /// <summary>The highest sum of flows at any one time.</summary>
    private static double PeakVehPerHour(IEnumerable<DemandFlow> flows)
    {
        var steps = flows.SelectMany(flow => new[] { (flow.FromMin, flow.VehPerHour), (flow.ToMin, -flow.VehPerHour) });
        var (rate, peak) = (0.0, 0.0);
        foreach (var (_, change) in steps.Order())
        {
            rate += change;
            peak = Math.Max(peak, rate);
        }

        return peak;
    }

    private static IEnumerable<RunWarning> Yellows(Scenario scenario) =>
        from junction in scenario.Junctions
        let longest = junction.Signal?.Phases.Select(phase => phase.YellowSeconds).DefaultIfEmpty().Max() ?? 0
        where longest > LongestYellowSeconds
        select LongYellow(junction.Id, longest);

    private static IEnumerable<RunWarning> Incidents(Scenario scenario)
    {
        foreach (var (index, incident) in scenario.Incidents.Index())
        {
            if (incident.FromMin * 60 >= scenario.DurationSeconds)
            {
                yield return new(
                    WarningCodes.IncidentNoEffect,
                    $"It starts after the scenario's {scenario.DurationSeconds} s. Count its minutes from the start of the run.",
                    $"incidents[{index}].fromMin");
            }

            if (IdleFactor(incident) is { } message)
            {
                yield return new(WarningCodes.IncidentNoEffect, message, $"incidents[{index}].factor");
            }
        }
    }

    private static IEnumerable<RunWarning> IdleSensorSettings(SensorSettings sensors)
    {
        const string noNoise = "Loops measure no position or speed, so this noise does nothing. Remove it, or use sensors.kind tracks.";
        var hasLoops = sensors.Kind == SensorKind.Loops;
        (string Key, bool IsIdle, string Message)[] settings =
        [
            ("positionNoiseMetres", hasLoops && sensors.PositionNoiseMetres > 0, noNoise),
            ("speedNoiseMetresPerSecond", hasLoops && sensors.SpeedNoiseMetresPerSecond > 0, noNoise),
            ("countingMetres", !hasLoops && sensors.CountingMetres != new SensorSettings().CountingMetres,
                "Only loops have this distance, so it does nothing. Set sensors.kind to loops."),
            ("countingMetres", hasLoops && sensors.CountingMetres > sensors.RangeMetres,
                "Junctions ignore a counted vehicle until it is within sensors.rangeMetres. Raise that to this distance."),
        ];
        return settings.Where(setting => setting.IsIdle)
            .Select(setting => new RunWarning(WarningCodes.SensorSettingIgnored, setting.Message, $"sensors.{setting.Key}"));
    }

    /// <summary>A stored scenario states every setting, so only a value other than the default shows that somebody has set it.</summary>
    private static IEnumerable<RunWarning> IdleControlSettings(Scenario scenario) =>
        scenario.Control.UsePrices == new ControlSettings().UsePrices || scenario.Warnings.Contains(IdlePrices) ? [] : [IdlePrices];

    private static string? IdleFactor(Incident incident) => (incident.Kind, incident.Factor) switch
    {
        (IncidentKind.Capacity, 1) => "Without a factor below 1 this incident does nothing. Give the share of capacity that is left.",
        (IncidentKind.Surge, 1) => "Without a factor above 1 this surge does nothing. Give the multiple of demand.",
        (IncidentKind.Closure, not (0 or 1)) => "A closure shuts the link, and ignores its factor. For a part of it, use kind capacity.",
        _ => null,
    };
}
