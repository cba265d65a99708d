using StackExchange.Redis;
using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Platform;

/// <summary>An uploaded event log, as lists show it.</summary>
/// <param name="From">Its first event, on the controllers' clock.</param>
/// <param name="Files">As they were uploaded.</param>
internal sealed record LogInfo(
    string Id, string Name, DateTimeOffset CreatedAt, DateTime From, DateTime To, long Events, int Signals,
    IReadOnlyList<LogFileInfo> Files)
{
    public const int CurrentVersion = 1;

    /// <summary>Of the form in which it is stored.</summary>
    public int Version { get; init; } = CurrentVersion;

    /// <summary>Whether 01/02/2024 is in February.</summary>
    public bool DayFirst { get; init; }
}

/// <param name="IsDetectors">Whether it was given as the detector table.</param>
internal sealed record LogFileInfo(string Name, int Bytes, bool IsDetectors);

/// <summary>Keeps a log as the files that were uploaded, so that any replica measures it alike.</summary>
internal sealed class LogStore(IConnectionMultiplexer redis, ChangeFeed changes)
{
    private const string InfoField = "info";

    /// <summary>Small enough that a large file does not hold up the cycles that share the connection.</summary>
    private const int PartBytes = 512 * 1024;

    private readonly IDatabase database = redis.GetDatabase();

    public Task<long> CountAsync() => database.SortedSetLengthAsync(Keys.Logs);

    /// <summary>The newest first.</summary>
    public Task<Page<LogInfo>> ListAsync(int offset, int limit) =>
        Indexes.PageAsync(database, Keys.Logs, offset, limit, Order.Descending, FindAsync);

    public async Task<LogInfo?> FindAsync(string id) =>
        Keys.IsName(id) ? (await database.HashGetAsync(Keys.Log(id), InfoField)).Unpack<LogInfo>() : null;

    /// <param name="contents">One for each of its files.</param>
    public async Task SaveAsync(LogInfo log, IReadOnlyList<byte[]> contents)
    {
        var parts = contents.SelectMany((content, file) => content.Chunk(PartBytes).Select((part, place) => (Field(file, place), part)));
        KeyContent data = new(Keys.Log(log.Id).ToString()) { Fields = parts.Append((InfoField, Packed.Pack(log))).ToDictionary() };
        KeyContent listing = new(Keys.Logs.ToString()) { Scores = new() { [log.Id] = Indexes.Score(log.CreatedAt) } };
        await new StoredItems(redis).WriteAsync(new StoredItem(ItemKind.Log, log.Id, [data], [listing]));
        changes.Announce(log.Id, Change.Control);
    }

    /// <exception cref="PlatformException">It has been deleted meanwhile, or a later release stored it.</exception>
    public async Task<List<byte[]>> ContentsAsync(LogInfo log)
    {
        if (log.Version > LogInfo.CurrentVersion)
        {
            throw new PlatformException(Refusal.Conflict, $"A later release stored the log {Spelling.Quote(log.Name)}. Use that release.");
        }

        List<byte[]> contents = [.. log.Files.Select(file => new byte[file.Bytes])];
        foreach (var (file, content) in contents.Index())
        {
            for (var start = 0; start < content.Length; start += PartBytes)
            {
                var part = (byte[]?)await database.HashGetAsync(Keys.Log(log.Id), Field(file, start / PartBytes));
                (part ?? throw PlatformException.NotFound("log", log.Id)).CopyTo(content, start);
            }
        }

        return contents;
    }

    public async Task DeleteAsync(string id)
    {
        await Writes.Deleting(id, [Keys.Log(id)], [Keys.Logs]).CommitAsync(database);
        changes.Announce(id, Change.Control);
    }

    private static string Field(int file, int part) => FormattableString.Invariant($"file:{file}:{part}");
}
