using TrafficPlatform.Control;
using TrafficPlatform.Signals;

namespace TrafficPlatform.Sumo.Tests;

/// <summary>Programs are followed as SUMO runs them, and left to it where that is in doubt.</summary>
public class ProgramReadingTests
{
    private const string TenMinutes = """<end value="600"/>""";

    private const string Night = """
        <tlLogic id="c" programID="night" type="static"><phase duration="9" state="GGrr"/><phase duration="4" state="yyrr"/>
        <phase duration="11" state="rrGG"/><phase duration="4" state="rryy"/></tlLogic>
        """;

    [Theory]
    [InlineData("30 GGrr, 7 Gyrr, 9 Grrr, 3 yrrr, 20 rrGG, 3 rryy", "30 20")]
    [InlineData("8 GGrr, 3 Gyrr, 40 Grrr, 3 yrrr, 20 rrGG, 3 rryy", "8 40 20")]
    [InlineData("30 Ggrr, 3 ygrr, 9 rGrr, 3 ryrr, 20 rrGG, 3 rryy", "30 9 20")]
    [InlineData("30 OOrr, 3 yyrr, 6 rruu, 20 rrGG, 3 rryy", "30 20")]
    [InlineData("30 GGry, 3 yyry, 20 rrGy, 3 rryy", "30 20")]
    public void A_stage_is_a_state_that_starts_a_green_or_is_too_long_for_a_change(string program, string greens)
    {
        using var town = TestTown.Cross(Phases(program));

        Assert.Equal(greens, string.Join(' ', town.Import().Junctions.Single().Signal.Phases.Select(phase => phase.GreenSeconds)));
    }

    [Fact]
    public void A_head_start_for_pedestrians_is_no_stage_and_so_cannot_be_skipped()
    {
        var net = File.ReadAllText(SafetyCaseTests.Case("ped-clearance", "case.net.xml"));
        var program = Phases(
            "7 rrrrrrrrrrrrrrrrrGrG, 30 gGGgrrrrgGGgrrrrrGrG, 3 yyyyrrrryyyyrrrrrrrr, 30 rrrrgGGgrrrrgGGgGrGr, 3 rrrryyyyrrrryyyyrrrr");
        using var town = new TestTown(net, "", $"""<tlLogic id="C" programID="own" type="static">{program}</tlLogic>""");

        Assert.Equal([(30, 0), (30, 7)], town.Import().Junctions.Single()
            .Signal.Phases.Select(phase => (phase.GreenSeconds.Value, phase.AllRedSeconds)));
    }

    [Fact]
    public void A_program_that_always_returns_to_its_main_road_is_never_taken_from_one_side_stage_to_the_other()
    {
        const string program = """
            <phase duration="20" state="rrGG" minDur="6" maxDur="40"/><phase duration="3" state="rryy" next="2 4"/>
            <phase duration="10" state="Grrr" minDur="6" maxDur="20"/><phase duration="3" state="yrrr" next="0"/>
            <phase duration="10" state="rGrr" minDur="6" maxDur="20"/><phase duration="3" state="ryrr" next="0"/>
            """;
        const string traffic = """
            <flow id="n" from="south" to="north" begin="0" end="600" period="20"/>
            <flow id="e" from="south" to="east" begin="0" end="600" period="25"/>
            """;
        using var town = TestTown.Cross(program, traffic, TenMinutes, """type="actuated" """);

        var greens = new JudgedRun(town.Import(), town.Config, "lookahead").Intervals().Select(interval => interval.State)
            .Where(state => state.Contains('G')).ToList();

        Assert.Equal(3, greens.Distinct().Count());
        Assert.All(greens.Zip(greens.Skip(1)), pair => Assert.True(pair.First == "rrGG" ^ pair.Second == "rrGG"));
    }

    [Theory]
    [InlineData(0, "GGrr 30")]
    [InlineData(5000, "GGrr 9")]
    public void A_timetable_picks_the_program_that_SUMO_starts_with(int begin, string firstStage)
    {
        using var town =
            TestTown.Cross(options: $"""<begin value="{begin}"/><end value="{begin + 200}"/>""", more: Night + Timetable(4000));
        var run = new PlantRun(town.Import());

        Assert.Equal(firstStage, $"{run.Layouts[0].Program[0].State} {run.Layouts[0].Program[0].Seconds}");
        Assert.Equal(run.Shown.Select((_, time) => PlantRun.StateAt(run.Layouts[0], time)), run.Shown.Select(states => states[0]));
    }

    [Theory]
    [InlineData("""type="static" """, "", 200, "timetable")]
    [InlineData("""type="actuated" """, """<condition id="x" value="1"/>""", 9000, "rules of its own (condition)")]
    [InlineData("""type="actuated" """, """<param key="linkMinDur:0" value="20"/>""", 9000, "rules of its own (linkMinDur)")]
    [InlineData("""type="static" """, """<phase duration="4" state="rryy" next="0"/>""", 9000, null)]
    public void What_is_in_doubt_is_left_to_SUMO(string type, string more, int switchSeconds, string? reason)
    {
        using var town =
            TestTown.Cross(TestTown.CrossProgram + more, options: TenMinutes, program: type, more: Night + Timetable(switchSeconds));

        var result = new JudgedRun(town.Import(), town.Config, "lookahead").Result;

        Assert.Equal(reason is null ? 1 : 0, result.Signals.Controlled);
        Assert.Equal(reason is not null, Math.Abs(TestTown.DelayAlone(town.Config, 1) - result.Kpis.MeanDelaySeconds) < 1e-9);
        Assert.Contains(reason ?? "", string.Concat(result.Warnings));
        Assert.Contains(reason ?? "", string.Concat(SumoImporter.Import(town.Config).Notes));
    }

    [Theory]
    [InlineData(SignalMode.Commanded)]
    [InlineData(SignalMode.Actuated)]
    public void After_a_breach_SUMO_runs_the_shipped_program_again_at_its_offset(SignalMode mode)
    {
        TestEnvironment.Program("sumo");
        using var town = TestTown.Cross(options: TenMinutes, program: """type="static" offset="17" """);
        var network = new Network(town.Import());
        using var plant = new SumoPlant(network, new PlantOptions(1, mode));
        var junctions = plant.RunsOwnSignals ? null : new JunctionLayer(network, plant.Signals, JunctionControl.Lookahead);
        var signals = new SignalSupervisor(network, plant, junctions, mode);

        List<string> shown = [];
        while (!plant.Finished)
        {
            junctions?.Step(plant.Vehicles, plant.Passages);
            if (plant.TimeSeconds == 101)
            {
                plant.Show(0, "GGGG");
            }

            signals.Advance();
            shown.Add(plant.Shown(0));
        }

        Assert.Equal(["GGGG", "yyyy", "yyyy", "yyyy", "rrrr", "rrrr", "GGrr"], shown[101..108]);
        Assert.Equal(Enumerable.Range(137, 600 - 137).Select(time => PlantRun.StateAt(plant.Signals[0], time)), shown[137..]);
        Assert.Equal((WarningCodes.SignalBreach, 0), (Assert.Single(signals.Warnings).Code, signals.Counts.Controlled));
    }

    private static string Timetable(int switchSeconds) =>
        $"""<WAUT id="w" refTime="0" startProg="test"><wautSwitch time="{switchSeconds}" to="night"/></WAUT>"""
        + """<wautJunction wautID="w" junctionID="c"/>""";

    private static string Phases(string program) =>
        string.Concat(program.Split(", ").Select(phase => phase.Split(' '))
            .Select(phase => $"""<phase duration="{phase[0]}" state="{phase[1]}"/>"""));
}
