using TrafficPlatform.Control;

namespace TrafficPlatform.Sumo.Tests;

/// <summary>Under lookahead, the few do not pay for the mean.</summary>
public class FairnessTests
{
    private const string Stream = """<flow id="we" from="w0" to="east" begin="0" end="400" period="2" departSpeed="max"/>""";

    [Theory]
    [InlineData("side-street-wait", "worstApproachDelaySeconds", 40)]
    [InlineData("tram-wait", "tramDelaySeconds", 10)]
    [InlineData("midblock-wait", "pedestrianDelaySeconds", 30)]
    public void The_few_wait_little_and_all_vehicles_lose_no_more_than_under_actuated_control(string name, string kpi, double mostSeconds)
    {
        var config = TestEnvironment.Case(name, "case.sumocfg");
        RunResult Run(string controller) => new JudgedRun(SumoImporter.Import(config).Scenario, config, controller).Result;

        var (result, actuated) = (Run("lookahead"), Run("actuated"));

        Assert.Equal(new SignalCounts(1, 1), result.Signals);
        Assert.InRange(result.Kpis.Find(kpi).Value, 0, mostSeconds);
        Assert.InRange(result.Kpis.MeanDelaySeconds, 0, actuated.Kpis.MeanDelaySeconds);
    }

    [Fact]
    public void A_mid_block_crossing_keeps_its_walk_and_clearance_and_is_left_alone_by_a_controller_without_buttons()
    {
        var config = TestEnvironment.Case("midblock-wait", "case.sumocfg");
        JudgedRun Run(string controller) => new(SumoImporter.Import(config).Scenario, config, controller);

        var (served, ignored) = (Run("lookahead"), Run("max-pressure"));

        Assert.Equal((5, 5, 3), (served.Lengths("rrG").Min(), served.Lengths("rrr").Min(), served.Lengths("yyr").Min()));
        Assert.Empty(served.SignalWarnings);
        Assert.Contains("only lookahead serves its push buttons", Assert.Single(ignored.SignalWarnings).Message);
    }

    [Fact]
    public void A_tram_that_dwells_at_the_line_gets_its_green_when_it_is_ready_and_not_before()
    {
        const int DwellSeconds = 60;
        var tram = $"""
            <vType id="tram" vClass="tram"/>
            <trip id="t" type="tram" depart="30" from="south" to="north"><stop lane="south_0" endPos="-3" duration="{DwellSeconds}"/></trip>
            """;
        using var town = TestTown.Cross(routes: Stream + tram);
        using var clear = TestTown.Cross("""<phase duration="500" state="GGrr"/>""" + TestTown.CrossProgram, tram);

        var run = new JudgedRun(town.Import(), town.Config, "lookahead");

        var stopped = run.Intervals().Where(interval => interval.State.Contains('G')).ToLookup(interval => interval.State[0] == 'G');
        Assert.Equal(TestTown.DelayAlone(clear.Config, 1), run.Result.Kpis.Find("tramDelaySeconds").Value, tolerance: 4.0);
        Assert.InRange(stopped[true].Sum(green => green.Seconds), 5, DwellSeconds / 2);
    }

    [Fact]
    public void A_green_ends_at_its_maxDur_only_while_somebody_else_waits()
    {
        // A car counts for so little beside the buses that nothing but the maximum would end their green.
        const string Buses = """<vType id="bus" vClass="bus"/><flow id="we" type="bus" from="w0" to="east" end="400" period="4"/>""";
        const string Cars = """<flow id="sn" from="south" to="north" begin="100" end="300" period="15"/>""";
        var program = TestTown.CrossProgram.Replace("duration=\"20\"", "duration=\"20\" minDur=\"5\" maxDur=\"25\"");
        using var town = TestTown.Cross(program, Buses + Cars);

        var run = new JudgedRun(town.Import() with { Riders = new() { Bus = 2000 } }, town.Config, "lookahead");

        var greens = run.Lengths("rrGG");
        Assert.InRange(greens[0], 50, 150);
        Assert.Equal([25, 25, 25], greens[1..4]);
    }
}
