using TrafficPlatform.Optimization;
using static TrafficPlatform.Timing.Tests.Streets;

namespace TrafficPlatform.Timing.Tests;

public class CoordinatedTests
{
    private static readonly Network Street = new(Arterial(25, 25, 25));
    private static readonly RunOptions Options = new() { Controller = "coordinated" };

    [Fact]
    public void It_beats_splits_alone_serves_every_stage_in_turn_and_settles_on_the_green_wave()
    {
        List<CycleRecord> cycles = [];

        var result = ClosedLoop.Run(Street, Options, cycles.Add);

        var splitsAlone = ClosedLoop.Run(Street, Options with { Controller = "headway" });
        Assert.InRange(result.Kpis.MeanDelaySeconds, 0, 0.6 * splitsAlone.Kpis.MeanDelaySeconds);
        Assert.Equal((0, 0), (result.Solve.Fallbacks, result.Warnings.Count));
        Assert.All(Street.Signals, signal =>
        {
            var records = cycles.Where(cycle => cycle.EndSeconds <= 1800).Select(cycle => cycle.Signals[signal.Index]).ToArray();
            var shown = Runs(records.SelectMany(record => record.Changes).Select(change => change.Stage));
            Assert.Equal(shown.Select((_, turn) => turn % 2 == 1 ? -1 : turn / 2 % 2), shown);

            // The green wave has twice the 25 s of a block. There are nine reviews.
            var planned = Runs(records.Select(record => record.CycleSeconds!.Value));
            Assert.InRange(planned[^1], 45, 55);
            Assert.InRange(planned.Length - 1, 1, 4);
        });
    }

    [Fact]
    public void Its_plans_do_not_depend_on_the_demand_table()
    {
        var scenario = Street.Scenario;
        var misinformed = new Network(
            scenario with { Demand = [.. scenario.Demand.Select(flow => flow with { VehPerHour = 5 * flow.VehPerHour })] });
        Kpis Run(string controller, bool misinform) => ClosedLoop.Run(
            Street,
            new RunOptions { Controller = controller, UntilSeconds = 600 },
            solver: misinform ? new Misinformed(Solvers.Find(controller)!, misinformed) : null).Kpis;

        Assert.Equal(Run("coordinated", misinform: false), Run("coordinated", misinform: true));
        Assert.NotEqual(Run("headway", misinform: false), Run("headway", misinform: true));
    }

    [Fact]
    public void A_gain_that_would_not_pay_for_the_move_is_left()
    {
        var traffic = Traffic(Street.Scenario, link => link[0] == 's' ? 200 : 400);
        var limits = SignalLimits.Of(Street, null);
        var best = Best(traffic);
        SignalTiming[] Reviewed(SignalTiming[] running) =>
            [.. Review.Run(traffic, limits, running, nowSeconds: 600, default).Select(each => each.Timing)];
        SignalTiming[] Late(int seconds) =>
            [best[0] with { OffsetSeconds = (best[0].OffsetSeconds + seconds) % best[0].CycleSeconds }, .. best[1..]];

        Assert.Equal(Late(1).Select(timing => timing.OffsetSeconds), Reviewed(Late(1)).Select(timing => timing.OffsetSeconds));
        Assert.NotEqual(Late(20).Select(timing => timing.OffsetSeconds), Reviewed(Late(20)).Select(timing => timing.OffsetSeconds));
    }

    [Fact]
    public void A_cycle_grows_past_the_shipped_one_for_an_overload_but_not_for_a_modest_gain()
    {
        static int Reviewed(int shippedSeconds, int runningSeconds)
        {
            static SignalTiming Even(int cycle) => new(cycle, 0, [(cycle - 10) / 2, (cycle - 10) / 2]);
            var street = SignalTiming.Apply(Arterial(), new Dictionary<string, SignalTiming> { ["j0"] = Even(shippedSeconds) });
            var traffic = Traffic(street, _ => 700);
            return Review.Run(traffic, SignalLimits.Of(traffic.Network, null), [Even(runningSeconds)], 600, default)[0].CycleSeconds;
        }

        var best = Best(Traffic(Arterial(), _ => 700))[0].CycleSeconds;

        // A cycle of 30 s passes only 600 veh/h a lane.
        Assert.InRange(Reviewed(shippedSeconds: 30, runningSeconds: 30), 36, best);
        Assert.Equal(best, Reviewed(shippedSeconds: 120, runningSeconds: best - 24));
        Assert.InRange(Reviewed(shippedSeconds: 30, runningSeconds: best - 24), best - 24, best - 8);
    }

