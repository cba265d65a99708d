using System.Globalization;
using StackExchange.Redis;
using TrafficPlatform.Model;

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

    public static void AddBasis(Writes writes, string id, int cycle, ShadowBasis basis) =>
        writes.Add("HSET", Keys.ShadowBases(id), Field(cycle, ""), Packed.Pack(basis));

    public Task<bool> HasAsync(string id, int cycle, string solver) => database.HashExistsAsync(Keys.Shadows(id), Field(cycle, solver));

    /// <summary>With their scores. The running cycle has none yet, and nor has a run of release 0.1.0.</summary>
    public async Task<Page<ShadowResult>> ReadScoredAsync(string id, Network? network, int offset, int limit)
    {
        var page = await ReadAsync(id, offset, limit);
        int[] cycles = [.. page.Items.Select(result => result.Cycle).Distinct()];
        var stored = cycles.Length == 0
            ? []
            : await database.HashGetAsync(Keys.ShadowBases(id), [.. cycles.Select(cycle => (RedisValue)Field(cycle, ""))]);
        var bases = cycles.Zip(stored).ToDictionary(pair => pair.First, pair => pair.Second.Unpack<ShadowBasis>());
        return page.Map(result => network is not null && bases[result.Cycle] is { } basis ? basis.Score(network, result) : result);
    }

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
            foreach (var key in new[] { Keys.Shadows(session.Id), Keys.ShadowBases(session.Id) })
            {
                RedisValue[] older = [.. (await database.HashKeysAsync(key)).Where(field => string.CompareOrdinal(field, oldest) < 0)];
                await (older.Length == 0 ? Task.CompletedTask : database.HashDeleteAsync(key, older));
            }
        }
    }

    /// <summary>Padded, so that fields sort by cycle.</summary>
    private static string Field(int cycle, string solver) => string.Create(CultureInfo.InvariantCulture, $"{cycle:D10}:{solver}");
}
