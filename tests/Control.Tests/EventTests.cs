using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Control.Tests;

/// <summary>The events of a run, against timelines that are worked out from its plan.</summary>
public class EventTests
{
    [Theory]
    [InlineData("builtin")]
    [InlineData("sumo")]
    public void One_ring_logs_each_of_its_stages_as_a_phase(string plant)
    {
        var run = Run(BundledScenarios.Get("market-town"), "fixed", 92, plant);

        // Greens of 36, 12 and 27 s, each with 3 s of yellow and 2 s of all-red.
        Assert.Equal("1@0 7@36 8@36 10@39 11@41 1@90", run.Of(1, "market"));
        Assert.Equal("1@41 7@53 8@53 10@56 11@58", run.Of(2, "market"));
        Assert.Equal("1@58 7@85 8@85 10@88 11@90", run.Of(3, "market"));
        Assert.Equal(run.Events.OrderBy(each => each.TimeSeconds), run.Events);
    }

    [Theory]
    [InlineData("builtin")]
    [InlineData("sumo")]
    public void Rings_that_change_at_different_times_log_their_own(string plant)
    {
        var scenario = DualRing.Plain(phase => phase.Number == 5 ? phase with { YellowSeconds = 5, AllRedSeconds = 3 } : phase);

        var run = Run(scenario with { Demand = [Flow("w", 100)] }, "fixed", 250, plant);

        // Splits of 15 and 35 s take turns in each ring.
        Assert.StartsWith("1@0 7@10 8@10 10@13 11@15 1@100 7@110", run.Of(1));
        Assert.StartsWith("1@0 7@7 8@7 10@12 11@15 1@100 7@107", run.Of(5));
        Assert.StartsWith("1@65 7@95 8@95 10@98 11@100 1@165", run.Of(8));
        Assert.Equal(new SignalEvent(0, "c", EventCode.CycleChanges, 100), run.Events.Single(each => each.Code == EventCode.CycleChanges));
        Assert.Equal([10, 30, 10, 30, 7, 30, 10, 30], run.Phases.Select(phase => phase.Greens.MeanSeconds));
        Assert.Equal([10, 30, 10, 30, 7, 30, 10, 30], run.Phases.Select(phase => phase.GreenPerCycleSeconds));
        Assert.All(run.Phases, phase => Assert.Null(phase.GapOuts));
    }

    [Fact]
    public void A_free_signal_logs_why_each_green_ended_and_its_walks()
    {
        var scenario = Actuated(ControlType.Actuated, phase => phase.Number switch
        {
            2 or 6 => phase with { Recall = Recall.Maximum },
            4 => phase with { Recall = Recall.Pedestrian, WalkSeconds = 7, DontWalkSeconds = 11 },
            _ => phase,
        });

        var run = Run(scenario, "as-built", 130);

        // The lefts have their 5 s. From then on 2 and 6 run to their maximum of 30 s, and 4 runs alone for its pedestrians.
        Assert.Equal(15, run.Events.First(each => each is { Code: EventCode.MinGreenEnds, Parameter: 2 }).TimeSeconds);
        Assert.Equal("1@0 4@5 7@5 8@5 10@8 11@10", run.Of(1));
        Assert.StartsWith("1@10 5@40 7@40 8@40 10@43 11@45 1@68", run.Of(2));
        Assert.StartsWith("1@45 21@45 22@52 4@63 7@63 8@63 23@63 10@66 11@68", run.Of(4));
        Assert.Equal((2, 0, 2, 0), (run.Phases[1].Greens.Count, run.Phases[1].GapOuts, run.Phases[1].MaxOuts, run.Phases[1].ForceOffs));
        Assert.Equal((0, 0), (run.Phases[0].Greens.Count, run.Phases[0].GapOuts));
        Assert.All(run.Phases, phase => Assert.Null(phase.GreenPerCycleSeconds));
        Assert.Contains(new PhaseChange(45, -1) { Numbers = [4] }, run.Result.Measures.Timelines[0].Phases);
        Assert.Equal(0, run.Cycles.Sum(cycle => cycle.Signals[0].GreenSeconds[3]));
    }

