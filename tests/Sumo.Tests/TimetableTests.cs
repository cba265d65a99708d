using TrafficPlatform.Control;
using TrafficPlatform.Scenarios;
using TrafficPlatform.Signals;

namespace TrafficPlatform.Sumo.Tests;

public class TimetableTests
{
    private const string LongDemand = """
        <flow id="we" from="w0" to="east" begin="0" end="900" probability="0.12"/>
        <flow id="sn" from="south" to="north" begin="0" end="900" probability="0.1"/>
        """;

    private static readonly TimedPlan[] Plans =
    [
        new() { FromMin = 1, CycleSeconds = 44, OffsetSeconds = 30, GreenSeconds = [12, 22] },
        new() { FromMin = 4, CycleSeconds = 36, OffsetSeconds = 9, GreenSeconds = [16, 10] },
    ];

    [Theory]
    [InlineData(0, 0)]
    [InlineData(137, 23)]
    public void SUMO_shows_each_second_of_a_timetable_as_the_junction_layer_does(int begin, int offset)
    {
        using var town = Town(begin, offset);

        AssertFollowsTheJunctionLayer(WithTimetable(town.Import()));
    }

    [Fact]
    public void So_does_a_scenario_that_is_exported() =>
        AssertFollowsTheJunctionLayer(
            WithTimetable(GridGenerator.Generate(1, 1) with { DurationSeconds = 800, Demand = [], Control = new() }));

    [Theory]
    [InlineData(0, false)]
    [InlineData(137, false)]
    [InlineData(137, true)]
    public void Plain_SUMO_with_the_edited_programs_has_the_delay_of_our_run(int begin, bool hasTimetable)
    {
        using var town = Town(begin, offset: 23);
        var plan = SignalTiming.Apply(town.Import(), new Dictionary<string, SignalTiming> { ["c"] = new(40, 11, [10, 20]) });
        plan = hasTimetable ? WithTimetable(plan) : plan;
        var ours = new PlantRun(plan, seed: 4).MeanDelay;

        Assert.NotEqual(TestTown.DelayAlone(town.Config, 4), ours, 0.1);
        Assert.Equal(TestTown.DelayAlone(Loading(town, plan), 4), ours, 1e-9);
    }

    [Fact]
    public void A_scenario_that_is_not_edited_has_no_programs_and_one_that_loads_a_plan_can_be_edited_again()
    {
        using var town = Town(begin: 0, offset: 0);
        Assert.Equal("<additional />\n", SumoImporter.EditedPrograms(town.Import()));

        var first = SignalTiming.Apply(town.Import(), new Dictionary<string, SignalTiming> { ["c"] = new(40, 11, [10, 20]) });
        var loaded = SumoImporter.Import(Loading(town, first)).Scenario;
        var run = new PlantRun(SignalTiming.Apply(loaded, new Dictionary<string, SignalTiming> { ["c"] = new(50, 3, [25, 15]) }));

        Assert.Equal([(53, "GGrr"), (78, "yyrr")], run.Switches.SkipWhile(change => change.Time < 53).Take(2));
    }

    [Theory]
    [InlineData("fixed", "sumo", null)]
    [InlineData("fixed", "builtin", null)]
    [InlineData("actuated", "sumo", "timetable")]
    [InlineData("max-pressure", "builtin", "timetable")]
    public void Only_a_controller_that_ignores_a_timetable_warns_of_it(string controller, string plant, string? place)
    {
        using var town = Town(begin: 0, offset: 0);
        var result = ClosedLoop.Run(new Network(WithTimetable(town.Import())), new RunOptions { Controller = controller, Plant = plant });

        Assert.Equal(place, result.Warnings.SingleOrDefault(warning => warning.Code == WarningCodes.TimetableIgnored)?.Place);
        Assert.DoesNotContain(result.Warnings, warning => warning.Code == WarningCodes.SignalBreach);
    }

    [Fact]
    public void A_signal_that_is_left_alone_warns_of_its_timetable_before_and_after_a_run()
    {
        var text = RampMeter.Yaml.Replace("phases:", "timetable: [{fromMin: 1, cycleSeconds: 40, greenSeconds: [27]}], phases:");
        var network = new Network(ScenarioFile.Parse(System.Text.Encoding.UTF8.GetBytes(text), "ramp.yaml"));

        Assert.All(
            [RunWarnings.OfScenario(network), ClosedLoop.Run(network, new RunOptions { Controller = "fixed" }).Warnings],
            warnings => Assert.Equal("signal meter", warnings.Single(warning => warning.Code == WarningCodes.TimetableIgnored).Place));
    }

    private static TestTown Town(int begin, int offset) => TestTown.Cross(
        routes: LongDemand,
        options: $"""<begin value="{begin}"/><end value="{begin + 800}"/>""",
        program: $"""type="static" offset="{offset}" """);

    private static Scenario WithTimetable(Scenario scenario) =>
        scenario with { Junctions = [scenario.Junctions[0] with { Signal = scenario.Junctions[0].Signal with { Timetable = Plans } }] };

    /// <summary>A configuration that loads a plan's programs after the town's own.</summary>
    private static string Loading(TestTown town, Scenario plan)
    {
        town.Write("plan.add.xml", SumoImporter.EditedPrograms(plan));
        town.Write("plan.sumocfg", File.ReadAllText(town.Config).Replace("town.add.xml", "town.add.xml,plan.add.xml"));
        return town.Path("plan.sumocfg");
    }

    private static void AssertFollowsTheJunctionLayer(Scenario scenario)
    {
        var run = new PlantRun(scenario);
        var junctions = new JunctionLayer(run.Network, run.Layouts, JunctionControl.Splits);
        var decided = run.Shown.ConvertAll(_ =>
        {
            junctions.Step([], []);
            return junctions.State(0);
        });

        Assert.Equal(decided, run.Shown.Select(states => states[0]));
        var first = run.Layouts[0].Program[0].State;
        Assert.Equal([729, 765], Enumerable.Range(700, 99).Where(time => decided[time] == first && decided[time - 1] != first));
    }
}
