using StackExchange.Redis;

namespace TrafficPlatform.Platform;

/// <summary>Each solver's latest solves.</summary>
internal sealed class SolveLog(IConnectionMultiplexer redis)
{
    private const int KeptSolves = 1000;

    private readonly IDatabase database = redis.GetDatabase();

    public static Writes Add(Writes writes, string solver, SolveSample sample) =>
        writes.Add("LPUSH", Keys.Solves(solver), Packed.Pack(sample)).Add("LTRIM", Keys.Solves(solver), 0, KeptSolves - 1);

    /// <summary>The newest first.</summary>
    public async Task<List<SolveSample>> LatestAsync(string solver) =>
        (await database.ListRangeAsync(Keys.Solves(solver))).UnpackAll<SolveSample>();
}
