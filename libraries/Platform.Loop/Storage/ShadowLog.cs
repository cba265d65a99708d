using System.Globalization;
using StackExchange.Redis;

namespace TrafficPlatform.Platform;

/// <summary>The results of a run's shadow solvers, one for each cycle and solver.</summary>
internal sealed class ShadowLog(IConnectionMultiplexer redis, ChangeFeed changes)
{
    private readonly IDatabase database = redis.GetDatabase();

    /// <summary>Only a solver's first result for a cycle is kept, and counted among its solves.</summary>
    public async Task RecordAsync(string id, ShadowResult result, SolveSample sample)
    {
        var (key, field) = (Keys.Shadows(id), Field(result.Cycle, result.Solver));
        var writes = SolveLog.Add(new Writes(), result.Solver, sample).Add("HSET", key, field, Packed.Pack(result));
        if (!await writes.CommitIfAsync(database, key, field, ""))
        {
            return;
        }

        changes.Announce(id, Change.Progress);
        if (!await database.KeyExistsAsync(Keys.Run(id)))
        {
            // The run was deleted meanwhile, and nothing else would remove this.
            await database.KeyDeleteAsync(key);
        }
    }

    public Task<bool> HasAsync(string id, int cycle, string solver) => database.HashExistsAsync(Keys.Shadows(id), Field(cycle, solver));

    public async Task<Page<ShadowResult>> ReadAsync(string id, int offset, int limit)
    {
        Paging.Check(offset, limit);
        var fields = await database.HashKeysAsync(Keys.Shadows(id));
        RedisValue[] wanted = [.. fields.OrderBy(field => field.ToString(), StringComparer.Ordinal).Skip(offset).Take(limit)];
        var stored = wanted.Length == 0 ? [] : await database.HashGetAsync(Keys.Shadows(id), wanted);
        return new(stored.UnpackAll<ShadowResult>(), fields.Length, offset, limit);
    }

    /// <summary>For a session, which has no end. It works once in every tenth of the cycles that it keeps.</summary>
    public async Task TrimAsync(RunInfo session, int keptCycles)
    {
        if (session.Cycles > keptCycles && session.Cycles % (keptCycles / 10) == 0)
        {
            var oldest = Field(session.Cycles - keptCycles, "");
            RedisValue[] older = [.. (await database.HashKeysAsync(Keys.Shadows(session.Id))).Where(field => string.CompareOrdinal(field, oldest) < 0)];
            await (older.Length == 0 ? Task.CompletedTask : database.HashDeleteAsync(Keys.Shadows(session.Id), older));
        }
    }

    /// <summary>Padded, so that fields sort by cycle.</summary>
    private static string Field(int cycle, string solver) => string.Create(CultureInfo.InvariantCulture, $"{cycle:D10}:{solver}");
}
