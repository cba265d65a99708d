using System.IO.Compression;
using System.Runtime.InteropServices;

namespace TrafficPlatform.Timing;

/// <summary>Arrays of numbers as a short text, for a reader that knows their lengths.</summary>
internal static class PackedNumbers
{
    private const byte Version = 1;
    private const int Quality = 4;
    private const int WindowBits = 22;

    /// <summary>A time of day in seconds since 1970 would not fit a float, so the first array keeps its full precision.</summary>
    public static string Pack(double[][] parts)
    {
        var rest = parts.Skip(1).SelectMany(part => part).Select(value => (float)value).ToArray();
        byte[] plain = [Version, .. MemoryMarshal.AsBytes(parts[0].AsSpan()), .. MemoryMarshal.AsBytes(rest.AsSpan())];
        var packed = new byte[BrotliEncoder.GetMaxCompressedLength(plain.Length)];
        BrotliEncoder.TryCompress(plain, packed, out var length, Quality, WindowBits);
        return Convert.ToBase64String(packed, 0, length);
    }

    /// <summary>Fills the arrays, unless the text is of another version or layout.</summary>
    public static bool TryUnpack(string? text, double[][] parts)
    {
        var firstBytes = parts[0].Length * sizeof(double);
        var restBytes = parts.Skip(1).Sum(part => part.Length) * sizeof(float);
        var (packed, plain) = (new byte[text?.Length ?? 0], new byte[1 + firstBytes + restBytes]);
        if (text is null || !Convert.TryFromBase64String(text, packed, out var packedLength)
            || !BrotliDecoder.TryDecompress(packed.AsSpan(0, packedLength), plain, out var length)
            || length != plain.Length || plain[0] != Version)
        {
            return false;
        }

        MemoryMarshal.Cast<byte, double>(plain.AsSpan(1, firstBytes)).CopyTo(parts[0]);
        var rest = MemoryMarshal.Cast<byte, float>(plain.AsSpan(1 + firstBytes));
        var next = 0;
        foreach (var part in parts.Skip(1))
        {
            for (var index = 0; index < part.Length; index++)
            {
                part[index] = rest[next++];
            }
        }

        return true;
    }
}
