using System.Text;
using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Retiming.Tests;

public class DesignSearchTests
{
    private static readonly Utdf Actuated = Utdf.Example.With((_, record, _, _, _) => record == "Control Type" ? 3 : null);

    [Theory]
    [InlineData("")]
    [InlineData("grand-avenue")]
    public void No_minimum_or_clearance_is_cut_and_the_file_takes_the_plan_back(string city)
    {
        var file = city == "" ? Actuated : Utdf.Real(city);

        var plan = Plan(file.Scenario);

        var written = new Utdf(Encoding.UTF8.GetString(Import.SynchroExport.WithPlan(file.Bytes, "road.csv", plan)));
        Assert.All(file.Phases.Zip(written.Phases), pair =>
        {
            var (was, now) = pair;
            var needed = Math.Max(
                was.Value("MinGreen"), Math.Max(was.Value("Walk") + was.Value("DontWalk"), was.Value("MinSplit") - was.Clearance));
            Assert.Equal(was.Clearance, now.Clearance);
            Assert.InRange(now.Green, Math.Min(was.Green, needed) - 1e-6, now.Cycle);
        });
        Assert.Equal(Times(plan), Times(written.Scenario));
        Assert.NotEqual(Times(file.Scenario), Times(plan));
    }

    [Fact]
    public void A_corridor_of_protected_lefts_gets_some_that_lag()
    {
        var shipped = Utdf.Real("grand-avenue").Scenario;

        static IEnumerable<int> Sequences(Scenario scenario) => Plans(scenario).SelectMany(plan => plan.Splits, (_, split) => split.Phase);
        Assert.NotEqual(Sequences(shipped), Sequences(Plan(shipped)));
    }

    /// <summary>If phase 1 lagged, phase 2 would end against phase 6. That is safe only if phase 2 permits no turn across it.</summary>
    [Theory]
    [InlineData(true, new int[0])]
    [InlineData(false, new[] { 1, 5 })]
    public void An_arrow_may_lag_only_where_it_traps_nobody(bool arePermitted, int[] mayLag)
    {
        static string Turn(string from, string to) => $"{{from: {from}, to: {to}}}";
        string Permits(string turn) => arePermitted ? turn : "";
        var yaml = $$"""
            version: 2
            name: lefts
            links:
              - {id: w, to: j, lengthMetres: 99, shape: [{x: -99, y: 0}, {x: 0, y: 0}]}
              - {id: e, to: j, lengthMetres: 99, shape: [{x: 99, y: 0}, {x: 0, y: 0}]}
              - {id: to-e, from: j, lengthMetres: 99, shape: [{x: 0, y: 0}, {x: 99, y: 0}]}
              - {id: to-w, from: j, lengthMetres: 99, shape: [{x: 0, y: 0}, {x: -99, y: 0}]}
              - {id: to-n, from: j, lengthMetres: 99, shape: [{x: 0, y: 0}, {x: 0, y: 99}]}
              - {id: to-s, from: j, lengthMetres: 99, shape: [{x: 0, y: 0}, {x: 0, y: -99}]}
            junctions:
              - id: j
                movements: [{{Turn("w", "to-e")}}, {{Turn("w", "to-n")}}, {{Turn("e", "to-w")}}, {{Turn("e", "to-s")}}]
                signal:
                  design:
                    phases:
                      - {number: 1, serves: [e>to-s], yellowSeconds: 3, allRedSeconds: 2}
                      - {number: 2, serves: [w>to-e], permits: [{{Permits("w>to-n")}}], yellowSeconds: 3, allRedSeconds: 2}
                      - {number: 5, ring: 2, serves: [w>to-n], yellowSeconds: 3, allRedSeconds: 2}
                      - {number: 6, ring: 2, serves: [e>to-w], permits: [{{Permits("e>to-s")}}], yellowSeconds: 3, allRedSeconds: 2}
                  plans:
                    - cycleSeconds: 60
                      splits: [{phase: 1, seconds: 20}, {phase: 2, seconds: 40}, {phase: 5, seconds: 20}, {phase: 6, seconds: 40}]
            """;
        var network = new Network(ScenarioFile.Parse(Encoding.UTF8.GetBytes(yaml), "lefts.yaml"));
        var (view, street) = (network.Signals[0].View, Capacity.CapacityAnalyser.AtPeak(network).Model(Capacity.Assumptions.Manual));

        var orders = new PhaseOrders(network, network.Signals[0], view.Plan, street.Turns).Neighbours(street.Signals[0].Layout.Sides);

        var lagging = orders.SelectMany(sides => sides[0], (_, ring) => view.Design.Phases[ring[1]].Number);
        Assert.Equal(mayLag, lagging.Where(number => number % 2 == 1).Distinct().Order());
    }

