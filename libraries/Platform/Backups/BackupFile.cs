using System.IO.Compression;
using System.Security.Cryptography;
using System.Text.Json;
using TrafficPlatform.Model;
using TrafficPlatform.ServiceDefaults;

namespace TrafficPlatform.Platform;

/// <summary>
/// A backup is a zip. <c>backup.json</c> gives the format's version and lists the items with their digests, and each item is a JSON
/// file of its own. A zip that was cut short has no directory, and so does not open.
/// </summary>
internal sealed class BackupFile : IDisposable
{
    private const int CurrentVersion = 1;
    private const string IndexName = "backup.json";

    private readonly string path;
    private readonly ZipArchive zip;
    private readonly List<Entry> entries;

    /// <summary>Opens a backup, and reads all of it to see that it is whole.</summary>
    /// <exception cref="InputException">It cannot be read, is damaged, or is of a later version.</exception>
    public BackupFile(string path)
    {
        this.path = path;
        try
        {
            zip = ZipFile.OpenRead(path);
            entries = ReadIndex();
            entries.ForEach(Verify);
        }
        catch (Exception error)
        {
            zip?.Dispose();
            throw error switch
            {
                InvalidDataException or JsonException => Problem(null, $"It is damaged, or is not a backup: {error.Message}"),
                IOException or UnauthorizedAccessException => Problem(null, error.Message),
                _ => error,
            };
        }
    }

    /// <summary>An item comes after those that it refers to.</summary>
    public IEnumerable<Entry> Entries => entries.OrderBy(entry => entry.Kind);

    /// <returns>What was written.</returns>
    public static async Task<List<Entry>> WriteAsync(Stream file, IAsyncEnumerable<StoredItem> items, CancellationToken cancellation)
    {
        List<Entry> written = [];
        await using var zip = new ZipArchive(file, ZipArchiveMode.Create, leaveOpen: true);
        await foreach (var item in items.WithCancellation(cancellation))
        {
            cancellation.ThrowIfCancellationRequested();
            var entry = new Entry(item.Kind, item.Id, "");
            written.Add(entry with { Sha256 = Write(zip, entry.FileName(), item) });
        }

        Write(zip, IndexName, new Index(CurrentVersion, DateTimeOffset.UtcNow, written));
        return written;
    }

    /// <exception cref="InputException">The item has keys that are not the platform's.</exception>
    public StoredItem Read(Entry entry)
    {
        using var content = Open(entry.FileName());
        var item = JsonSerializer.Deserialize<StoredItem>(content, TrafficJson.Compact)!;
        return item.Data.Concat(item.Listings).All(key => key.Key.StartsWith(StoreConnection.KeyPrefix, StringComparison.Ordinal))
            ? item
            : throw Problem(entry.FileName(), $"It has a key outside {StoreConnection.KeyPrefix}");
    }

    public void Dispose() => zip.Dispose();

    /// <returns>The digest of what was written.</returns>
    private static string Write<T>(ZipArchive zip, string name, T value)
    {
        using var digest = SHA256.Create();
        using (var content = new CryptoStream(zip.CreateEntry(name).Open(), digest, CryptoStreamMode.Write))
        {
            JsonSerializer.Serialize(content, value, TrafficJson.Compact);
        }

        return Convert.ToHexStringLower(digest.Hash!);
    }

    private List<Entry> ReadIndex()
    {
        using var content = Open(IndexName);
        var index = JsonSerializer.Deserialize<JsonElement>(content);
        if (index.ValueKind == JsonValueKind.Object
            && index.TryGetProperty("version", out var version)
            && $"{version}" != $"{CurrentVersion}")
        {
            throw Problem(IndexName, $"It has version {version}, and this release reads {CurrentVersion}. Use a later release.");
        }

        return index.Deserialize<Index>(TrafficJson.Compact)?.Items ?? throw new InvalidDataException($"{IndexName} lists no items.");
    }

    private void Verify(Entry entry)
    {
        using var content = Open(entry.FileName());
        if (Convert.ToHexStringLower(SHA256.HashData(content)) != entry.Sha256)
        {
            throw new InvalidDataException($"{entry.FileName()} does not match its digest.");
        }
    }

    private Stream Open(string name) => zip.GetEntry(name)?.Open() ?? throw new InvalidDataException($"It lacks {name}.");

    private InputException Problem(string? place, string message) => new([new InputProblem(path, place, message)]);

    internal sealed record Entry(ItemKind Kind, string Id, string Sha256)
    {
        public string FileName() => $"{Kind.ToString().ToLowerInvariant()}s/{Id}.json";
    }

    private sealed record Index(int Version, DateTimeOffset CreatedAt, List<Entry>? Items);
}
