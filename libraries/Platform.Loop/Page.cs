using TrafficPlatform.Model;

namespace TrafficPlatform.Platform;

/// <param name="Total">How many there are on all pages together.</param>
public sealed record Page<T>(IReadOnlyList<T> Items, int Total, int Offset, int Limit);

public static class Paging
{
    public const int MaxLimit = 500;

    internal static Page<TShown> Map<T, TShown>(this Page<T> page, Func<T, TShown> show) =>
        new([.. page.Items.Select(show)], page.Total, page.Offset, page.Limit);

    internal static void Check(int offset, int limit)
    {
        if (offset < 0 || limit is < 1 or > MaxLimit)
        {
            throw new InputException($"The offset must be 0 or more, and the limit between 1 and {MaxLimit}.");
        }
    }
}
