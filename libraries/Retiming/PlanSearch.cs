using TrafficPlatform.Experiments;
using TrafficPlatform.Model;
using TrafficPlatform.Timing;

namespace TrafficPlatform.Retiming;

/// <summary>
/// One retiming of signals that are stages. The model proposes plans and the plant tries them, in rounds, and each trial teaches the
/// model what it got wrong. The best plan then meets the shipped one on fresh seeds.
/// </summary>
internal sealed class PlanSearch
{
    private const int PlansPerRound = 4;
    private const int Finalists = 3;

    /// <summary>The first round's common cycles are at least this far apart, so that the plant gets to judge the cycle.</summary>
    private const int CyclesApartSeconds = 10;

    /// <summary>For each later round, how much longer and shorter cycles than the leader's it tries.</summary>
    private static readonly int[] StretchSeconds = [8, 4, 2];

    private static readonly int Rounds = 1 + StretchSeconds.Length;

    // They are far from the seeds that people try, so that no later comparison is made on one that was searched on.
    private static readonly int[] TrialSeeds = [9001, 9002];
    private static readonly int[] FinalSeeds = [9003, 9004];

    private readonly Network network;
    private readonly RetimeOptions options;
    private readonly int[][] corridors;
    private readonly ITrials trials;
    private readonly CancellationToken cancellation;
    private readonly PeriodPlanner[] periods;
    private readonly Candidate shipped;
    private readonly List<Candidate> tried = [];
    private SignalLimits[] limits = [];

    public PlanSearch(Network network, RetimeOptions options, int[][] corridors, ITrials trials, CancellationToken cancellation)
    {
        (this.network, this.options, this.corridors, this.trials, this.cancellation) = (network, options, corridors, trials, cancellation);
        var (lines, bounds) = (new StopLines(network), DemandPeriods.Bounds(network.Scenario, options));
        periods = [.. bounds.Zip(bounds.Skip(1), (from, to) => new PeriodPlanner(lines, from, to))];
        shipped = new Candidate([.. periods.Select(period => period.Shipped)], network.Scenario);
    }

    public static int MostRuns { get; } =
        ((1 + (Rounds * PlansPerRound)) * TrialSeeds.Length) + (Finalists * FinalSeeds.Length) + (2 * Judgement.Seeds.Count);

    public async Task<RetimeResult> RunAsync()
    {
        var measured = Judgement.Succeeded((await TryAsync("Measuring the shipped plan", [shipped]))[0]);
        limits = SignalLimits.Of(network, measured[0].Cycles is [var first, ..] ? first.Measurement?.Signals : null);
        for (var round = 1; round <= Rounds; round++)
        {
            trials.Count($"Planning, round {round} of {Rounds}", 0);
            var proposed = await Task.Factory.StartNew(
                () => Propose(round), cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);
            await TryAsync($"Trying plans, round {round} of {Rounds}", proposed);
            tried.AddRange(proposed);
        }

        var best = await ChooseAsync();
        var judgement = new Judgement(shipped.Scenario, best?.Scenario, trials);
        await judgement.RunAsync(Judgement.Seeds);
        var plan = judgement.IsBetter ? best! : shipped;
        return judgement.Conclude(
            options,
            [.. TrialSeeds, .. FinalSeeds],
            [.. periods.Zip(plan.Timings, (period, timings) => period.Describe(timings))],
            limits.Where(limit => !limit.IsFree).ToDictionary(limit => limit.Signal.Id, limit => limit.KeptBecause!));
    }

    private async Task<Trial[][]> TryAsync(string step, Candidate[] candidates)
    {
        static Scenario Measured(Scenario scenario) => scenario with { Control = scenario.Control with { KeepMeasurements = true } };
        var outcomes = await trials.RunAsync(step, [.. candidates.Select(candidate => Measured(candidate.Scenario))], TrialSeeds);
        foreach (var (candidate, runs) in candidates.Zip(outcomes))
        {
            candidate.Add(runs);
            foreach (var (period, timings) in periods.Zip(candidate.Timings))
            {
                period.Learn(runs, timings);
            }
        }

        return outcomes;
    }

