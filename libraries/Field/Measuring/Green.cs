using TrafficPlatform.Model;

namespace TrafficPlatform.Field;

/// <summary>One green of a phase with its clearance. A time is null if its event is not in the log.</summary>
internal sealed class Green(long start)
{
    public long Start => start;

    public long? MinimumEnd { get; set; }

    public GreenEnd? Cause { get; set; }

    public long? Yellow { get; set; }

    public long? Red { get; set; }

    /// <summary>When its all-red is over.</summary>
    public long? End { get; set; }

    /// <summary>When the phase is next green. Null for the last green before a gap or the end.</summary>
    public long? Next { get; set; }

    /// <summary>Whether a second yellow or red came before the next green, which shows that an event was lost.</summary>
    public bool HasStrayEvents { get; set; }

    /// <summary>Of its presence detectors. Null if it has none, or they were not yet heard from.</summary>
    public Occupancy? Occupancy { get; set; }

    /// <summary>For a gap-out, how long the phase's detectors had been clear.</summary>
    public long? LastGap { get; set; }

    /// <summary>Whether it has one yellow and then one red, and so can be measured.</summary>
    public bool IsWhole => !HasStrayEvents && Start < Yellow && Yellow <= Red;

    /// <summary>Only of one that is whole.</summary>
    public long Length => Yellow!.Value - Start;

    /// <summary>Its green, yellow and all-red together.</summary>
    public long? Split => IsWhole ? End - Start : null;

    /// <summary>The share of their cycles that some greens take. Null if none is whole and has a successor.</summary>
    public static double? ShareOfTime(IEnumerable<Green> greens)
    {
        var (shown, cycles) = (0L, 0L);
        foreach (var green in greens)
        {
            (shown, cycles) =
                green is { IsWhole: true, Next: { } next } ? (shown + green.Length, cycles + next - green.Start) : (shown, cycles);
        }

        return cycles > 0 ? shown / (double)cycles : null;
    }
}
