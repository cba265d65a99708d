using System.Globalization;
using StackExchange.Redis;

namespace TrafficPlatform.Platform;

/// <summary>Refuses new work before Redis is full. No count of runs could, since their sizes differ a thousandfold.</summary>
internal sealed class StoreRoom(IConnectionMultiplexer redis)
{
    /// <summary>The rest of <c>maxmemory</c> is kept for the runs and the live sessions that were admitted.</summary>
    private const double AdmittedShare = 0.75;

    private const int Megabyte = 1024 * 1024;

    /// <param name="bytes">What is about to be stored, where that is known and large.</param>
    /// <exception cref="PlatformException">There is no room.</exception>
    public async Task EnsureAsync(long bytes = 0)
    {
        var memory = await MemoryAsync();
        var (used, most) = (Figure(memory, "used_memory"), Figure(memory, "maxmemory"));
        if (most > 0 && used + bytes > AdmittedShare * most)
        {
            throw new PlatformException(
                Refusal.Conflict,
                $"The store is too full for this: it holds {used / Megabyte} of {most / Megabyte} MB, and takes new work up to "
                + $"{AdmittedShare * most / Megabyte:0} MB. "
                + "Delete runs or uploads, set Traffic:RetentionDays, or raise Redis's maxmemory.");
        }
    }

    /// <returns>0 if the server gives no such figure, as the embedded store does not.</returns>
    private static long Figure(string[] lines, string name) =>
        Array.Find(lines, line => line.StartsWith($"{name}:", StringComparison.Ordinal)) is { } found
        && long.TryParse(found.AsSpan(name.Length + 1), CultureInfo.InvariantCulture, out var value)
            ? value
            : 0;

    private async Task<string[]> MemoryAsync()
    {
        try
        {
            return (await redis.GetDatabase().ExecuteAsync("INFO", "memory")).ToString().Split('\n', StringSplitOptions.TrimEntries);
        }
        catch (Exception error) when (error is RedisServerException or RedisCommandException)
        {
            // A hosted Redis may withhold the command.
            return [];
        }
    }
}
