using System.Text.RegularExpressions;
using System.Xml.Linq;
using TrafficPlatform.Control;
using TrafficPlatform.Scenarios;
using TrafficPlatform.Signals;

namespace TrafficPlatform.Sumo.Tests;

/// <summary>NEMA programs as netconvert makes them, with times that differ from phase to phase.</summary>
public class NemaTests
{
    private const string Nodes = """
        <node id="c" x="0" y="0" type="traffic_light"/><node id="w" x="-300" y="0"/><node id="e" x="300" y="0"/>
        <node id="s" x="0" y="-300"/><node id="n" x="0" y="300"/>
        """;

    private static readonly string Plain = TestEnvironment.Case("nema", "case.sumocfg");

    public static TheoryData<string> Arms => ["wesn", "wes"];

    [Fact]
    public void The_program_becomes_a_design_and_a_plan()
    {
        var signal = ScenarioValidator.Ensure(SumoImporter.Import(Plain).Scenario).Junctions.Single().Signal;

        Assert.Equal(
            [(2, 1, 1), (6, 2, 1), (4, 1, 2), (8, 2, 2)], signal.Design.Phases.Select(phase => (phase.Number, phase.Ring, phase.Barrier)));
        Assert.All(signal.Design.Phases, phase => Assert.Equal(
            (5, 3, 2, 2, Recall.Minimum, true),
            (phase.MinGreenSeconds, phase.YellowSeconds, phase.AllRedSeconds, phase.PassageSeconds, phase.Recall, phase.StaysGappedOut)));
        Assert.Equal(["NC>CW", "NC>CS", "NC>CE"], [.. signal.Design.Phase(2).Serves, .. signal.Design.Phase(2).Permits]);
        Assert.Equal((ControlType.Actuated, 110), (signal.Plans[0].Type, signal.Plans[0].CycleSeconds));
    }

    [Theory]
    [InlineData("fixed")]
    [InlineData("as-built")]
    [InlineData("actuated")]
    public void The_baselines_are_the_shipped_program_also_from_a_saved_file(string controller)
    {
        using var town = Town("wesn");
        File.WriteAllText(town.Path("town.yaml"), ScenarioFile.ToText(town.Import(), town.Path("town.yaml")));

        var run = new JudgedRun(ScenarioFile.Load(town.Path("town.yaml")), town.Config, controller);

        Assert.Equal(TestTown.DelayAlone(town.Config, 1), run.Result.Kpis.MeanDelaySeconds, 1e-9);
        Assert.Empty(run.SignalWarnings);
    }

    [Theory]
    [InlineData("wesn", "lookahead")]
    [InlineData("wes", "lookahead")]
    [InlineData("wesn", "headway")]
    public void Controllers_keep_the_rings_and_their_times(string arms, string controller)
    {
        using var town = Town(arms);

        var run = new JudgedRun(town.Import(), town.Config, controller);

        Assert.Equal((new SignalCounts(1, 1), 0), (run.Result.Signals, run.SignalWarnings.Count));
        AssertKeepsRings(town, run.Intervals(), maySkipLefts: true);
    }

    [Theory]
    [MemberData(nameof(Arms))]
    public void So_do_requests_at_random(string arms)
    {
        using var town = Town(arms);
        JunctionLayer junctions = null;
        void Command(SumoPlant plant, Network network)
        {
            junctions ??= new JunctionLayer(network, plant.Signals, new JunctionKind("whim", "", site => new Whim(site.Program.Stages)));
            junctions.Step(plant.Vehicles, plant.Passages);
            plant.Show(0, junctions.State(0));
        }

        var switches = new PlantRun(town.Import(), SignalMode.Commanded, Command).Switches.Skip(1).ToList();

        AssertKeepsRings(town, [.. switches.Zip(switches.Skip(1), (start, end) => (start.State, end.Time - start.Time))]);
    }

