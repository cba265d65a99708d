using TrafficPlatform.Model;

namespace TrafficPlatform.Field;

/// <summary>The times that a phase is set to, as far as its log shows them. One that it does not show is null.</summary>
internal sealed record PhaseTiming(
    int Phase, double? YellowSeconds, double? AllRedSeconds, double? MinGreenSeconds, double? PassageSeconds)
{
    /// <summary>A gap that ends fewer greens than this, or a smaller share of them, may do so by chance.</summary>
    private const int LeastGapOuts = 3;

    private const double LeastShare = 0.1;

    /// <summary>A longer gap is no passage time: the green was held by something else.</summary>
    private const long LongestPassage = 10 * LogTime.Second;

    /// <summary>Whether the controller logs no end of the minimum, so that the shortest green stands for it.</summary>
    public bool IsMinGreenUpperBound { get; init; }

    public static PhaseTiming Of(SignalHistory signal, PhaseHistory phase)
    {
        var greens = phase.Greens.FindAll(green => green.IsWhole);

        // Walks and added initial time lengthen some minimums, and pre-emption cuts a few short.
        var minimums = Tally(greens.Select(green => green.MinimumEnd - green.Start));
        var logged = minimums.Where(each => each.Count >= LeastShare * minimums.Sum(all => all.Count)).Min(each => (long?)each.Length)
            ?? Commonest(minimums);
        var minimum = logged ?? greens.Where(green => green.Cause == GreenEnd.GapOut).Min(green => (long?)green.Length);
        var step = signal.TimesInWholeSeconds ? LogTime.Second : LogTime.Tenth;
        var gaps = Tally(
            greens.Where(green => green.Length >= minimum + step && green.LastGap <= LongestPassage).Select(green => green.LastGap));
        return new(
            phase.Number,
            Seconds(Commonest(Tally(greens.Select(green => green.Red - green.Yellow)))),
            Seconds(Commonest(Tally(greens.Where(green => green.End >= green.Red).Select(green => green.End - green.Red)))),
            Seconds(minimum),
            Seconds(signal.TimesInWholeSeconds ? PassageBySecond(gaps) : Passage(gaps)))
        {
            IsMinGreenUpperBound = logged is null && minimum is not null,
        };
    }

    /// <summary>A green that its own detectors end does so just the passage time after they cleared. Other gaps are scattered.</summary>
    private static long? Passage(List<(long Length, int Count)> gaps) =>
        gaps.Exists(gap => gap.Count >= Math.Max(LeastGapOuts, LeastShare * gaps.Sum(all => all.Count))) ? Commonest(gaps) : null;

    /// <summary>One that decides once a second ends such greens up to a second late, so the shortest gap is the nearest.</summary>
    private static long? PassageBySecond(List<(long Length, int Count)> gaps) =>
        gaps is [var shortest, ..] && gaps.Where(gap => gap.Length < shortest.Length + LogTime.Second).Sum(gap => gap.Count) > 1
            ? shortest.Length
            : null;

    /// <summary>How often each length occurs, to a tenth of a second, from the shortest up.</summary>
    private static List<(long Length, int Count)> Tally(IEnumerable<long?> lengths) =>
    [
        .. lengths.Where(length => length is not null).CountBy(length => (length!.Value + (LogTime.Tenth / 2)) / LogTime.Tenth)
            .Select(tenths => (tenths.Key * LogTime.Tenth, tenths.Value)).Order(),
    ];

    private static long? Commonest(List<(long Length, int Count)> tally) =>
        tally.Count == 0 ? null : tally.MaxBy(each => each.Count).Length;

    private static double? Seconds(long? length) => length is { } known ? LogTime.Seconds(known) : null;
}
