using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Retiming.Tests;

public class RetimerTests
{
    private static readonly Scenario Street = ScenarioFile.Parse(System.Text.Encoding.UTF8.GetBytes(Arterial.Yaml), "arterial.yaml");

    [Fact]
    public async Task It_reports_on_seeds_that_it_did_not_search_on_and_resumes_without_a_run()
    {
        List<(ExperimentRun Run, RunOutcome Outcome)> done = [];

        var result = await RetimeAsync(Street, new LocalExecutor(1), [], (run, outcome) => done.Add((run, outcome)));

        int[] reported = [.. result.After.Select(run => run.Seed)];
        Assert.True(result.Improved);
        Assert.Equal($"{Street.Name}, retimed", result.Plan.Name);
        Assert.Equal(2 * reported.Length, done.Count(each => reported.Contains(each.Run.Options.Seed)));
        Assert.InRange(done.Count, result.Runs, Retimer.MostRuns(Street, new()));
        var known = done.Select(each => each.Outcome);
        var again = await RetimeAsync(Street, new LocalExecutor(), known, (_, _) => Assert.Fail("It ran again."));
        Assert.Equal(ScenarioFile.ToJson(result.Plan), ScenarioFile.ToJson(again.Plan));
    }

    [Fact]
    public async Task A_plan_that_wins_only_on_the_seeds_of_the_search_is_dropped()
    {
        var result = await RetimeAsync(Street, new UnluckyLater(), [], (_, _) => { });

        Assert.False(result.Improved);
        Assert.Same(Street, result.Plan);
        Assert.NotEmpty(result.After);
    }

    [Fact]
    public async Task Locks_and_bounds_hold()
    {
        var bounded = Street with { Control = new() { LockedSignals = ["b"], MinCycleSeconds = 44, MaxCycleSeconds = 47 } };

        var result = await RetimeAsync(bounded, new LocalExecutor(), [], (_, _) => { });

        Assert.Same(Street.Junctions[1], result.Plan.Junctions[1]);
        Assert.All([0, 2], junction => Assert.InRange(result.Plan.Junctions[junction].Signal.CycleSeconds, 44, 47));
        Assert.Equal("it is locked", result.Kept["b"]);
    }

    [Fact]
    public async Task A_locked_signal_is_reported_with_what_its_timetable_runs_in_each_period()
    {
        var later = new TimedPlan { FromMin = 2, CycleSeconds = 60, OffsetSeconds = 9, GreenSeconds = [35, 15] };
        var timed = Street.Junctions[1] with { Signal = Street.Junctions[1].Signal with { Timetable = [later] } };
        var street =
            Street with { Junctions = [Street.Junctions[0], timed, Street.Junctions[2]], Control = new() { LockedSignals = ["b"] } };

        var result = await RetimeAsync(street, new LocalExecutor(), [], (_, _) => { }, new() { ByPeriod = true, PeriodStartsMin = [2] });

        Assert.True(result.Improved);
        Assert.Equal([new(100, 0, [25, 65]), new SignalTiming(60, 9, [35, 15])], result.Periods.Select(period => period.Timings[1]));
    }

    [Theory]
    [InlineData(400, 400, new[] { 0, 180 })]
    [InlineData(440, 400, new[] { 0, 180 })]
    [InlineData(900, 100, new[] { 0, 75, 180 })]
    public void A_period_starts_where_the_traffic_turns_round(double heavier, double lighter, int[] minutes)
    {
        DemandFlow Flow(string origin, double from, double to, double rate) =>
            new() { Class = VehicleClass.Hdv, Origin = origin, FromMin = from, ToMin = to, VehPerHour = rate };
        var tidal = Street with
        {
            DurationSeconds = 10_800,
            Demand = [Flow("e0", 0, 75, heavier), Flow("w3", 0, 75, lighter), Flow("e0", 75, 180, lighter), Flow("w3", 75, 180, heavier)],
        };

        Assert.Equal(minutes.Select(minute => 60 * minute), DemandPeriods.Bounds(tidal, new() { ByPeriod = true }));
    }

    [Fact]
    public void A_day_has_three_to_five_periods_of_an_hour_or_more_and_its_peaks_have_their_own()
    {
        static double Peak(double hour, double at) => Math.Exp(-(hour - at) * (hour - at));
        IEnumerable<DemandFlow> Day(string origin, double morning, double evening) =>
            from quarter in Enumerable.Range(0, 96)
            let hour = quarter / 4.0
            let rate = (hour is >= 6 and < 21 ? 300 : 40) + (morning * Peak(hour, 8)) + (evening * Peak(hour, 17)) + (quarter % 3 * 25)
            select new DemandFlow
            {
                Class = VehicleClass.Hdv,
                Origin = origin,
                FromMin = 60 * hour,
                ToMin = (60 * hour) + 15,
                VehPerHour = rate,
            };
        var day = Street with { DurationSeconds = 86_400, Demand = [.. Day("e0", 900, 200), .. Day("w3", 200, 900)] };

        var bounds = DemandPeriods.Bounds(day, new() { ByPeriod = true });

        int PeriodAt(int hour) => bounds.Count(start => start <= 3600 * hour);
        Assert.InRange(bounds.Length - 1, 3, 5);
        Assert.All(bounds.Zip(bounds.Skip(1)), period => Assert.InRange(period.Second - period.First, 3600, 86_400));
        Assert.Distinct([PeriodAt(3), PeriodAt(8), PeriodAt(17)]);
    }

    internal static Task<RetimeResult> RetimeAsync(
        Scenario scenario, IRunExecutor executor, IEnumerable<RunOutcome> known, Action<ExperimentRun, RunOutcome> onOutcome,
        RetimeOptions options = null)
    {
        Task Keep(ExperimentRun run, RunOutcome outcome)
        {
            onOutcome(run, outcome);
            return Task.CompletedTask;
        }

        return Retimer.RunAsync(
            "arterial", scenario, options ?? new(), executor, known, Keep, _ => { }, TestContext.Current.CancellationToken);
    }

    /// <summary>Runs as usual, but on the seeds of the report gives every plan the shipped timings.</summary>
    private sealed class UnluckyLater : IRunExecutor
    {
        public int Concurrency => 2;

        public Task<RunOutcome> RunAsync(ExperimentRun run, CancellationToken cancellation) => run.Options.Seed < 9100
            ? new LocalExecutor().RunAsync(run, cancellation)
            : Task.FromResult(run.Completed(Control.ClosedLoop.Run(new Network(Street), run.Options, cancellation: cancellation), []));
    }
}
