namespace TrafficPlatform.Timing;

/// <summary>Two signals with the same period, of which one feeds the other or each feeds the other.</summary>
/// <param name="Costs">By how much later the first one runs relative to the second, what that costs beyond steady arrivals.</param>
internal sealed record Tie(int First, int Second, float[] Costs)
{
    /// <summary>What there is to gain from getting it right.</summary>
    public float Strength { get; } = Costs.Average() - Costs.Min();
}

/// <summary>
/// Finds offsets for given cycles and splits. It joins signals along their strongest ties first, each time at the shift that is best
/// for all ties between the two sets, which is exact on a network without loops. Then it tries each of those sets at other shifts.
/// </summary>
internal sealed class OffsetSearch
{
    /// <summary>The points of a period at which a tie's cost is worked out.</summary>
    private const int Samples = 18;

    private const int Rounds = 3;

    /// <summary>Larger sets are not tried again, since that would take time in the square of a network's size.</summary>
    private const int LargestRetried = 64;

    private readonly CycleModel model;
    private readonly IReadOnlyList<SignalLimits> limits;
    private readonly ILookup<int, Tie> tiesAt;
    private readonly int[] shifts;

    public OffsetSearch(CycleModel model, IReadOnlyList<SignalLimits> limits)
    {
        (this.model, this.limits, shifts) = (model, limits, new int[limits.Count]);
        Ties = FindTies(model);
        tiesAt = Ties.SelectMany(tie => new[] { (Signal: tie.First, Tie: tie), (Signal: tie.Second, Tie: tie) })
            .ToLookup(end => end.Signal, end => end.Tie);
    }

    public Tie[] Ties { get; }

    /// <summary>What a tie costs at the offsets found.</summary>
    public float CostOf(Tie tie) => tie.Costs[SignalTiming.Wrap(shifts[tie.First] - shifts[tie.Second], tie.Costs.Length)];

    /// <summary>The settings with the offsets found. The model stays as it was.</summary>
    public CycleSetting[] Run()
    {
        var singles = Enumerable.Range(0, shifts.Length).Where(signal => limits[signal].IsFree).Select(signal => new[] { signal });
        List<int[]> sets = [.. Join(), .. singles];
        for (var round = 0; round < Rounds; round++)
        {
            foreach (var set in sets)
            {
                Shift(set, other => Array.IndexOf(set, other) < 0);
            }
        }

        return [.. model.Settings.Zip(shifts, (setting, shift) => shift == 0 ? setting : setting.Shifted(shift))];
    }

    private static Tie[] FindTies(CycleModel model)
    {
        Dictionary<(int First, int Second), float[]> tables = [];
        foreach (var approach in model.Traffic.Approaches)
        {
            var period = model.Settings[approach.Signal].PeriodSeconds;
            var sources = approach.Feeds.Select(feed => feed.Signal).Distinct();
            foreach (var source in sources.Where(source => model.Settings[source].PeriodSeconds == period))
            {
                var costs = model.CostByShift(approach, source, Math.Max(1, period / Samples));
                var pair = (Math.Min(source, approach.Signal), Math.Max(source, approach.Signal));
                var table = tables.TryGetValue(pair, out var known) ? known : tables[pair] = new float[period];
                for (var shift = 0; shift < period; shift++)
                {
                    table[shift] += costs[source < approach.Signal ? shift : (period - shift) % period];
                }
            }
        }

        return [.. tables.Select(table => new Tie(table.Key.First, table.Key.Second, table.Value)).OrderByDescending(tie => tie.Strength)];
    }

    /// <returns>The sets that were formed on the way, and that may be tried again.</returns>
    private List<int[]> Join()
    {
        var clusters = new Clusters(shifts.Length);
        var isPinned = limits.Select(limit => !limit.IsFree).ToArray();
        List<int[]> formed = [];
        foreach (var tie in Ties.Where(tie => clusters.Of(tie.First) != clusters.Of(tie.Second)))
        {
            var (smaller, larger) = clusters.BySize(tie.First, tie.Second);
            var (moved, anchor) = isPinned[smaller[0]] ? (larger, smaller) : (smaller, larger);
            if (!isPinned[moved[0]])
            {
                Shift(moved, other => clusters.With(other) == anchor);
            }

            var holdsPinned = isPinned[larger[0]] |= isPinned[smaller[0]];
            clusters.Join(tie.First, tie.Second);
            if (!holdsPinned && larger.Count <= LargestRetried)
            {
                formed.Add([.. larger]);
            }
        }

        return formed;
    }

    /// <summary>Moves some signals together to where their ties with certain others cost least.</summary>
    private void Shift(IReadOnlyList<int> set, Func<int, bool> counts)
    {
        var period = model.Settings[set[0]].PeriodSeconds;
        var costs = new float[period];
        foreach (var signal in set)
        {
            foreach (var tie in tiesAt[signal].Where(tie => counts(tie.First == signal ? tie.Second : tie.First)))
            {
                var direction = tie.First == signal ? 1 : period - 1;
                var at = SignalTiming.Wrap(shifts[tie.First] - shifts[tie.Second], period);
                for (var shift = 0; shift < period; shift++, at += direction, at -= at >= period ? period : 0)
                {
                    costs[shift] += tie.Costs[at];
                }
            }
        }

        var best = Array.IndexOf(costs, costs.Min());
        foreach (var signal in set)
        {
            shifts[signal] = (shifts[signal] + best) % period;
        }
    }
}
