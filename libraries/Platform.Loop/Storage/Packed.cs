using System.IO.Compression;
using System.Text.Json;
using StackExchange.Redis;
using TrafficPlatform.Model;

namespace TrafficPlatform.Platform;

/// <summary>Stored values are Brotli-compressed JSON: the store holds them in memory, and cycle records shrink several times.</summary>
internal static class Packed
{
    public static byte[] Pack<T>(T value)
    {
        using var buffer = new MemoryStream();
        using (var brotli = new BrotliStream(buffer, CompressionLevel.Fastest))
        {
            brotli.Write(JsonSerializer.SerializeToUtf8Bytes(value, TrafficJson.Compact));
        }

        return buffer.ToArray();
    }

    public static T? Unpack<T>(this RedisValue value)
        where T : class
    {
        if (value.IsNull)
        {
            return null;
        }

        using var brotli = new BrotliStream(new MemoryStream((byte[])value!), CompressionMode.Decompress);
        return JsonSerializer.Deserialize<T>(brotli, TrafficJson.Compact);
    }

    public static List<T> UnpackAll<T>(this IEnumerable<RedisValue> values)
        where T : class => [.. values.Select(Unpack<T>).OfType<T>()];
}
