using System.Runtime.InteropServices;
using TrafficPlatform.Model;

namespace TrafficPlatform.Field;

/// <summary>
/// A <see cref="SignalEvent"/> without its signal, in eight bytes, since a city logs tens of millions a day. Its bits sort by time, then
/// by code and then by parameter, so a green begins before a detector that comes on at the same time.
/// </summary>
internal readonly record struct LoggedEvent(ulong Bits)
{
    public const int MostCode = (1 << CodeBits) - 1, MostParameter = (1 << ParameterBits) - 1;

    /// <summary>It lies in the year 2109.</summary>
    public const long LatestTime = (1L << (64 - CodeBits - ParameterBits)) - 1;

    private const int CodeBits = 8, ParameterBits = 14;

    public LoggedEvent(long time, EventCode code, int parameter)
        : this(((ulong)time << (CodeBits + ParameterBits)) | ((ulong)code << ParameterBits) | (uint)parameter)
    {
    }

    /// <summary>As <see cref="LogTime"/> counts it.</summary>
    public long Time => (long)(Bits >> (CodeBits + ParameterBits));

    public EventCode Code => (EventCode)((Bits >> ParameterBits) & MostCode);

    public int Parameter => (int)(Bits & MostParameter);

    /// <summary>Sorts events in place, and keeps one of each.</summary>
    public static Span<LoggedEvent> SortDistinct(Span<LoggedEvent> events)
    {
        var bits = MemoryMarshal.Cast<LoggedEvent, ulong>(events);
        if (!TrySortNearlySorted(bits))
        {
            bits.Sort();
        }

        var kept = Math.Min(1, bits.Length);
        foreach (var each in bits[kept..])
        {
            if (each != bits[kept - 1])
            {
                bits[kept++] = each;
            }
        }

        return events[..kept];
    }

    /// <summary>In most logs only events that share a time are out of order, and then inserting each is ten times as quick.</summary>
    /// <returns>False if it gave up, since they are far from their places.</returns>
    private static bool TrySortNearlySorted(Span<ulong> bits)
    {
        const int MostMovesPerEvent = 8;
        var movesLeft = (long)MostMovesPerEvent * bits.Length;
        for (var next = 1; next < bits.Length && movesLeft >= 0; next++)
        {
            var (moved, place) = (bits[next], next);
            for (; place > 0 && bits[place - 1] > moved; place--, movesLeft--)
            {
                bits[place] = bits[place - 1];
            }

            bits[place] = moved;
        }

        return movesLeft >= 0;
    }
}
