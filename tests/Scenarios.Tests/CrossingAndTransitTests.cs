namespace TrafficPlatform.Scenarios.Tests;

public class CrossingAndTransitTests
{
    private const string North = "{across: north-in, phases: [main road], peoplePerHour: 60}";
    private const string BusStop = "{link: west-in, beforeEndMetres: 80, dwellSeconds: 15}";

    private static readonly string Example =
        File.ReadAllText(Path.Combine(TestEnvironment.RepositoryRoot, "examples", "tram-street.yaml"));

    [Theory]
    [InlineData("across: north-in", "across: nroth-in", "crossings[0].across", "Did you mean 'north-in'?")]
    [InlineData("across: south-in", "across: north-out", "crossings[1].across", "already spans")]
    [InlineData(North, "{across: north-in, phases: [main raod], peoplePerHour: 1}", "crossings[0].phases[0]", "Did you mean 'main road'?")]
    [InlineData(North, "{across: north-in, phases: [0], peoplePerHour: 1}", "crossings[0].phases[0]", "from 1 to 2")]
    [InlineData(North, "{across: north-in, phases: [], peoplePerHour: 1}", "crossings[0].phases", "never show walk")]
    [InlineData(North, "{across: north-in, phases: [2], peoplePerHour: 1}", "crossings[0].phases", "from its stop line")]
    [InlineData(North, "{across: north-in, phases: [1], peoplePerHour: -1}", "crossings[0].peoplePerHour", "out of range")]
    [InlineData("[west-in>north-out, ", "[", "crossings[0].phases", "'west-in>north-out' has right of way")]
    [InlineData("120, lengthMetres: 14", "120, lengthMetres: 7", "crossings[2].lengthMetres", "4 lanes need 10 m")]
    [InlineData("cycleSeconds: 70", "cycleSeconds: 55", "signal.cycleSeconds", "Clearing the crossings adds 8 s")]
    [InlineData("id: 1 north", "id: 1 south", "transit[1].id", "already has the id")]
    [InlineData("mode: bus", "mode: car", "transit[2].mode", "one of bus, tram")]
    [InlineData("route: [west-in, east-out]", "route: []", "transit[2].route", "at least one link")]
    [InlineData("route: [west-in, east-out]", "route: [west-in, east-ot]", "transit[2].route[1]", "Did you mean 'east-out'?")]
    [InlineData("route: [west-in, east-out]", "route: [west-in, west-out]", "transit[2].route[1]", "No movement leads")]
    [InlineData("headwaySeconds: 400", "headwaySeconds: 5", "transit[2].headwaySeconds", "out of range")]
    [InlineData("fromMin: 2", "fromMin: 420", "transit[1].fromMin", "Nothing would run")]
    [InlineData("fromMin: 2", "fromMin: 2\n    toMin: 1", "transit[1].toMin", "after the start")]
    [InlineData(BusStop, "{link: east-in, beforeEndMetres: 80}", "transit[2].stops[0].link", "no link on this route")]
    [InlineData(BusStop, "{link: west-in, beforeEndMetres: 300}", "transit[2].stops[0].beforeEndMetres", "only 300 m long")]
    [InlineData(BusStop, BusStop + ", {link: west-in, beforeEndMetres: 90}", "transit[2].stops[1]", "running order")]
    public void One_fault_gives_one_problem_at_its_line_and_place(string from, string to, string place, string reason)
    {
        var problem = Assert.Single(Samples.Problems(Example.Replace(from, to, StringComparison.Ordinal)));

        Assert.Matches(@"^line \d+, ", problem.Place);
        Assert.EndsWith(place, problem.Place, StringComparison.Ordinal);
        Assert.Contains(reason, problem.Message);
    }

    [Fact]
    public void A_turn_that_bypasses_the_signal_cannot_have_a_crossing()
    {
        var problems = Samples.Problems("""
            name: slip
            junctions:
              - id: j
                movements: [{from: in, to: out, unsignalled: true}]
                signal: {cycleSeconds: 60, phases: [{}], crossings: [{across: out, phases: [1], peoplePerHour: 1}]}
            links: [{id: in, to: j, lengthMetres: 100}, {id: out, from: j, lengthMetres: 100}]
            """);

        Assert.Contains("bypasses the signal", Assert.Single(problems).Message);
    }

    [Fact]
    public void An_imported_scenario_cannot_add_to_its_SUMO_files() => Assert.Equal(
        ["junctions[0].signal.crossings", "transit"],
        ScenarioValidator.Problems(Samples.Parse(Example) with { SumoConfig = "city.sumocfg" }).Select(problem => problem.Place));

    [Fact]
    public void Walk_ends_early_enough_to_cross_at_a_slow_pace_and_the_cycle_keeps_its_length()
    {
        var network = new Network(Samples.Parse(Example));

        var program = SignalLayout.Of(network, network.Signals[0]).Program;

        // At 1.2 m/s, 6.4 m take 6 s and 14 m take 12 s. Of each, 5 s are the yellow and the all-red.
        Assert.Equal(
            [("GGrr", 36), ("rrrr", 1), ("rrrr", 3), ("rrrr", 2), ("rrGG", 16), ("rrrr", 7), ("rrrr", 3), ("rrrr", 2)],
            program.Select(step => (step.State[^4..], step.Seconds)));
        Assert.Equal(program[4].State[..^4], program[5].State[..^4]);
        Assert.Equal(70 - 36 - 16, network.Signals[0].LostSeconds);
    }

    [Fact]
    public void A_route_that_passes_a_link_twice_can_stop_there_twice()
    {
        TransitStop stop = new() { Link = "a", BeforeEndMetres = 10 };
        var line = new TransitLine { Id = "ring", Mode = TransitMode.Bus, Route = ["a", "b", "a"], HeadwaySeconds = 60 };

        Assert.Equal([0, 0, 2, -1], (line with { Stops = [stop with { BeforeEndMetres = 50 }, stop, stop, stop] }).StopLegs());
    }
}
