using StackExchange.Redis;

namespace TrafficPlatform.Platform;

/// <summary>All or part of what a key holds, in a form that both Redis and the embedded store can take. One of the four is set.</summary>
internal sealed record KeyContent(string Key)
{
    public byte[]? Value { get; init; }

    public Dictionary<string, byte[]>? Fields { get; init; }

    /// <summary>The members of a sorted set.</summary>
    public Dictionary<string, double>? Scores { get; init; }

    public List<byte[]>? Items { get; init; }

    public static async Task<KeyContent?> ValueAsync(IDatabaseAsync database, RedisKey key) =>
        (byte[]?)await database.StringGetAsync(key) is { } value ? new(key.ToString()) { Value = value } : null;

    public static async Task<KeyContent?> HashAsync(IDatabaseAsync database, RedisKey key) =>
        await database.HashGetAllAsync(key) is [_, ..] fields
            ? new(key.ToString()) { Fields = fields.ToDictionary(field => field.Name.ToString(), field => (byte[])field.Value!) }
            : null;

    public static async Task<KeyContent?> FieldAsync(IDatabaseAsync database, RedisKey key, string field) =>
        (byte[]?)await database.HashGetAsync(key, field) is { } value ? new(key.ToString()) { Fields = new() { [field] = value } } : null;

    public static async Task<KeyContent?> MemberAsync(IDatabaseAsync database, RedisKey key, string member) =>
        await database.SortedSetScoreAsync(key, member) is { } score ? new(key.ToString()) { Scores = new() { [member] = score } } : null;

    /// <summary>Copies every key of a store that nobody is writing to into an empty one.</summary>
    public static async Task CopyAllAsync(IConnectionMultiplexer from, IConnectionMultiplexer to)
    {
        HashSet<RedisKey> keys = [.. await from.GetServers()[0].KeysAsync().ToListAsync()];
        foreach (var key in keys)
        {
            await ((await WholeAsync(from.GetDatabase(), key))?.WriteAsync(to.GetDatabase()) ?? Task.CompletedTask);
        }
    }

    /// <summary>A command for each field, since a whole run may be more than one command can carry.</summary>
    public async Task WriteAsync(IDatabase database)
    {
        const int CommandsAtOnce = 32;
        foreach (var commands in Commands().Chunk(CommandsAtOnce))
        {
            await Task.WhenAll(commands.Select(command => database.ExecuteAsync(command.Name, [(RedisKey)Key, .. command.Arguments])));
        }
    }

    public void AddTo(Writes writes)
    {
        foreach (var (name, arguments) in Commands())
        {
            writes.Add(name, Key, arguments);
        }
    }

    private static async Task<KeyContent?> WholeAsync(IDatabase database, RedisKey key) => await database.KeyTypeAsync(key) switch
    {
        RedisType.None => null,
        RedisType.String => await ValueAsync(database, key),
        RedisType.Hash => await HashAsync(database, key),
        RedisType.List => new(key.ToString()) { Items = [.. (await database.ListRangeAsync(key)).Select(item => (byte[])item!)] },
        RedisType.SortedSet => new(key.ToString())
        {
            Scores = (await database.SortedSetRangeByRankWithScoresAsync(key))
                .ToDictionary(member => member.Element.ToString(), member => member.Score),
        },
        var other => throw new NotSupportedException($"The key {key} is a {other}, which the platform never stores."),
    };

    private IEnumerable<(string Name, RedisValue[] Arguments)> Commands() =>
    [
        .. Value is null ? [] : new[] { Command("SET", Value) },
        .. Fields?.Select(field => Command("HSET", field.Key, field.Value)) ?? [],
        .. Scores?.Select(member => Command("ZADD", member.Value, member.Key)) ?? [],
        .. Items?.Select(item => Command("RPUSH", item)) ?? [],
    ];

    private static (string Name, RedisValue[] Arguments) Command(string name, params RedisValue[] arguments) => (name, arguments);
}
