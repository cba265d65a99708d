using StackExchange.Redis;

namespace TrafficPlatform.Platform;

/// <summary>Redis commands that take effect all together or not at all. This is the platform's only means of coordination.</summary>
internal sealed class Writes
{
    // Every key is declared, because Garnet locks only those.
    private const string Script = """
        if (redis.call('HGET', KEYS[1], ARGV[1]) or '') ~= ARGV[2] then return 0 end
        local spread = unpack or table.unpack
        local at = 3
        while at <= #ARGV do
          local count = tonumber(ARGV[at + 2])
          redis.call(ARGV[at], KEYS[tonumber(ARGV[at + 1])], spread(ARGV, at + 3, at + 2 + count))
          at = at + 3 + count
        end
        return 1
        """;

    private readonly List<(string Command, RedisKey Key, RedisValue[] Arguments)> commands = [];

    /// <summary>Deletes an item's own keys, and takes its id out of the sorted sets that list it.</summary>
    public static Writes Deleting(string id, RedisKey[] own, RedisKey[] indexes)
    {
        var writes = new Writes();
        Array.ForEach(own, key => writes.Add("DEL", key));
        Array.ForEach(indexes, index => writes.Add("ZREM", index, id));
        return writes;
    }

    public Writes Add(string command, RedisKey key, params RedisValue[] arguments)
    {
        commands.Add((command, key, arguments));
        return this;
    }

    /// <summary>A full Redis lets a script go on once it has begun with a deletion, so this is written even then.</summary>
    public Writes AddExpiring(RedisKey key, RedisValue value, TimeSpan lifetime) =>
        Add("DEL", key).Add("SETEX", key, (long)lifetime.TotalSeconds, value);

    public Task CommitAsync(IDatabase database) => CommitIfAsync(database, Keys.Uploads, "no such field", "");

    /// <summary>Applies the commands if a hash field has the expected value. An empty string expects it to be absent.</summary>
    public async Task<bool> CommitIfAsync(IDatabase database, RedisKey hash, RedisValue field, RedisValue expected)
    {
        List<RedisKey> keys = [.. commands.Select(command => command.Key).Prepend(hash).Distinct()];
        List<RedisValue> arguments = [field, expected];
        foreach (var (command, key, rest) in commands)
        {
            arguments.AddRange([command, keys.IndexOf(key) + 1, rest.Length, .. rest]);
        }

        return (int)await database.ScriptEvaluateAsync(Script, [.. keys], [.. arguments]) == 1;
    }
}
