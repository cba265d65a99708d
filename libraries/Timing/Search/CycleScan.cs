namespace TrafficPlatform.Timing;

/// <summary>Times the whole network, roughly, on each cycle that is worth a try.</summary>
internal sealed class CycleScan(TrafficModel traffic, SignalLimits[] limits)
{
    private const int FineStepSeconds = 2;
    private const int FineStepsUpToSeconds = 60;

    /// <returns>Shortest cycle first.</returns>
    public CycleOption[] Run(CancellationToken cancellation)
    {
        var periods = Periods();
        Dictionary<int, CycleSetting[]> splits = [];
        CycleSetting[] last = [.. limits.Select(limit => CycleSetting.Of(limit.Signal.Timing, limit.Signal.CycleSeconds))];
        Dictionary<int, double[]> aloneCosts = [];
        List<CycleOption> options = [];
        foreach (var period in periods)
        {
            cancellation.ThrowIfCancellationRequested();
            var model = new CycleModel(traffic, limits.Select((limit, signal) => limit.Nearest(period, last[signal])), isolated: true);
            var climb = new HillClimb(model, limits);
            foreach (var signal in Enumerable.Range(0, limits.Length).Where(signal => limits[signal].IsFree))
            {
                climb.SplitAlone(signal);
            }

            options.Add(Coordinate(period, model));
            (last, splits[period], aloneCosts[period]) = ([.. model.Settings], [.. model.Settings], options[^1].AloneCosts);
            if (period % 2 == 0 && splits.TryGetValue(period / 2, out var halves))
            {
                bool PrefersHalf(int signal) => aloneCosts[period / 2][signal] < aloneCosts[period][signal];
                options.AddRange(WithHalfCycles(period, last, halves, PrefersHalf));
            }
        }

        return [.. options];
    }

    /// <summary>The option in which those signals that do better on half the cycle run that, unless these are none or all.</summary>
    private IEnumerable<CycleOption> WithHalfCycles(int period, CycleSetting[] whole, CycleSetting[] halves, Func<int, bool> prefersHalf)
    {
        bool[] halved =
            [.. halves.Select((half, signal) => limits[signal].IsFree && 2 * half.CycleSeconds == period && prefersHalf(signal))];
        var settings = whole.Select((setting, signal) => halved[signal] ? halves[signal] with { PeriodSeconds = period } : setting);
        return halved.Distinct().Count() > 1 ? [Coordinate(period, new CycleModel(traffic, settings, isolated: true))] : [];
    }

    private CycleOption Coordinate(int period, CycleModel isolated)
    {
        var offsets = new OffsetSearch(isolated, limits);
        var settings = offsets.Run();
        var ties = offsets.Ties.ToDictionary(tie => (tie.First, tie.Second), offsets.CostOf);
        return new CycleOption(period, settings, [.. settings.Select((_, signal) => isolated.CostAt(signal))], ties);
    }

    /// <summary>Regular steps, the ends of the range, and the cycles of signals that cannot change.</summary>
    private int[] Periods()
    {
        var free = limits.Where(limit => limit.IsFree).Select(limit => limit.Cycles).DefaultIfEmpty(new(1, 0)).ToArray();
        var range = new CycleBounds(free.Min(cycles => cycles.ShortestSeconds), free.Max(cycles => cycles.LongestSeconds));
        var regular = Enumerable.Range(range.ShortestSeconds, Math.Max(0, range.LongestSeconds - range.ShortestSeconds + 1))
            .Where(seconds => seconds % StepAt(seconds) == 0 || seconds == range.ShortestSeconds || seconds == range.LongestSeconds);
        return [.. regular.Union(limits.Where(limit => !limit.IsFree).Select(limit => limit.Kept.CycleSeconds)).Order()];
    }

    /// <summary>2 s up to a cycle of 60 s, 4 s up to 120 s and so on, so that the half of each cycle tried is tried too.</summary>
    private static int StepAt(int cycleSeconds) =>
        cycleSeconds <= FineStepsUpToSeconds ? FineStepSeconds : 2 * StepAt((cycleSeconds + 1) / 2);
}
