using StackExchange.Redis;

namespace TrafficPlatform.Platform;

/// <summary>An index is a sorted set of ids, scored by a time.</summary>
internal static class Indexes
{
    /// <summary>Microseconds since 1970, which a double holds exactly.</summary>
    public static long Score(DateTimeOffset time) => (time - DateTimeOffset.UnixEpoch).Ticks / TimeSpan.TicksPerMicrosecond;

    public static async Task<List<string>> AllAsync(IDatabase database, RedisKey index) =>
        Ids(await database.SortedSetRangeByRankAsync(index));

    public static async Task<List<string>> UpToAsync(IDatabase database, RedisKey index, DateTimeOffset time, int most = int.MaxValue) =>
        Ids(await database.SortedSetRangeByScoreAsync(index, stop: Score(time), take: most));

    /// <param name="find">Reads the document of an id. One that was deleted meanwhile is left out.</param>
    public static async Task<Page<T>> PageAsync<T>(
        IDatabase database, RedisKey index, int offset, int limit, Order order, Func<string, Task<T?>> find)
    {
        Paging.Check(offset, limit);
        var ids = Ids(await database.SortedSetRangeByRankAsync(index, offset, Math.Min(int.MaxValue, (long)offset + limit - 1), order));
        var total = (int)await database.SortedSetLengthAsync(index);
        return new([.. (await Task.WhenAll(ids.Select(find))).OfType<T>()], total, offset, limit);
    }

    private static List<string> Ids(RedisValue[] members) => [.. members.Select(member => member.ToString())];
}
