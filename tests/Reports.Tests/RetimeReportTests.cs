using System.Text;
using TrafficPlatform.Control;
using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Reports.Tests;

public class RetimeReportTests
{
    private static readonly Scenario Street = Parse(Arterial.Yaml);

    /// <summary>A block takes half a cycle, so with alternate offsets the whole green passes every signal in both directions.</summary>
    private static readonly SignalTiming[] Wave = [new(50, 0, [28, 12]), new(50, 25, [28, 12]), new(50, 0, [28, 12])];

    [Fact]
    public void The_page_has_the_verdict_and_its_interval_stands_alone_and_keeps_text_as_text()
    {
        var result = Result(Wave) with
        {
            Kept = new Dictionary<string, string> { ["c"] = "it is <b>locked" },
            Warnings = [new("a-code", "<script>", "<img src=x>")],
        };

        var page = RetimeReport.Files(result)[ExperimentReport.PageName];

        // The differences are -10, -20 and -30, and Student's t with two degrees of freedom is 4.303.
        Assert.All(
            [
                "cuts delay by 10.0 %, from 200.0 to 180.0 s/km. The difference could be chance.", "interval from -44.8 to +4.8",
                "seeds 1, 2, 3, which the search did not use", "because it is &lt;b&gt;locked.", "&lt;script&gt;", "Sheet 3: signal c",
            ],
            text => Assert.Contains(text, page));
        Assert.DoesNotMatch("<script|<img|<link|<b>|<i>|url\\(|NaN|Infinity", page);
    }

    [Theory]
    [InlineData(3, "and that of the best plan found is 180.0.")]
    [InlineData(0, "Its delay is 200.0 s/km.")]
    public void A_plan_that_is_kept_is_said_to_be(int runsAfter, string figures)
    {
        var result = Result([.. new Network(Street).Signals.Select(signal => signal.Timing)]);

        var files = RetimeReport.Files(result with { Improved = false, Plan = Street, After = [.. result.After.Take(runsAfter)] });

        Assert.Contains("could not beat the shipped plan, which is kept.", files[ExperimentReport.PageName]);
        Assert.Contains(figures, files[ExperimentReport.PageName]);
        Assert.DoesNotContain(">New<", files[ExperimentReport.PageName]);
        Assert.Equal(ScenarioFile.ToJson(Street), files[RetimeReport.PlanName]);
    }

    [Fact]
    public void The_table_has_a_row_for_each_period_signal_and_phase()
    {
        var result = Result(Wave);
        var later = result.Periods[0] with { FromSeconds = 120, Timings = [Wave[0], new(60, 7, [30, 20]), Wave[2]], Groups = [1, 0, 1] };

        var files = RetimeReport.Files(result with { Periods = [result.Periods[0] with { ToSeconds = 120 }, later] });

        var lines = files[RetimeReport.TableName].TrimEnd().Split('\n');
        Assert.Equal(1 + (2 * 3 * 2), lines.Length);
        Assert.Equal(
            "2,120,300,b,,60,7,2,,Southbound on b-in: left,20,3,2,5,100,0,65,,1,25,42,7,the start of the green of phase 1,0,,,,,,",
            lines[10]);
        Assert.Equal(Wave, new Network(Parse(files[RetimeReport.PlanName])).Signals.Select(signal => signal.Timing));
        Assert.DoesNotContain(RetimeReport.ProgramsName, files.Keys);
    }

    [Theory]
    [InlineData(50, 25, 28, 28, 28)]
    [InlineData(50, 35, 28, 18, 18)]
    [InlineData(25, 3, 10, 10, 10)]
    [InlineData(60, 25, 38, null, null)]
    public void The_through_bands_are_those_of_theory(int cycle, int offset, int green, int? east, int? west)
    {
        var diagram = Diagram([Wave[0], new(cycle, offset, [green, cycle - green - 10]), Wave[2]]);

        Assert.Equal([0, 250, 500], diagram.Stops.Select(stop => stop.Metres));
        Assert.Equal(
            [("Eastbound", 36, east), ("Westbound", 36, west)],
            diagram.Ways.Select(way => (way.Name, Math.Round(way.SpeedKmh), diagram.BandSeconds(way))));
    }

