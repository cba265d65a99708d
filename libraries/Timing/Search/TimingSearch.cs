namespace TrafficPlatform.Timing;

/// <summary>Timings for all signals, and what the model says that they cost (veh).</summary>
internal sealed record Proposal(IReadOnlyList<CycleSetting> Settings, double Cost)
{
    public SignalTiming[] Timings { get; } = [.. Settings.Select(setting => setting.Timing)];
}

/// <summary>
/// Chooses groups, cycles, offsets and splits together. It times the whole network for each of a range of cycles, gives each group
/// of signals the one that suits it, and then refines the result. Its work depends only on its input, so a run can be replayed.
/// </summary>
internal sealed class TimingSearch
{
    private const int FineStepSeconds = 2;
    private const int FineStepsUpToSeconds = 60;

    /// <summary>What a second of delay counts for between two signals of a corridor.</summary>
    private const float CorridorWeight = 2;

    /// <summary>A network with more signals than this gets fewer rounds of refining, and no second opinion.</summary>
    private const int LargeNetwork = 100;

    private readonly TrafficModel traffic;
    private readonly SignalLimits[] limits;
    private readonly IReadOnlyList<int[]> corridors;
    private readonly CancellationToken cancellation;

    /// <param name="corridors">Signals in their order along a road.</param>
    public TimingSearch(TrafficModel traffic, SignalLimits[] limits, IReadOnlyList<int[]> corridors, CancellationToken cancellation)
    {
        (this.traffic, this.limits, this.corridors, this.cancellation) = (traffic, limits, corridors, cancellation);
        var pairs = Grouping.NeighboursOn(corridors).ToHashSet();
        foreach (var approach in traffic.Approaches)
        {
            bool IsOnCorridor(Feed feed) =>
                pairs.Contains((feed.Signal, approach.Signal)) || pairs.Contains((approach.Signal, feed.Signal));
            approach.Weight = approach.Feeds.Any(IsOnCorridor) ? CorridorWeight : 1;
        }
    }

    private bool IsLarge => limits.Length > LargeNetwork;

    /// <summary>The whole network on each cycle that is worth a try, shortest first.</summary>
    private CycleOption[] Options => field ??= Scan();

    /// <summary>The best timings that it finds.</summary>
    public Proposal Best()
    {
        var grouped = Refine(Grouping.Choose(Options, corridors));
        return IsLarge ? grouped : CommonCycles(count: 2, apartSeconds: 1).Prepend(grouped).MinBy(proposal => proposal.Cost)!;
    }

    /// <summary>The best timings with one cycle for all signals, each with another cycle, best first.</summary>
    public IEnumerable<Proposal> CommonCycles(int count, int apartSeconds)
    {
        List<CycleOption> taken = [];
        foreach (var option in Options.Where(KeepsCorridors).OrderBy(option => option.Cost))
        {
            if (taken.Count < count && taken.TrueForAll(other => Math.Abs(other.PeriodSeconds - option.PeriodSeconds) >= apartSeconds))
            {
                taken.Add(option);
                yield return Refine(option.Settings);
            }
        }
    }

    /// <summary>The best timings with the groups of some others, but each period some seconds longer or shorter.</summary>
    public Proposal Stretch(IReadOnlyList<CycleSetting> settings, int seconds)
    {
        CycleSetting Stretched(CycleSetting setting, SignalLimits limit)
        {
            var cycles = setting.PeriodSeconds / setting.CycleSeconds;
            var nearest = Nearest(limit, (setting.PeriodSeconds + seconds) / cycles, setting);
            return limit.IsFree ? nearest with { PeriodSeconds = cycles * nearest.CycleSeconds } : setting;
        }

        var stretched = settings.Zip(limits, Stretched).ToArray();
        bool SharesPeriod(IReadOnlyList<CycleSetting> all, (int First, int Second) pair) =>
            all[pair.First].PeriodSeconds == all[pair.Second].PeriodSeconds;
        return Grouping.NeighboursOn(corridors).All(pair => SharesPeriod(stretched, pair) || !SharesPeriod(settings, pair))
            ? Refine(stretched)
            : Polish(settings);
    }

    /// <summary>The best timings that small steps reach from some others, with the same cycles.</summary>
    public Proposal Polish(IEnumerable<CycleSetting> settings, bool movesOffsets = true) =>
        Polish(new CycleModel(traffic, settings), movesOffsets);

    private Proposal Polish(CycleModel model, bool movesOffsets = true)
    {
        cancellation.ThrowIfCancellationRequested();
        new HillClimb(model, limits).Polish(rounds: IsLarge ? 1 : 4, movesOffsets);
        return new Proposal(model.Settings, model.Cost);
    }

    /// <summary>Offsets and splits shape each other's platoons, so it takes them in turns.</summary>
    private Proposal Refine(CycleSetting[] settings)
    {
        Proposal? best = null;
        var model = new CycleModel(traffic, settings, isolated: true);
        for (var round = 0; round < (IsLarge ? 1 : 3); round++)
        {
            model = new CycleModel(traffic, new OffsetSearch(model, limits).Run());
            var proposal = Polish(model);
            best = proposal.Cost < (best?.Cost ?? double.PositiveInfinity) ? proposal : best;
        }

        return best!;
    }

    private bool KeepsCorridors(CycleOption option) => corridors.SelectMany(corridor => corridor)
        .All(signal => option.IsJoinedBy(signal) || !limits[signal].IsFree);

    private CycleOption[] Scan()
    {
        var periods = Periods();
        Dictionary<int, CycleSetting[]> splits = [];
        CycleSetting[] last = [.. limits.Select(limit => CycleSetting.Of(limit.Signal.Timing, limit.Signal.CycleSeconds))];
        Dictionary<int, double[]> aloneCosts = [];
        List<CycleOption> options = [];
        foreach (var period in periods)
        {
            cancellation.ThrowIfCancellationRequested();
            var model = new CycleModel(traffic, limits.Select((limit, signal) => Nearest(limit, period, last[signal])), isolated: true);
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
        return [.. regular.Union(limits.Where(limit => !limit.IsFree).Select(limit => limit.Signal.CycleSeconds)).Order()];
    }

    /// <summary>2 s up to a cycle of 60 s, 4 s up to 120 s and so on, so that the half of each cycle tried is tried too.</summary>
    private static int StepAt(int cycleSeconds) =>
        cycleSeconds <= FineStepsUpToSeconds ? FineStepSeconds : 2 * StepAt((cycleSeconds + 1) / 2);

    /// <summary>
    /// A signal on the cycle that it can run that is nearest to a period, with greens in the proportions of some others.
    /// </summary>
    private static CycleSetting Nearest(SignalLimits limit, int period, CycleSetting like)
    {
        if (!limit.IsFree)
        {
            return CycleSetting.Of(limit.Signal.Timing, 2 * limit.Signal.CycleSeconds == period ? period : limit.Signal.CycleSeconds);
        }

        var cycle = Math.Clamp(period, limit.Cycles.ShortestSeconds, limit.Cycles.LongestSeconds);
        return new CycleSetting(cycle, cycle, 0, limit.GreensFor(cycle, like.GreenSeconds));
    }
}
