using System.Xml.Linq;
using TrafficPlatform.Control;
using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Sumo.Tests;

/// <summary>Whole runs, judged from the files that SUMO itself writes.</summary>
public class ClosedLoopTests
{
    private const string Traffic = """
        <flow id="a" from="left0A0" to="B1top1" begin="0" end="400" probability="0.15"/><flow id="b" from="top0A1" to="B0right0" begin="0" end="400" probability="0.1"/>
        <flow id="c" from="right1B1" to="A0bottom0" begin="0" end="400" probability="0.1"/><flow id="d" from="bottom1B0" to="A1left1" begin="0" end="400" probability="0.05"/>
        """;

    public static TheoryData<string, string> Programs { get; } = new MatrixTheoryData<string, string>(
        ["headway", "max-pressure", "lookahead", "actuated"],
        ["--tls.allred.time 2", "--tls.default-type actuated --tls.yellow.time 5", "--default-junction-type traffic_light_right_on_red --tls.group-signals", "no yellow"]);

    [Theory]
    [MemberData(nameof(Programs))]
    public void Every_controller_keeps_the_shipped_rules_of_unfamiliar_programs(string controller, string style)
    {
        var options = style.StartsWith('-') ? style.Split(' ') : [];
        var net = XElement.Parse(TestTown.Generate(
            ["--grid", "--grid.number", "2", "--grid.attach-length", "150", "--turn-lanes", "1", "--no-turnarounds", .. options.Contains("--default-junction-type") ? [] : new[] { "--tls.set", "A0,A1,B0,B1" }, .. options]));
        net.Descendants("phase").Where(phase => options.Length == 0 && ((string)phase.Attribute("state")).Contains('y')).Remove();
        using var town = new TestTown(net.ToString(), Traffic, options: """<end value="500"/>""");

        AssertJudged(town.Import() with { CavShare = 0.3 }, town.Config, controller);
    }

    [Theory]
    [InlineData("60 GGgg")]
    [InlineData("30 GGgg, 3 yyyy, 12 rrrr")]
    [InlineData("30 GGor, 3 yyor, 20 rror, 3 rror")]
    [InlineData("30 rGrr, 3 ryrr, 20 rrGs, 3 rrys")]
    [InlineData("30 GGrr, 3 yyrr, 2 rruu, 20 rrGr, 4 rryG, 3 rrry")]
    [InlineData("20.5 GGrr, 2.5 yyrr, 0.5 rrrr, 15 rrGG, 3.2 rryy")]
    public void Odd_programs_are_controlled_too(string program)
    {
        var phases = program.Split(", ").Select(phase => phase.Split(' ')).Select(phase => $"""<phase duration="{phase[0]}" state="{phase[1]}"/>""");
        using var town = TestTown.Cross(string.Concat(phases), options: """<end value="300"/>""");

        Assert.Empty(ScenarioValidator.Problems(town.Import()));
        Assert.All(["headway", "max-pressure", "lookahead"], controller => AssertJudged(town.Import(), town.Config, controller));
    }

    [Theory]
    [InlineData("cologne1", "lookahead")]
    [InlineData("cologne8", "headway")]
    [InlineData("ingolstadt7", "max-pressure")]
    [InlineData("lemgo", "fully-actuated")]
    [InlineData("bologna_acosta", "actuated")]
    [InlineData("bologna_acosta", "lookahead")]
    public void A_real_city_is_controlled_within_its_shipped_rules(string city, string controller)
    {
        var config = CityTests.Config(city);
        using var folder = new TemporaryFolder();
        config = WithEnd(config, folder);

        AssertJudged(SumoImporter.Import(config).Scenario with { DurationSeconds = 900, CavShare = 0.5 }, config, controller);
    }

    [Theory]
    [InlineData("headway")]
    [InlineData("lookahead")]
    public void Bologna_keeps_its_fixed_stage_and_its_clearing_green(string controller)
    {
        using var folder = new TemporaryFolder();
        var config = WithEnd(CityTests.Config("bologna_acosta"), folder);
        var run = new JudgedRun(SumoImporter.Import(config).Scenario, config, controller);

        Assert.InRange(run.Lengths("rGrrrrr", "209").Min(), 26, double.MaxValue);
        Assert.InRange(run.Lengths("GrGGGGg", "209").Min(), 45, double.MaxValue);
        Assert.Equal(run.Lengths("yrGGGyy", "209").Length, run.Lengths("rrGGGrr", "209").Count(seconds => seconds == 7), 1.0);
    }

    [Fact]
    public void Yellow_is_never_skipped_between_two_greens()
    {
        using var town = TestTown.Cross();
        using var output = new TemporaryFolder();
        ClosedLoop.Run(new Network(town.Import()), new RunOptions { Controller = "lookahead", OutputFolder = output.Path });
        var shown = XElement.Load(output.File("tls-states.xml")).Elements().Select(change => (Time: (double)change.Attribute("time"), State: (string)change.Attribute("state"))).ToList();
        var endings = Enumerable.Range(0, shown.Count - 3).Where(index => shown[index].State.Contains('G')).ToList();

        Assert.True(endings.Count > 12);
        Assert.All(endings, index => Assert.Equal(
            (shown[index].State.Replace('G', 'y'), 3, "rrrr", 2),
            (shown[index + 1].State, shown[index + 2].Time - shown[index + 1].Time, shown[index + 2].State, shown[index + 3].Time - shown[index + 2].Time)));
    }

    [Fact]
    public void SUMO_and_the_built_in_simulator_agree_on_the_papers_grid_within_a_tenth()
    {
        TestEnvironment.Program("sumo");
        var network = new Network(BundledScenarios.Get("paper-grid"));
        var builtIn = ClosedLoop.Run(network, new RunOptions { Controller = "fixed" });
        var sumo = ClosedLoop.Run(network, new RunOptions { Controller = "fixed", Plant = "sumo" });

        Assert.Equal(builtIn.Vehicles, sumo.Vehicles);
        Assert.Equal(1, sumo.Kpis.TotalTravelTimeHours / builtIn.Kpis.TotalTravelTimeHours, 0.1);
        Assert.Equal(1, sumo.Kpis.DelaySecondsPerKm / builtIn.Kpis.DelaySecondsPerKm, 0.1);
    }

    /// <summary>A configuration that has no end is given one, at a quarter of an hour.</summary>
    private static string WithEnd(string config, TemporaryFolder folder)
    {
        if (SumoConfig.Read(config) is { EndSeconds: null } endless)
        {
            var files = endless.Files.ToDictionary(option => option.Key, option => string.Join(',', option.Value));
            SumoConfig.Write(config = folder.File("short.sumocfg"), files.Append(new("end", "900")));
        }

        return config;
    }

    private static void AssertJudged(Scenario scenario, string config, string controller) =>
        Assert.DoesNotContain(
            new JudgedRun(scenario, config, controller).Result.Warnings, warning => warning.Code == WarningCodes.SignalLimitKept);
}
