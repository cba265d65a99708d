namespace TrafficPlatform.Field;

/// <summary>Some detectors taken as one, which is on while any of them is. It holds one timeline, and is asked in order of time.</summary>
internal sealed class Zone(IReadOnlyList<DetectorHistory> detectors)
{
    /// <summary>By detector, its first actuation that ends after the time that was last asked for.</summary>
    private readonly int[] next = new int[detectors.Count];

    /// <summary>The first event of any of them. Null if they had none.</summary>
    public long? KnownFrom { get; } = detectors.Min(detector => detector.KnownFrom);

    /// <summary>For how much of a stretch it was on.</summary>
    public long Within(Stretch stretch)
    {
        var sum = 0L;
        for (var time = stretch.From; FirstEndingAfter(time) is { } on && on.From < stretch.To && time < stretch.To;)
        {
            sum += on.Overlap(stretch with { From = time });
            time = Math.Min(on.To, stretch.To);
        }

        return sum;
    }

    /// <summary>When it last went off before a time. Null if it was on then, or had never been.</summary>
    public long? ClearSince(long time) => FirstEndingAfter(time)?.From < time
        ? null
        : detectors.Select((detector, place) => next[place] > 0 ? detector.Occupied![next[place] - 1].To : (long?)null).Max();

    /// <summary>Of the actuations that end after a time, the one that starts first.</summary>
    private Stretch? FirstEndingAfter(long time)
    {
        Stretch? first = null;
        for (var detector = 0; detector < next.Length; detector++)
        {
            var occupied = detectors[detector].Occupied!;
            while (next[detector] < occupied.Count && occupied[next[detector]].To <= time)
            {
                next[detector]++;
            }

            if (next[detector] < occupied.Count && !(first?.From <= occupied[next[detector]].From))
            {
                first = occupied[next[detector]];
            }
        }

        return first;
    }
}
