using System.IO.Compression;
using System.Text.Json;
using System.Text.RegularExpressions;
using StackExchange.Redis;

namespace TrafficPlatform.Compatibility.Tests;

/// <summary>Every kind of key in a store and every field of its values, those that the API never shows included.</summary>
internal static partial class StoreLayout
{
    public static async Task<string[]> ReadAsync(Redis redis)
    {
        await using var connection = await redis.ConnectAsync();
        var lines = new SortedSet<string>(StringComparer.Ordinal);
        await foreach (var key in connection.GetServers().Single().KeysAsync())
        {
            lines.UnionWith(await DescribeAsync(connection.GetDatabase(), key));
        }

        return [.. lines];
    }

    private static async Task<IEnumerable<string>> DescribeAsync(IDatabase database, RedisKey key)
    {
        var (name, type) = (Ids().Replace(key, "{id}"), await database.KeyTypeAsync(key));
        var fields = type switch
        {
            RedisType.Hash => (await database.HashGetAllAsync(key)).SelectMany(entry => Fields(entry.Value, $"{name} {FieldName(entry)}")),
            RedisType.List => (await database.ListRangeAsync(key)).SelectMany(item => Fields(item, $"{name} []")),
            RedisType.String => Fields(await database.StringGetAsync(key), $"{name} value"),
            _ => [],
        };
        return fields.Append($"{name} is a {type}");
    }

    /// <summary>A field of a hash is either a word, or an id of some kind: a cycle, an upload, a replica.</summary>
    private static string FieldName(HashEntry entry) => entry.Name.ToString().All(char.IsLetter) ? entry.Name.ToString() : "{id}";

    private static IEnumerable<string> Fields(RedisValue value, string path) =>
        Unpack(value) is JsonObject document ? Superset.Fields(document, path) : [$"{path}: plain"];

    /// <returns>Null unless the value is Brotli-compressed JSON.</returns>
    private static JsonNode Unpack(RedisValue value)
    {
        try
        {
            using var text = new BrotliStream(new MemoryStream(value), CompressionMode.Decompress);
            return JsonNode.Parse(text);
        }
        catch (Exception error) when (error is InvalidOperationException or InvalidDataException or JsonException)
        {
            return null;
        }
    }

    [GeneratedRegex("[0-9a-f]{16,}")]
    private static partial Regex Ids();
}
