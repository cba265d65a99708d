using TrafficPlatform.Capacity;
using TrafficPlatform.Experiments;
using TrafficPlatform.Model;

namespace TrafficPlatform.Retiming;

/// <summary>One retiming of signals that have designs. The capacity model makes the plan, and a few runs only confirm it.</summary>
internal sealed class DesignSearch(
    Network network, RetimeOptions options, int[][] corridors, ITrials trials, CancellationToken cancellation)
{
    /// <summary>The other seeds run only if these leave the verdict open.</summary>
    private const int FirstSeeds = 3;

    public static int MostRuns => 2 * Judgement.Seeds.Count;

    public async Task<RetimeResult> RunAsync()
    {
        trials.Count("Searching on the capacity model", 0);
        var bounds = DemandPeriods.Bounds(network.Scenario, options);
        var planner = new DesignPlanner(network, bounds);
        var found = await Task.Factory.StartNew(
            () => planner.Plan(corridors, cancellation), cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default);

        var judgement = new Judgement(network.Scenario, planner.Kept.Count == network.Signals.Count ? null : found, trials);
        await judgement.RunAsync([.. Judgement.Seeds.Take(FirstSeeds)]);
        if (judgement.IsOpen)
        {
            await judgement.RunAsync([.. Judgement.Seeds.Skip(FirstSeeds)]);
        }

        var plan = judgement.IsBetter ? new Network(found) : network;
        RetimePeriod[] periods = [.. planner.Volumes.Select(volumes => Describe(plan, volumes))];
        return judgement.Conclude(options, searchSeeds: [], periods, planner.Kept);
    }

    private static RetimePeriod Describe(Network plan, TurnVolumes volumes)
    {
        SignalTiming TimingOf(NetworkSignal signal) => CapacityAnalyser.TimingAt(plan, signal, volumes.MiddleSeconds);
        return new RetimePeriod(
            (int)volumes.FromSeconds, (int)volumes.ToSeconds, [.. plan.Signals.Select(TimingOf)],
            Groups(new CapacityAnalyser(plan, volumes).Model(Assumptions.Manual)), volumes.VehPerHour,
            [.. plan.Links.Select((_, link) => plan.FreeFlowSeconds(link))]);
    }

    /// <inheritdoc cref="RetimePeriod.Groups"/>
    private static int[] Groups(StreetModel street)
    {
        var ties = street.Signals.SelectMany(signal => street.FedBy[signal.Signal.Index], (from, to) => (From: from, To: to.Signal))
            .Where(tie => Platoon.AreInStep(tie.From, tie.To)).Select(tie => (From: tie.From.Signal.Index, To: tie.To.Signal.Index))
            .ToList();
        var neighbours = ties.Concat(ties.Select(tie => (From: tie.To, To: tie.From))).ToLookup(tie => tie.From, tie => tie.To);
        var (groups, number) = (new int[street.Signals.Length], 0);
        foreach (var first in Enumerable.Range(0, groups.Length).Where(signal => groups[signal] == 0 && neighbours.Contains(signal)))
        {
            number++;
            for (var pending = new Stack<int>([first]); pending.TryPop(out var signal);)
            {
                groups[signal] = number;
                neighbours[signal].Where(other => groups[other] == 0).ToList().ForEach(pending.Push);
            }
        }

        return groups;
    }
}
