using System.Globalization;
using StackExchange.Redis;

namespace TrafficPlatform.Platform;

/// <summary>The results of a run's shadow solvers, one for each cycle and solver.</summary>
internal static class ShadowLog
{
    /// <summary>Padded, so that fields sort by cycle.</summary>
    public static string Field(int cycle, string solver) => string.Create(CultureInfo.InvariantCulture, $"{cycle:D10}:{solver}");

    public static async Task<Page<ShadowResult>> ReadAsync(IDatabase database, string id, int offset, int limit)
    {
        Paging.Check(offset, limit);
        var fields = await database.HashKeysAsync(Keys.Shadows(id));
        RedisValue[] wanted = [.. fields.OrderBy(field => field.ToString(), StringComparer.Ordinal).Skip(offset).Take(limit)];
        var stored = wanted.Length == 0 ? [] : await database.HashGetAsync(Keys.Shadows(id), wanted);
        return new(stored.UnpackAll<ShadowResult>(), fields.Length, offset, limit);
    }

    /// <summary>For a session, which has no end. It works once in every tenth of the cycles that it keeps.</summary>
    public static async Task TrimAsync(IDatabase database, RunInfo session, int keptCycles)
    {
        if (session.Cycles > keptCycles && session.Cycles % (keptCycles / 10) == 0)
        {
            var oldest = Field(session.Cycles - keptCycles, "");
            RedisValue[] older = [.. (await database.HashKeysAsync(Keys.Shadows(session.Id))).Where(field => string.CompareOrdinal(field, oldest) < 0)];
            await (older.Length == 0 ? Task.CompletedTask : database.HashDeleteAsync(Keys.Shadows(session.Id), older));
        }
    }
}