    [Fact]
    public void Locks_the_bounds_of_the_cycle_and_a_raised_minimum_hold()
    {
        var control = Actuated.Scenario.Control with { LockedSignals = ["2"], MinCycleSeconds = 100, MaxCycleSeconds = 112 };
        var shipped = ScenarioSettings.Apply(Actuated.Scenario with { Control = control }, "control.minGreenSeconds", "12");

        var plan = Plan(shipped);

        Assert.True(DesignPlanner.Suits(new Network(shipped)));
        Assert.Same(shipped.Junctions[1], plan.Junctions[1]);
        Assert.All(plan.Junctions.Where(junction => junction.Id != "2").Select(junction => junction.Signal), signal =>
        {
            Assert.InRange(signal.CycleSeconds, 100, 112);
            Assert.All(signal.Plans[0].Times(signal.Design), times => Assert.InRange(times.GreenSeconds, 12, 112));
        });
    }

    [Fact]
    public async Task Each_period_has_its_plan_its_clock_times_and_its_own_volumes_in_its_file()
    {
        var demand = Actuated.Scenario.Demand.SelectMany(flow =>
            new[] { flow with { ToMin = 10 }, flow with { FromMin = 10, ToMin = 20, VehPerHour = flow.VehPerHour / 2 } });
        var analysis = Actuated.Scenario.Analysis with { ClockStartMin = 7.5 * 60 };
        var shipped = Actuated.Scenario with { DurationSeconds = 1200, Demand = [.. demand], Analysis = analysis };
        List<ExperimentRun> runs = [];

        var result = await RetimerTests.RetimeAsync(
            shipped, new LocalExecutor(1), [], (run, _) => runs.Add(run), new() { ByPeriod = true, PeriodStartsMin = [10] });

        var files =
            RetimeReport.SynchroFiles(result, Actuated.Bytes, "road.csv").Values.Select(file => new Utdf(Encoding.UTF8.GetString(file)));
        var (volume, page) = (Actuated.Number("Lanes", "Volume", "1", "EBT"), RetimeReport.Files(result)[ExperimentReport.PageName]);
        Assert.True(result.Improved);
        Assert.InRange(runs.Count, 6, 10);
        Assert.All(runs, run => Assert.Equal("as-built", run.Options.Controller));
        Assert.Equal([1, 0.5], files.Select(file => Math.Round(file.Number("Lanes", "Volume", "1", "EBT") / volume, 2)));
        Assert.Equal(
            result.Periods.Select(period => period.Timings[0]), files.Select(file => new Network(file.Scenario).Signals[0].Timing));
        Assert.All(
            ["07:30 to 07:40", "07:40 to 07:50", "Level, new", "Shipped. From", "New. From", " mph"], text => Assert.Contains(text, page));
    }

    [Fact]
    public async Task An_approach_that_gets_much_worse_is_named_first()
    {
        var judgement = new Judgement(Actuated.Scenario, Actuated.Scenario with { Name = "new" }, new SideStreetPays());

        await judgement.RunAsync([1, 2, 3]);
        var result = judgement.Conclude(new(), [], [], new Dictionary<string, string>());

        Assert.EndsWith("1 of 2 approaches: EB 10_1 at 1 (30 to 60 s).", result.Warnings[0].Message);
        Assert.Contains("Some approaches get much worse.", RetimeSummary.Of(result).Verdict);
    }

    private static Scenario Plan(Scenario scenario) => ScenarioValidator.Ensure(
        new DesignPlanner(new Network(scenario), [0, scenario.DurationSeconds]).Plan([], TestContext.Current.CancellationToken));

    private static IEnumerable<SignalPlan> Plans(Scenario scenario) =>
        scenario.Junctions.SelectMany(junction => junction.Signal?.Plans ?? []);

    private static IEnumerable<(int, double, double)> Times(Scenario scenario) =>
        from junction in scenario.Junctions
        where junction.Signal is not null
        from times in junction.Signal.Plans[0].Times(junction.Signal.Design)
        select (times.Phase.Number, times.StartSeconds, times.GreenSeconds);

    /// <summary>One short real run stands for all, with less delay as a whole under the second plan, and more on one approach.</summary>
    private sealed class SideStreetPays : ITrials
    {
        public int Done => 0;

        public Task<Trial[][]> RunAsync(string step, IReadOnlyList<Scenario> scenarios, IReadOnlyList<int> seeds, bool byApproach = false)
        {
            RunResult Until(int seconds) =>
                Control.ClosedLoop.Run(new Network(scenarios[0]), new() { Controller = "as-built", UntilSeconds = seconds });
            Trial Run(int untilSeconds, int seed, double sideSeconds) => new(Until(untilSeconds) with { Seed = seed }, [], null)
            {
                Approaches = [new("1", "10_1", 50, sideSeconds), new("2", "1_2", 500, 20 + (sideSeconds / 10))],
            };
            return Task.FromResult<Trial[][]>([[.. seeds.Select(
                seed => Run(200, seed, 30))], [.. seeds.Select(seed => Run(30, seed, 60))]]);
        }

        public void Count(string step, int runs)
        {
        }
    }
}
