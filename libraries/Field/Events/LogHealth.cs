namespace TrafficPlatform.Field;

/// <summary>What was wrong with one signal's log.</summary>
internal sealed class LogHealth
{
    /// <summary>Those that the measures use, without duplicates.</summary>
    public int Events { get; set; }

    /// <summary>Rows that are earlier than the row before them.</summary>
    public int OutOfOrder { get; set; }

    public int Duplicates { get; set; }

    public int LostDetectorEvents { get; set; }

    /// <summary>How often the controller says that its clock was corrected by a second or more.</summary>
    public int ClockCorrections { get; set; }

    /// <summary>The unbroken parts of the log, each from its first event to its last.</summary>
    public List<Stretch> Covered { get; } = [];

    public List<Stretch> Gaps { get; } = [];

    /// <summary>Times that the log goes through twice, since the clock was set back.</summary>
    public List<Stretch> Repeated { get; } = [];

    public Stretch Whole => new(Covered.Min(part => part.From), Covered.Max(part => part.To));

    /// <summary>The bins that hold any of the log, in order, each with how much of it. Ask only once the log is complete.</summary>
    public IReadOnlyList<(long Start, long Covered)> Bins => field ??=
    [
        .. from part in Covered
           from start in Enumerable.Sequence(LogTime.BinOf(part.From), LogTime.BinOf(part.To), LogTime.Bin)
           group part.Overlap(new(start, start + LogTime.Bin)) by start into bin
           orderby bin.Key
           select (bin.Key, bin.Sum()),
    ];

    /// <summary>From the first event of any of some signals to the last.</summary>
    public static Stretch Together(IEnumerable<LogHealth> signals) =>
        new(signals.Min(signal => signal.Whole.From), signals.Max(signal => signal.Whole.To));
}