    [Fact]
    public void Offsets_that_follow_one_direction_give_only_that_one_a_band()
    {
        var diagram = Diagram([new(100, 0, [30, 60]), new(100, 25, [30, 60]), new(100, 50, [30, 60])]);

        Assert.Equal([30, 0], diagram.Ways.Select(diagram.BandSeconds));
    }

    [Fact]
    public void A_diagram_has_the_greens_in_which_the_plant_lets_traffic_pass()
    {
        SignalTiming[] timings = [Wave[0], new(50, 37, [21, 19]), Wave[2]];
        var network = new Network(Result(timings).Plan);
        var (eastbound, head) = (Diagram(timings).Ways[0], 0);
        var layouts = network.Signals.Select(signal => SignalLayout.Of(network, signal)).ToList();
        var junctions = new Signals.JunctionLayer(network, layouts, Signals.JunctionControl.Splits);

        Assert.All(Enumerable.Range(0, 100), second =>
        {
            junctions.Step([], []);
            Assert.Equal(char.ToLowerInvariant(junctions.State(1)[head]), $"{eastbound.At(1, second)}".ToLowerInvariant()[0]);
        });
    }

    [Fact]
    public void The_busiest_chains_of_a_one_way_grid_are_its_streets_within_a_group()
    {
        var network = new Network(GridGenerator.Generate(3, 2));
        double Flow(NetworkMovement movement) => network.Links[movement.From].Id.StartsWith("h2", StringComparison.Ordinal) ? 900 : 300;
        var period = Period(network, [.. network.Signals.Select(signal => signal.Timing)]) with
        {
            Groups = [1, 1, 0, 1, 1, 1],
            VehPerHour = [.. network.Movements.Select(Flow)],
        };

        var chains = new CorridorFinder(network, new Compass(network), period).Busiest().ToList();

        Assert.Equal(["r2c3", "r2c2", "r2c1"], chains[0].Signals.Take(3).Select(signal => signal.Id));
        Assert.All(chains, chain => Assert.All(chain.Back.Legs, Assert.Null));
        Assert.DoesNotContain(chains.SelectMany(chain => chain.Signals), signal => signal.Id == "r1c3");
    }

    private static Scenario Parse(string text) => ScenarioFile.Parse(Encoding.UTF8.GetBytes(text), "street");

    private static TimeSpaceDiagram Diagram(SignalTiming[] timings)
    {
        var network = new Network(Street);
        var (period, compass) = (Period(network, timings), new Compass(network));
        return TimeSpaceDiagram.Of("", new CorridorFinder(network, compass, period).Along(["a", "b", "c"]), period, compass);
    }

    private static RetimePeriod Period(Network network, SignalTiming[] timings) => new(
        0,
        300,
        timings,
        [.. timings.Select(_ => 1)],
        [.. network.Movements.Select(movement => network.Links[movement.From].Id.EndsWith("-in", StringComparison.Ordinal) ? 60.0 : 400)],
        [.. network.Links.Select((_, link) => network.FreeFlowSeconds(link))]);

    private static RetimeResult Result(SignalTiming[] timings)
    {
        static RunResult Run(double delay, int index) => new(
            "street", Controllers.Fixed, Plants.BuiltIn, index + 1, new Kpis(1, 2, delay, 3), new(5, 5, 0, 0, 0), new(0, 0, 0, 0));
        return new RetimeResult
        {
            Shipped = Street,
            Plan = SignalTiming.Apply(Street, Street.Junctions.Select(junction => junction.Id).Zip(timings).ToDictionary()),
            Improved = true,
            Options = new RetimeOptions(),
            Before = [.. new[] { 100.0, 200, 300 }.Select(Run)],
            After = [.. new[] { 90.0, 180, 270 }.Select(Run)],
            SearchSeeds = [8, 9],
            Runs = 20,
            Periods = [Period(new Network(Street), timings)],
            Kept = new Dictionary<string, string>(),
            Warnings = [],
        };
    }
}
