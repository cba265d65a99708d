using StackExchange.Redis;
using TrafficPlatform.Model;

namespace TrafficPlatform.Platform;

/// <param name="Total">How many there are on all pages together.</param>
public sealed record Page<T>(IReadOnlyList<T> Items, int Total, int Offset, int Limit);

public static class Paging
{
    public const int MaxLimit = 500;

    internal static async Task<(RedisValue[] Ids, int Total)> ReadAsync(IDatabase database, RedisKey index, int offset, int limit, Order order)
    {
        Check(offset, limit);
        var ids = await database.SortedSetRangeByRankAsync(index, offset, Math.Min(int.MaxValue, (long)offset + limit - 1), order);
        return (ids, (int)await database.SortedSetLengthAsync(index));
    }

    internal static void Check(int offset, int limit)
    {
        if (offset < 0 || limit is < 1 or > MaxLimit)
        {
            throw new InputException($"The offset must be 0 or more, and the limit between 1 and {MaxLimit}.");
        }
    }
}
