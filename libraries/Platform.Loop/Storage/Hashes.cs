using StackExchange.Redis;

namespace TrafficPlatform.Platform;

/// <summary>Reads several fields of a hash as they stood at one moment.</summary>
internal static class Hashes
{
    public static async Task<(RedisValue, RedisValue)> FieldsAsync(this IDatabase database, RedisKey hash, string first, string second)
    {
        var values = await database.HashGetAsync(hash, [first, second]);
        return (values[0], values[1]);
    }

    public static async Task<(RedisValue, RedisValue, RedisValue)> FieldsAsync(
        this IDatabase database, RedisKey hash, string first, string second, string third)
    {
        var values = await database.HashGetAsync(hash, [first, second, third]);
        return (values[0], values[1], values[2]);
    }
}
