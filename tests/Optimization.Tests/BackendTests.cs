using TrafficPlatform.Scenarios;
using static TrafficPlatform.Optimization.Tests.Cases;

namespace TrafficPlatform.Optimization.Tests;

/// <summary>What the native solvers report, and how they stop. These count the process's solving threads, so they run alone.</summary>
[Collection(nameof(BackendTests))]
[CollectionDefinition(nameof(BackendTests), DisableParallelization = true)]
public class BackendTests
{
    /// <summary>Far longer than stopping takes, and far shorter than the solves that are stopped.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private static readonly TrafficState Uneven = Queues(("a", null, 100), ("b", null, 80));

    /// <summary>50 of 180 HDVs pass, which leaves 65 on each approach. One more adds the slope of (1 + w3) x^2 / xmax there.</summary>
    [Theory]
    [InlineData(SolverBackend.Highs)]
    [InlineData(SolverBackend.Clp)]
    [InlineData(SolverBackend.Glop)]
    public void A_price_is_the_marginal_cost_of_the_queue(SolverBackend backend)
    {
        var slope = FinalCost(65.5) - FinalCost(64.5);

        var prices = Plan(Crossing(OneStep with { Backend = backend }), Uneven).Prices;

        // A chord is 15 % of the queue long, and has the slope of its middle.
        Assert.InRange(prices["a"] / slope, 0.92, 1.08);
        Assert.InRange(prices["b"] / slope, 0.92, 1.08);
    }

    [Fact]
    public void A_back_end_without_duals_gives_no_prices_and_an_LP_claims_no_gap()
    {
        Assert.Empty(Plan(Crossing(OneStep with { Backend = SolverBackend.Cbc }), Uneven).Prices);
        Assert.Null(Plan(Crossing(OneStep with { Backend = SolverBackend.Highs }), Uneven).Gap);
    }

    /// <summary>SCIP, asked for no gap at all, gives the optimum that HiGHS's bound has to stay below.</summary>
    [Fact]
    public void The_gap_of_HiGHS_is_the_one_that_it_proved()
    {
        const double AskedGap = 0.5;
        var mixed = Queues(("a", null, 60), ("a", "a-out", 40), ("b", null, 80));
        SolvedProblem SolveOn(SolverBackend backend, double gap) =>
            Solve(Request(Crossing(OneStep with { Horizon = 2, Backend = backend, MipGap = gap }), mixed), "dynamic-sf");

        var (loose, optimum) = (SolveOn(SolverBackend.Highs, AskedGap), SolveOn(SolverBackend.Scip, 0).Solution.Bound!.Value);

        Assert.InRange(loose.Solution.Bound!.Value / optimum, 1 - AskedGap, 1 + 1e-6);
        Assert.Equal(1 - (loose.Solution.Bound.Value / loose.Trajectory.Objective), loose.Gap!.Value, 0.001);
        Assert.InRange(loose.Gap.Value, 0, AskedGap / 2);
    }

    [Theory]
    [InlineData(SolverBackend.Highs)]
    [InlineData(SolverBackend.Scip)]
    public async Task A_cancelled_search_gives_up_its_caller_and_its_core(SolverBackend backend)
    {
        await CancelASearchAsync(backend, timeLimitSeconds: 3600);

        await UntilAsync(() => Crew.Working == 0);
    }

    [Fact]
    public async Task CBC_cannot_be_stopped_but_its_caller_does_not_wait_for_it()
    {
        await CancelASearchAsync(SolverBackend.Cbc, timeLimitSeconds: 6);

        Assert.Equal(1, Crew.Working);
        await UntilAsync(() => Crew.Working == 0);
    }

    /// <summary>The MILP as printed, to no gap at all, would take hours.</summary>
    private static async Task CancelASearchAsync(SolverBackend backend, double timeLimitSeconds)
    {
        var grid = GridGenerator.Generate(3, 3, destinations: 3);
        var control = grid.Control with { Literal = true, MipGap = 0, Backend = backend, TimeLimitSeconds = timeLimitSeconds };
        var request = Request(grid with { Control = control }, GridStates.At(new Network(grid), minute: 30, fill: 0.8));
        using var cancellation = new CancellationTokenSource();

        var solving = Task.Run(() => Solvers.Find("dynamic-sf")!.Solve(request, cancellation.Token));
        await UntilAsync(() => Crew.Working == 1 || solving.IsCompleted);

        // This lets it get from loading the model into the search.
        await Task.Delay(TimeSpan.FromSeconds(0.5));
        await cancellation.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => solving.WaitAsync(Patience));
    }

    private static async Task UntilAsync(Func<bool> condition)
    {
        using var patience = new CancellationTokenSource(Patience);
        while (!condition())
        {
            await Task.Delay(10, patience.Token);
        }
    }
}
