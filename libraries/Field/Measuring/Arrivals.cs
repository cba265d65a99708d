using System.Runtime.InteropServices;

namespace TrafficPlatform.Field;

/// <summary>The times at which a phase's advance detectors came on.</summary>
internal sealed class Arrivals
{
    /// <summary>Between a logged start of green and its end. Yellow does not count.</summary>
    public List<long> OnGreen { get; } = [];

    /// <summary>Also those before the first green of a timeline.</summary>
    public List<long> Others { get; } = [];

    /// <summary>The bins that have any, in order.</summary>
    public IEnumerable<(long Start, int All, int OnGreen)> ByBin()
    {
        var (onGreen, others) = (Count(OnGreen), Count(Others));
        return from bin in onGreen.Keys.Union(others.Keys).Order()
               select (bin, onGreen.GetValueOrDefault(bin) + others.GetValueOrDefault(bin), onGreen.GetValueOrDefault(bin));
    }

    private static Dictionary<long, int> Count(List<long> times)
    {
        Dictionary<long, int> counts = [];
        for (var rest = CollectionsMarshal.AsSpan(times); !rest.IsEmpty;)
        {
            var bin = LogTime.BinOf(rest[0]);
            var inRow = rest.IndexOfAnyExceptInRange(bin, bin + LogTime.Bin - 1) is >= 0 and var other ? other : rest.Length;
            counts[bin] = counts.GetValueOrDefault(bin) + inRow;
            rest = rest[inRow..];
        }

        return counts;
    }
}