    /// <summary>The first proposals that have not been tried. Each takes the proposal of the same rank from every period.</summary>
    private Candidate[] Propose(int round)
    {
        NetworkSignal[] retimed = [.. limits.Where(limit => limit.IsFree).Select(limit => limit.Signal)];
        if (retimed.Length == 0)
        {
            return [];
        }

        var best = tried.MinBy(candidate => candidate.Score);
        TrafficModel[] traffic = [.. periods.Select(period => period.Traffic())];
        var proposals = traffic.Index().AsParallel().AsOrdered().WithCancellation(cancellation)
            .Select(period => Propose(SearchIn(periods[period.Index], period.Item), best?.Timings[period.Index], round))
            .ToArray();
        List<Candidate> fresh = [];
        for (var rank = 0; rank < proposals.Max(period => period.Length) && fresh.Count < PlansPerRound; rank++)
        {
            var timings = Chain(traffic, [.. proposals.Select(period => period[Math.Min(rank, period.Length - 1)])]);
            timings = [.. timings.Zip(traffic, (period, model) => Masters.AtZero(period, limits, model))];
            var candidate = Candidate.Of(network, timings, [.. periods.Select(period => period.FromSeconds)], retimed);
            fresh.AddRange(tried.Concat(fresh).Append(shipped).Any(candidate.HasTimingsOf) ? [] : [candidate]);
        }

        return [.. fresh];
    }

    /// <summary>
    /// At first the model's best on cycles far apart, and then its best around the plan that has done best in the plant.
    /// </summary>
    private static Proposal[] Propose(TimingSearch search, SignalTiming[]? leader, int round)
    {
        if (leader is null)
        {
            var common = search.CommonCycles(PlansPerRound, CyclesApartSeconds);
            static string Cycles(Proposal proposal) => string.Join(' ', proposal.Timings.Select(timing => timing.CycleSeconds));
            return [.. common.Prepend(search.Best()).DistinctBy(Cycles)];
        }

        var (settings, stretch) = (CycleSetting.Of(leader), StretchSeconds[round - 2]);
        return [search.Polish(settings), search.Stretch(settings, stretch), search.Stretch(settings, -stretch), search.Best()];
    }

    /// <summary>A signal that is kept runs what its own timetable has for the period.</summary>
    private TimingSearch SearchIn(PeriodPlanner period, TrafficModel traffic) =>
        new(traffic, [.. limits.Zip(period.Shipped, (limit, timing) => limit with { Kept = timing })], corridors, cancellation);

    /// <summary>Shifts each period's plan so that it is easy to reach from the one before.</summary>
    private SignalTiming[][] Chain(TrafficModel[] traffic, Proposal[] proposals)
    {
        List<SignalTiming[]> timings = [proposals[0].Timings];
        for (var period = 1; period < periods.Length; period++)
        {
            var changeover = new Changeover(traffic[period], limits, timings[^1], periods[period].FromSeconds);
            timings.Add(changeover.Nearest(proposals[period]).Proposal.Timings);
        }

        return [.. timings];
    }

    /// <summary>The best of many on two seeds is partly the luckiest, so the leaders run on further seeds.</summary>
    private async Task<Candidate?> ChooseAsync()
    {
        Candidate[] leaders =
            [.. tried.Where(candidate => double.IsFinite(candidate.Score)).OrderBy(candidate => candidate.Score).Take(Finalists)];
        var outcomes = await trials.RunAsync("Choosing among the best", [.. leaders.Select(leader => leader.Scenario)], FinalSeeds);
        foreach (var (leader, runs) in leaders.Zip(outcomes))
        {
            leader.Add(runs);
        }

        return leaders.Where(leader => double.IsFinite(leader.Score)).MinBy(leader => leader.Score);
    }
}
