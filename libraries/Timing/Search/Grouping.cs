namespace TrafficPlatform.Timing;

/// <summary>The whole network timed for one common cycle, as far as each signal can run it.</summary>
/// <param name="Settings">By signal.</param>
/// <param name="AloneCosts">By signal, its cost with steady arrivals.</param>
/// <param name="TieCosts">By pair of signals, lower index first, what their coordination adds to that. A gain is negative.</param>
internal sealed record CycleOption(int PeriodSeconds, CycleSetting[] Settings, double[] AloneCosts, Dictionary<(int, int), float> TieCosts)
{
    public double Cost { get; } = AloneCosts.Sum() + TieCosts.Values.Sum();

    /// <summary>Whether a signal runs its cycle or half of it.</summary>
    public bool IsJoinedBy(int signal) => Settings[signal].PeriodSeconds == PeriodSeconds;
}

/// <summary>
/// Decides which signals share a cycle. It joins them along their strongest ties first. At each step the joined set either runs the
/// one cycle that is best for all of it, or stays as the groups that it was made from, whichever costs less.
/// </summary>
internal sealed class Grouping
{
    /// <summary>The cost of a cycle that a signal of a corridor cannot run (veh). It is chosen only if there is no other.</summary>
    private const double Refused = 1e6;

    private readonly IReadOnlyList<CycleOption> options;
    private readonly Clusters clusters;
    private readonly ILookup<int, int> neighbours;
    private readonly (int, int)[] ties;

    /// <summary>By set and option, the cost if the whole set runs it.</summary>
    private readonly double[][] together;

    /// <summary>By set, its cost as it is grouped now.</summary>
    private readonly double[] costs;

    /// <summary>By signal.</summary>
    private readonly int[] chosen;

    private Grouping(IReadOnlyList<CycleOption> options, HashSet<int> onCorridor)
    {
        this.options = options;
        var signals = Enumerable.Range(0, options[0].Settings.Length).ToArray();
        double CostOf(CycleOption option, int signal) =>
            option.AloneCosts[signal] + (onCorridor.Contains(signal) && !option.IsJoinedBy(signal) ? Refused : 0);
        clusters = new Clusters(signals.Length);
        together = [.. signals.Select(signal => options.Select(option => CostOf(option, signal)).ToArray())];
        costs = [.. together.Select(byOption => byOption.Min())];
        chosen = [.. together.Select(byOption => Array.IndexOf(byOption, byOption.Min()))];
        var costsByTie = options.SelectMany(option => option.TieCosts).GroupBy(tie => tie.Key, tie => tie.Value);
        ties = [.. costsByTie.OrderBy(tie => tie.Average()).Select(tie => tie.Key)];
        neighbours = ties.Concat(ties.Select(tie => (tie.Item2, tie.Item1))).ToLookup(tie => tie.Item1, tie => tie.Item2);
    }

    /// <param name="corridors">Sets of signals that have to share a cycle.</param>
    public static CycleSetting[] Choose(IReadOnlyList<CycleOption> options, IReadOnlyList<int[]> corridors)
    {
        var grouping = new Grouping(options, [.. corridors.SelectMany(corridor => corridor)]);
        foreach (var (one, next) in NeighboursOn(corridors))
        {
            grouping.Join(one, next, mustShare: true);
        }

        foreach (var (one, other) in grouping.ties)
        {
            grouping.Join(one, other, mustShare: false);
        }

        return [.. grouping.chosen.Select((option, signal) => options[option].Settings[signal])];
    }

    public static IEnumerable<(int First, int Second)> NeighboursOn(IReadOnlyList<int[]> corridors) =>
        corridors.SelectMany(corridor => corridor.Zip(corridor.Skip(1)));

    private void Join(int one, int other, bool mustShare)
    {
        if (clusters.Of(one) == clusters.Of(other))
        {
            return;
        }

        var (smaller, larger) = clusters.BySize(one, other);
        var between = smaller.SelectMany(signal => neighbours[signal]
            .Where(neighbour => clusters.With(neighbour) == larger)
            .Select(neighbour => (Math.Min(signal, neighbour), Math.Max(signal, neighbour)))).ToArray();
        var joined = together[larger[0]];
        for (var option = 0; option < joined.Length; option++)
        {
            joined[option] += together[smaller[0]][option] + between.Sum(tie => options[option].TieCosts.GetValueOrDefault(tie));
        }

        var (apart, shared) = (costs[larger[0]] + costs[smaller[0]], joined.Min());
        clusters.Join(one, other);
        costs[larger[0]] = mustShare ? shared : Math.Min(apart, shared);
        if (mustShare || shared <= apart)
        {
            var best = Array.IndexOf(joined, shared);
            larger.ForEach(signal => chosen[signal] = best);
        }
    }
}
