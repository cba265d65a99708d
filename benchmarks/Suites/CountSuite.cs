using System.Xml.Linq;
using TrafficPlatform.Import;
using TrafficPlatform.Model;
using TrafficPlatform.Sumo;

namespace TrafficPlatform.Benchmarks;

internal sealed class CountSuite : ISuite
{
    /// <summary>The city that the targets are set for. The others show how far they carry.</summary>
    private const string Judged = "cologne8";

    /// <summary>It is none of those that the rebuilt demands run with.</summary>
    private const int SurveySeed = 9001;

    private const int QuarterMinutes = 15, HourMinutes = 60;

    private static readonly string[] Names = [Judged, "cologne3", "ingolstadt7"];
    private static readonly int[] Seeds = [1, 2, 3];
    private static readonly string[][] Samplings = [[], ["--optimize", "full"]];

    public string Name => "counts";

    public string Description =>
        "Demand rebuilt from the turning counts of a run, beside routeSampler.py. Needs SUMO, SciPy and the cities.";

    public void Run(Bench bench)
    {
        foreach (var city in Cities.All(bench).Where(city => Names.Contains(city.Name) && !bench.Quick))
        {
            var (survey, original) = (new TurnSurvey(city, SurveySeed), Surveys(city));
            using var folder = new ScratchFolder();
            var tools = new SumoTools(new Network(city), folder.Path);
            foreach (var signalsOnly in city.Name == Judged ? [true, false] : new[] { true })
            {
                bench.Note($"### {city.Name}, counted at {(signalsOnly ? "its signals" : "every junction")}");
                Compare(bench, new Trial(city, survey, Turns(city, signalsOnly), original), tools, folder.Path);
            }
        }
    }

    private static void Compare(Bench bench, Trial trial, SumoTools tools, string folder)
    {
        var (table, relations) = (Path.Combine(folder, "counts.csv"), Path.Combine(folder, "counts.xml"));
        var counts = trial.Survey.Counts(trial.Turns, QuarterMinutes);
        File.WriteAllText(table, TurnSurvey.ToCsv(counts));
        trial.Survey.ToSumo(counts).Save(relations);
        var options = new ImportOptions { Counts = table, Folder = Path.Combine(folder, "rebuilt") };
        bench.Header("Demand", "Vehicles", "GEH < 5, hours (%)", "Quarters (%)", "Mean GEH, quarters", "Delay (s)", "Change (%)");
        trial.Report(bench, "The original", trial.Original);

        // No count shows when within its interval a vehicle came, so this is what a perfect fit would give.
        var shuffled = With(trial.Survey.Vehicles, 60 * QuarterMinutes, trial.City, options);
        trial.Report(bench, "Its own routes, at random times within each quarter", Surveys(shuffled));
        var ours = trial.Report(bench, "`--counts`", Surveys(Importer.Import(trial.City.SumoConfig!, options).Scenario));
        var peerPercent = Samplings.Max(more =>
        {
            var name = $"`{string.Join(' ', more.Prepend("routeSampler.py"))}`";
            var vehicles = tools.Sample(relations, more) ?? throw new InvalidOperationException($"{name} failed.");
            return trial.Report(bench, name, Surveys(With(XElement.Load(vehicles), 1, trial.City, options))).MatchedPercent;
        });
        if (trial.City.Name == Judged)
        {
            bench.AtLeast("Quarters with GEH under 5 (%)", ours.MatchedPercent, 95);
            bench.AtLeast("The same, less the sampler's", ours.MatchedPercent - peerPercent, 0);
            bench.AtMost("Change in delay (%)", Math.Abs(ours.DelayPercent), 15);
        }
    }

    private static TurnSurvey[] Surveys(Scenario scenario) => [.. Seeds.Select(seed => new TurnSurvey(scenario, seed))];

    private static EdgeTurn[] Turns(Scenario scenario, bool signalsOnly) =>
    [
        .. City.Read(scenario.SumoConfig!).Map.Links.SelectMany(edges => edges[^1].Outgoing)
            .Where(way => way.Allowed.Overlaps(VehicleKinds.Passenger) && (way.Signal is not null || !signalsOnly))
            .Select(way => new EdgeTurn(way.From.Edge.Id, way.To.Edge.Id)).Distinct(),
    ];

    /// <summary>The cars of a route file, written as ours are, so that all have the city's types and enter alike.</summary>
    /// <param name="spreadSeconds">Each leaves at a random time within its interval of this length.</param>
    private static Scenario With(XElement vehicles, int spreadSeconds, Scenario scenario, ImportOptions options)
    {
        var city = City.Read(scenario.SumoConfig!);
        List<RoutedFlow> cars =
        [
            .. from vehicle in vehicles.Elements("vehicle")
               let type = city.Fleet.GetValueOrDefault((string?)vehicle.Attribute("type") ?? "")
               where type?.Kinds is null or [{ Mode: TravelMode.Car }, ..]
               let start = Math.Floor(((double)vehicle.Attribute("depart")! - city.Config.BeginSeconds) / spreadSeconds) * spreadSeconds
               let edges = SumoXml.Words((string?)vehicle.Element("route")!.Attribute("edges")).Select(id => city.Map.Net.EdgesById[id])
               let links = edges.Where((edge, position) => position == 0 || city.Map.Links[city.Map.LinkOf(edge)][0] == edge)
               select new RoutedFlow([.. links.Select(city.Map.LinkOf)], start / 60, (start + spreadSeconds) / 60, 3600.0 / spreadSeconds),
        ];
        return SumoFolder.Write(new ImportResult(scenario, []), city, cars, scenario.DurationSeconds, options.Folder).Scenario;
    }

    private sealed record Trial(Scenario City, TurnSurvey Survey, EdgeTurn[] Turns, TurnSurvey[] Original)
    {
        public (double MatchedPercent, double DelayPercent) Report(Bench bench, string demand, TurnSurvey[] runs)
        {
            IEnumerable<double> Geh(int minutes) => runs.SelectMany(run => Survey.Counts(Turns, minutes)
                .Zip(run.Counts(Turns, minutes), (count, simulated) => new FittedCount(count, simulated.VehPerHour).Geh));
            double Matched(int minutes) => Geh(minutes).Average(geh => geh < FittedCount.GoodGeh ? 100.0 : 0);
            var change = 100 * ((Delay(runs) / Delay(Original)) - 1);
            bench.Row(
                demand, $"{runs[0].Totals.Vehicles.Demanded:N0}", $"{Matched(HourMinutes):0.0}", $"{Matched(QuarterMinutes):0.0}",
                $"{Geh(QuarterMinutes).Average():0.00}", $"{Delay(runs):0.0}", $"{change:+0.0;-0.0}");
            return (Matched(QuarterMinutes), change);
        }

        private static double Delay(TurnSurvey[] runs) => runs.Average(run => run.Totals.DelaySeconds / run.Totals.Vehicles.Demanded);
    }
}