    /// <summary>With every phase on maximum recall SUMO runs fixed time, which shows where it puts the splits and the offset.</summary>
    [Theory]
    [InlineData("TS2")]
    [InlineData("Type170")]
    public void A_coordinated_plan_is_where_SUMO_runs_it(string type)
    {
        string[] settings = ["coordinate-mode=true", "total-cycle-length=110", "maxRecall=2,4,6,8", $"controllerType={type}"];
        var parameters = settings.Select(pair => pair.Split('=')).Select(pair => $"""<param key="{pair[0]}" value="{pair[1]}"/>""");
        var net = File.ReadAllText(TestEnvironment.Case("nema", "case.net.xml"))
            .Replace("""programID="0" offset="0">""", $"""programID="0" offset="17">{string.Concat(parameters)}""");
        using var town = new TestTown(net, "", options: """<begin value="40"/><end value="640"/>""");

        var run = new PlantRun(town.Import());

        Assert.All(Enumerable.Range(330, 220), time => Assert.Equal(PlantRun.StateAt(run.Layouts[0], time), run.Shown[time][0]));
    }

    [Theory]
    [InlineData("rrrrrGGGGgrrrrrrrrrr", "rrrrrGGrGgrrrrrrrrrr", "the lanes of one movement have different greens")]
    [InlineData("rrrrrGGGGgrrrrrrrrrr", "srrrrGGGGgrrrrrrrrrr", "a turn on red in only some of its phases")]
    [InlineData("0,2,0,4", "0,2,0,3", "its rings and barriers are not understood")]
    [InlineData(""" red="2" name="4" """, """ name="4" """, "lacks a usable minDur, maxDur, yellow or red")]
    [InlineData("""<param key="ring1" """, """<param key="coordinate-mode" value="true"/><param key="ring1" """, "do not fill its cycle")]
    public void A_program_that_does_not_fit_is_left_alone_with_its_reason(string text, string edited, string reason)
    {
        var net = File.ReadAllText(TestEnvironment.Case("nema", "case.net.xml")).Replace(text.Trim(), edited.Trim());
        using var town = new TestTown(net, "");

        var scenario = town.Import();

        Assert.Null(scenario.Junctions.Single().Signal);
        Assert.Contains(reason, scenario.Warnings.Single(JudgedRun.IsOfSignal).Message);
    }

    [Fact]
    public void So_is_one_that_gives_a_crossing_a_green()
    {
        // The last head is a crossing's, which netconvert leaves at red.
        var net = Net("wesn", "--sidewalks.guess", "--sidewalks.guess.max-speed=20", "--crossings.guess");
        using var town = new TestTown(Regex.Replace(net, """[rG](" minDur[^>]*name="2")""", "G$1"), "");

        Assert.Contains("crossings", town.Import().Warnings.Single(JudgedRun.IsOfSignal).Message);
    }

    [Fact]
    public void A_plan_may_be_edited_but_not_a_phase_or_below_its_minimum()
    {
        var scenario = SumoImporter.Import(Plain).Scenario;
        var (design, plan) = (scenario.Junctions[0].Signal.Design, scenario.Junctions[0].Signal.Plans[0]);
        Split[] Splits(double seconds) => [.. plan.Splits.Select(split => split with { Seconds = seconds })];
        Scenario With(SignalDesign edited, double seconds) => scenario with
        {
            Junctions =
            [
                scenario.Junctions[0] with
                {
                    Signal = Signal.Of(edited, [plan with { CycleSeconds = 2 * seconds, Splits = Splits(seconds) }]),
                },
            ],
        };
        var hasty = design with { Phases = [.. design.Phases.Select(phase => phase with { YellowSeconds = 2 })] };

        Assert.Contains("duration=\"25\"", SumoImporter.EditedPrograms(With(design, 30)));
        Assert.Throws<InputException>(() => SumoImporter.CheckEdits(With(design, 8)));
        Assert.Throws<InputException>(() => SumoImporter.CheckEdits(With(hasty, 30)));
    }

