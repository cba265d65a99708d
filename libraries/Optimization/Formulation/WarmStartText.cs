using System.Buffers.Binary;
using System.IO.Compression;

namespace TrafficPlatform.Optimization;

/// <summary>
/// A <see cref="WarmStart"/> as it travels: its highest price, and then a byte for each figure, deflated and in Base64.
/// Traffic changes more from one cycle to the next than this rounding does.
/// </summary>
internal static class WarmStartText
{
    private const int PriceLevels = 127;
    private const int ShareLevels = 15;

    /// <summary>Above any price that the settings' ranges can give.</summary>
    private const float HighestPrice = 1e15f;

    public static string Write(WarmStart start)
    {
        var highest = (float)Prices(start).SelectMany(prices => prices).Append(1).Max();
        var bytes = new byte[Length(start)];
        BinaryPrimitives.WriteSingleLittleEndian(bytes, highest);
        var next = sizeof(float);
        foreach (var (figures, scale, levels) in Parts(start, highest))
        {
            // Levels are spaced as squares, because most figures are small.
            foreach (var figure in figures)
            {
                bytes[next++] = (byte)Math.Round(levels * Math.Sqrt(figure / scale));
            }
        }

        using var packed = new MemoryStream();
        using (var deflater = new DeflateStream(packed, CompressionLevel.Optimal))
        {
            deflater.Write(bytes);
        }

        return Convert.ToBase64String(packed.ToArray());
    }

    /// <returns>Null if there is none, or if it is not one for this network and horizon, as another solver's would not be.</returns>
    public static WarmStart? Read(CycleProblem problem, string? text)
    {
        var start = new WarmStart(problem);
        if (text is null || Inflate(text, Length(start)) is not { } bytes
            || BinaryPrimitives.ReadSingleLittleEndian(bytes) is not (> 0 and <= HighestPrice and var highest))
        {
            return null;
        }

        var next = sizeof(float);
        foreach (var (figures, scale, levels) in Parts(start, highest))
        {
            for (var index = 0; index < figures.Length; index++)
            {
                var root = Math.Min(1, (double)bytes[next++] / levels);
                figures[index] = scale * root * root;
            }
        }

        return start;
    }

    private static IEnumerable<double[]> Prices(WarmStart start) => start.CapacityPrices.Concat(start.StoragePrices);

    private static IEnumerable<(double[] Figures, double Scale, int Levels)> Parts(WarmStart start, double highestPrice) =>
    [
        .. Prices(start).Select(prices => (prices, highestPrice, PriceLevels)),
        .. start.WaitingShares.Concat(start.TurnShares).Select(shares => (shares, 1.0, ShareLevels)),
    ];

    private static int Length(WarmStart start) => sizeof(float) + Parts(start, 1).Sum(part => part.Figures.Length);

    /// <returns>Null unless the text holds exactly that many bytes.</returns>
    private static byte[]? Inflate(string text, int length)
    {
        try
        {
            using var inflater = new DeflateStream(new MemoryStream(Convert.FromBase64String(text)), CompressionMode.Decompress);
            var bytes = new byte[length + 1];
            return inflater.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) == length ? bytes : null;
        }
        catch (Exception error) when (error is FormatException or InvalidDataException)
        {
            return null;
        }
    }
}
