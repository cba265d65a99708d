using StackExchange.Redis;

namespace TrafficPlatform.Platform.Tests;

internal static class StoreDump
{
    /// <summary>Keys that describe the replicas and the moment, and are no part of anyone's work.</summary>
    private static readonly string[] Passing =
        [":replicas", ":tickets", ":solves:", ":data-protection", ":signed-out:", ":closed-session:"];

    /// <summary>A line for each value of each key, sorted.</summary>
    public static async Task<List<string>> ReadAsync(IDatabase database)
    {
        List<string> lines = [];
        await foreach (var key in database.Multiplexer.GetServers()[0].KeysAsync().Where(key => !Passing.Any(key.ToString().Contains)))
        {
            var values = await database.KeyTypeAsync(key) switch
            {
                RedisType.Hash => (await database.HashGetAllAsync(key)).Select(field => $"{field.Name} {Digest(field.Value)}"),
                RedisType.SortedSet => (await database.SortedSetRangeByRankWithScoresAsync(key)).Select(member => $"{member}"),
                _ => [Digest(await database.StringGetAsync(key))],
            };
            lines.AddRange(values.Select(value => $"{key} {value}"));
        }

        return [.. lines.Distinct().Order()];
    }

    public static string Digest(byte[] value) => Convert.ToHexString(System.Security.Cryptography.SHA256.HashData(value));
}