    [Fact]
    public void A_file_from_before_such_programs_were_read_runs_as_it_did()
    {
        var run = new JudgedRun(ScenarioFile.Load(TestEnvironment.Case("nema", "imported-by-0.1.0.yaml")), Plain, "max-pressure");

        Assert.Equal(new SignalCounts(1, 0), run.Result.Signals);
        Assert.Equal(TestTown.DelayAlone(Plain, 1), run.Result.Kpis.MeanDelaySeconds, 1e-9);
        Assert.Contains(run.SignalWarnings, warning => warning.Message.Contains("Import the SUMO files again"));
    }

    private static string Net(string arms, params string[] options) => TestTown.Convert(
        Nodes,
        string.Concat(arms.Select(arm => $"""<edge id="{arm}" from="{arm}" to="c" numLanes="3" speed="13.9"/>"""
            + $"""<edge id="-{arm}" from="c" to="{arm}" numLanes="2" speed="13.9"/>""")),
        ["--tls.default-type", "NEMA", .. options]);

    private static TestTown Town(string arms)
    {
        var net = Regex.Replace(Net(arms), """minDur="\d+" (maxDur="\d+" vehext="\d+") yellow="\d+" red="\d+" name="(\d)" ?""", phase =>
        {
            var number = phase.Groups[2].Value[0] - '0';
            return $"""minDur="{5 + number}" {phase.Groups[1]} yellow="{3 + (number % 3)}" red="{1 + (number % 2)}" name="{number}" """;
        });
        var flows = from start in arms
                    from end in arms
                    where start != end
                    select $"""<flow id="{start}{end}" from="{start}" to="-{end}" end="900" probability="0.04" departLane="best"/>""";
        return new TestTown(net, string.Concat(flows), options: """<end value="900"/>""");
    }

    /// <summary>Judges SUMO's record by the network file alone. A phase is green while a head that only it protects shows G.</summary>
    private static void AssertKeepsRings(TestTown town, List<(string State, double Seconds)> intervals, bool maySkipLefts = false)
    {
        var logic = XElement.Load(town.Path("town.net.xml")).Element("tlLogic");
        string[] Ring(int ring) =>
            ((string)logic.Elements("param").Single(each => (string)each.Attribute("key") == $"ring{ring}").Attribute("value")).Split(',');
        var states = logic.Elements("phase").Select(phase => (string)phase.Attribute("state")).ToList();
        var seconds = intervals.SelectMany(interval => Enumerable.Repeat(interval.State, (int)interval.Seconds)).ToList();
        var phases = logic.Elements("phase").Zip(states, (phase, state) =>
        {
            var name = (string)phase.Attribute("name");
            var head = Enumerable.Range(0, state.Length).First(head => state[head] == 'G' && states.Count(own => own[head] == 'G') == 1);
            var (ring, shown) = (Ring(1).Contains(name) ? 1 : 2, string.Concat(seconds.Select(second => second[head])));
            return (Times: phase, Ring: ring, Side: Array.IndexOf(Ring(ring), name) / 2, Shown: shown);
        }).ToList();

        Assert.Contains(phases, phase => phase.Shown.Contains('g'));
        foreach (var phase in phases)
        {
            var (least, yellow, red) = ((int)phase.Times.Attribute("minDur"), (int)phase.Times.Attribute("yellow"),
                (int)phase.Times.Attribute("red"));
            var rivals = phases.Where(other => other != phase && (other.Ring == phase.Ring || other.Side != phase.Side)).ToList();
            var greens = Regex.Matches(phase.Shown, "G+")
                .Where(green => green.Index > 0 && green.Index + green.Length + yellow + red < seconds.Count).ToList();
            Assert.True(greens.Count > 0 || (maySkipLefts && phase.Shown.Contains('g')));
            foreach (var green in greens)
            {
                Assert.InRange(green.Length, least, int.MaxValue);
                Assert.Equal(new string('y', yellow), phase.Shown.Substring(green.Index + green.Length, yellow));
                Assert.All(rivals, rival => Assert.DoesNotContain('G', rival.Shown.Substring(green.Index, green.Length + yellow + red)));
            }
        }
    }

    private sealed class Whim(int stages) : IJunctionController
    {
        private readonly Random random = new(1);

        public int? Choose(in JunctionInputs now) => random.Next(4) == 0 ? null : random.Next(-1, stages + 1);
    }
}