    [Fact]
    public void A_coordinated_signal_logs_its_detectors_and_calls_and_averages_in_the_cycles_that_skip_a_phase()
    {
        var scenario = Actuated(
            ControlType.Coordinated,
            phase => phase.Number == 4 ? phase with { WalkSeconds = 7, DontWalkSeconds = 11, PedestrianCallsPerHour = 15 } : phase);

        var run = Run(scenario with { Demand = [Flow("s", 40)] }, "as-built", 2000);

        var zone = run.Events.Where(each => each is { Code: EventCode.DetectorOn or EventCode.DetectorOff, Parameter: 8 }).ToList();
        var walks = run.Events.Where(each => each.Code is EventCode.PedestrianCall or EventCode.WalkBegins).ToList();
        var greens = run.Events.Where(each => each is { Code: EventCode.GreenBegins or EventCode.GreenEnds, Parameter: 8 }).ToList();
        Assert.Matches("^(82 81 ){3,}(82 )?$", string.Concat(zone.Select(each => $"{(int)each.Code} ")));
        Assert.Matches("^(45 21 ){3,}(45 )?$", string.Concat(walks.Select(each => $"{(int)each.Code} ")));
        Assert.Equal(
            run.Result.PedestrianWaits.LongestSeconds,
            walks.Chunk(2).Max(pair => (pair is [_, var walk] ? walk.TimeSeconds : 2000) - pair[0].TimeSeconds));
        Assert.InRange(run.Phases[7].Greens.Count, 3, 19);
        Assert.Equal(greens.Chunk(2).Sum(green => green[1].TimeSeconds - green[0].TimeSeconds) / 20, run.Phases[7].GreenPerCycleSeconds);
        Assert.Equal(run.Phases[1].Greens.Count, run.Phases[1].ForceOffs);
    }

    [Fact]
    public void A_crossing_with_a_head_walks_until_its_clearance_before_the_yellow()
    {
        var scenario = DualRing.Plain(phase => phase.Number != 2
            ? phase
            : phase with { Serves = ["w>e-out"], Permits = ["w>s-out"], WalkSeconds = 7, DontWalkSeconds = 11 });
        var crossing = new Crossing { Across = "s", Phases = ["2"], LengthMetres = 15, PeoplePerHour = 60 };
        var signal = scenario.Junctions[0].Signal with { Crossings = [crossing] };
        var junction = scenario.Junctions[0] with { Signal = signal.With(signal.Design, signal.Plans) };

        var run = Run(scenario with { Junctions = [junction], Demand = [Flow("w", 100)] }, "fixed", 100);

        Assert.Equal("1@15 21@15 22@34 7@45 8@45 23@45 10@48 11@50", run.Of(2));
    }

    [Fact]
    public void A_run_has_no_events_unless_it_is_asked_for_them()
    {
        List<CycleRecord> cycles = [];
        var options = new RunOptions { Controller = "fixed", UntilSeconds = 100, Detail = RunDetail.Timelines };

        ClosedLoop.Run(new Network(DualRing.Plain() with { Demand = [Flow("w", 100)] }), options, cycles.Add);

        Assert.Null(Assert.Single(cycles).Events);
    }

    private static DemandFlow Flow(string origin, double vehPerHour) =>
        new() { Origin = origin, Class = VehicleClass.Hdv, VehPerHour = vehPerHour, FromMin = 0, ToMin = 60 };

    /// <summary>Each phase has a detector at its stop line, whose channel is its number.</summary>
    private static Scenario Actuated(ControlType type, Func<SignalPhase, SignalPhase> edit)
    {
        var scenario = DualRing.Plain(edit);
        var signal = scenario.Junctions[0].Signal;
        static Detector Zone(string link, int phase, params int[] lanes) =>
            new() { Channel = phase, Link = link, Lanes = lanes, Phases = [phase], LengthMetres = 6 };
        var design = signal.Design with
        {
            Detectors = [.. DualRing.Arms.SelectMany(arm => new[] { Zone(arm.Id, arm.Through, 0, 1), Zone(arm.Id, arm.Left, 2) })],
        };
        var plan = signal.Plans[0] with { Type = type, ReferencePhases = type == ControlType.Coordinated ? [2, 6] : [] };
        return scenario with { Junctions = [scenario.Junctions[0] with { Signal = signal.With(design, [plan]) }] };
    }

    private static Logged Run(Scenario scenario, string controller, int untilSeconds, string plant = "builtin")
    {
        if (plant == "sumo")
        {
            TestEnvironment.Program("sumo");
        }

        List<CycleRecord> cycles = [];
        var options = new RunOptions { Controller = controller, Plant = plant, UntilSeconds = untilSeconds, Detail = RunDetail.Timelines };
        return new Logged(ClosedLoop.Run(new Network(scenario), options with { Events = true }, cycles.Add), cycles);
    }

    private sealed record Logged(RunResult Result, List<CycleRecord> Cycles)
    {
        public List<SignalEvent> Events => [.. Cycles.SelectMany(cycle => cycle.Events)];

        public IReadOnlyList<PhaseGreens> Phases => Result.Measures.Junctions[0].PhaseGreens;

        /// <summary>The events of a phase and its pedestrians, each as its code and its time.</summary>
        public string Of(int phase, string signal = "c") => string.Join(' ', Events
            .Where(each => each.Signal == signal && each.Parameter == phase && each.Code <= EventCode.PedestrianCall)
            .Where(each => each.Code != EventCode.MinGreenEnds)
            .Select(each => $"{(int)each.Code}@{each.TimeSeconds}"));
    }
}
