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

    private CycleOption[] Options => field ??= new CycleScan(traffic, limits).Run(cancellation);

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
            var nearest = limit.Nearest((setting.PeriodSeconds + seconds) / cycles, setting);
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
}