    [Fact]
    public void A_queue_wins_green_but_a_backlog_that_cannot_be_cleared_wins_no_more()
    {
        var network = new Network(Networks.Crossing());
        IReadOnlyList<int> Greens(int backlog)
        {
            var measurement = new Measurement
            {
                TimeSeconds = 120,
                Queues = [new QueueMeasurement("west", null, backlog, backlog, backlog)],
                Turns = [new TurnCount("west", "east", 20, 0), new TurnCount("south", "north", 20, 0)],
            };
            var coordinator = new Coordinator(network, memory: null);
            return coordinator.Step(measurement, coordinator.Running(measurement), default)[0].GreenSeconds;
        }

        Assert.True(Greens(backlog: 8)[0] > Greens(backlog: 0)[0]);
        Assert.Equal(Greens(backlog: 20), Greens(backlog: 500));
    }

    [Fact]
    public void Where_backlogs_compete_the_counts_are_not_believed_and_the_shipped_splits_run()
    {
        var network = new Network(Networks.Crossing());
        IReadOnlyList<int> Greens(int southQueue)
        {
            var measurement = new Measurement
            {
                TimeSeconds = 120,
                Queues = [new("west", null, 30, 30, 30), new("south", null, southQueue, southQueue, southQueue)],
                Turns = [new TurnCount("west", "east", 30, 0), new TurnCount("south", "north", 5, 0)],
            };
            var coordinator = new Coordinator(network, memory: null);
            return coordinator.Step(measurement, coordinator.Running(measurement), default)[0].GreenSeconds;
        }

        Assert.True(Greens(southQueue: 2)[0] > network.Signals[0].FixedGreenSeconds[0]);
        Assert.Equal(network.Signals[0].FixedGreenSeconds, Greens(southQueue: 30));
    }

    [Theory]
    [InlineData(1, true)]
    [InlineData(10, false)]
    public void The_counts_of_streets_that_are_still_filling_move_nothing(int steps, bool keepsTimings)
    {
        var side = Street.Movements.First(turn => Street.Links[turn.From].Id[0] == 's');
        var measurement = new Measurement
        {
            TimeSeconds = steps * Street.Signals[0].CycleSeconds,
            Turns = [new TurnCount(Street.Links[side.From].Id, Street.Links[side.To].Id, 15, 0)],
        };
        var coordinator = new Coordinator(Street, memory: null);
        var running = coordinator.Running(measurement);

        Assert.Equal(keepsTimings, coordinator.Step(measurement, running, default).SequenceEqual(running));
    }

    [Theory]
    [InlineData(null)]
    [InlineData("not what it wrote")]
    [InlineData("AAAA\nAAAA")]
    public void Without_its_memory_it_keeps_the_timings_that_run_until_it_has_measured_again(string? warmStart)
    {
        var signals = Street.Signals.ToDictionary(signal => signal.Id, signal => new SignalStatus(60, 7 * signal.Index));
        var state = new TrafficState { TimeSeconds = 900, Measurement = new Measurement { TimeSeconds = 900, Signals = signals } };
        var request = new SolveRequest(Street, state, Routing.Router.Costs(Street, state)) { WarmStart = warmStart };

        var plan = Solvers.Find("coordinated")!.Solve(request, TestContext.Current.CancellationToken);

        Assert.Null(PlanCheck.Problem(Street, plan));
        Assert.Equal(
            [(60, 0), (60, 7), (60, 14), (60, 21)], Street.Signals.Select(signal => (plan.CycleOf(signal), plan.Offsets![signal.Id])));
    }

    private static int[] Runs(IEnumerable<int> values) =>
        [.. values.Zip(values.Prepend(int.MinValue)).Where(pair => pair.First != pair.Second).Select(pair => pair.First)];

    private sealed class Misinformed(ISolver solver, Network network) : ISolver
    {
        public SolverInfo Info => solver.Info;

        public ControlPlan Solve(SolveRequest request, CancellationToken cancellation) =>
            solver.Solve(request with { Network = network }, cancellation);
    }
}
