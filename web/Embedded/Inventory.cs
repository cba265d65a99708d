using System.Security.Cryptography;
using System.Text.Json;
using TrafficPlatform.Model;

namespace TrafficPlatform.Web.Embedded;

/// <summary>
/// What the store's files held when they were last looked at. Garnet takes a file that was cut short for one that ends there, so
/// only a record that is kept apart from them can tell that something is gone.
/// </summary>
/// <param name="LogPosition">See <see cref="GarnetHost.LogPosition"/>.</param>
/// <param name="Files">By path. It is empty while Garnet may be deleting some.</param>
internal sealed record Inventory(int Version, long LogPosition, IReadOnlyDictionary<string, Inventory.Stock> Files)
{
    public const string FileName = "inventory.json";

    private const int CurrentVersion = 1;

    /// <summary>Garnet replaces the files in this folder as it runs.</summary>
    private const string CommitFolder = "log-commits";

    /// <summary>For the time in which files may be deleted or rewritten.</summary>
    public static Inventory Changing(long logPosition) => new(CurrentVersion, logPosition, new Dictionary<string, Stock>());

    /// <summary>While the store runs its files only grow, so each has to be at least as long after a crash.</summary>
    public static Inventory Running(string folder, long logPosition) => new(
        CurrentVersion,
        logPosition,
        FilesIn(folder)
            .Where(file => file.Directory!.Name != CommitFolder)
            .ToDictionary(file => PathOf(folder, file), file => new Stock(file.Length, null)));

    /// <summary>Once it has stopped, every byte has to stay as it is.</summary>
    public static Inventory Stopped(string folder, long logPosition) => new(
        CurrentVersion,
        logPosition,
        FilesIn(folder).ToDictionary(file => PathOf(folder, file), file => new Stock(file.Length, Digest(file))));

    public static IEnumerable<FileInfo> FilesIn(string folder) =>
        new DirectoryInfo(folder).EnumerateFiles("*", SearchOption.AllDirectories);

    /// <returns>Null if there is none.</returns>
    /// <exception cref="InvalidDataException">It cannot be read.</exception>
    /// <exception cref="InputException">A later release wrote it.</exception>
    public static Inventory? Load(string path)
    {
        try
        {
            return !File.Exists(path) ? null : JsonSerializer.Deserialize<Inventory>(File.ReadAllBytes(path), TrafficJson.Compact) switch
            {
                { Version: CurrentVersion, Files: not null } inventory => inventory,
                { Version: > CurrentVersion } => throw new InputException($"{path}: A later release wrote this store. Use that one."),
                _ => throw new JsonException(),
            };
        }
        catch (JsonException)
        {
            throw new InvalidDataException($"{FileName} cannot be read.");
        }
    }

    /// <summary>A crash leaves either the old one or this.</summary>
    public void Save(string path)
    {
        var unfinished = $"{path}.new";
        using (var file = File.Create(unfinished))
        {
            JsonSerializer.Serialize(file, this, TrafficJson.Compact);
            file.Flush(flushToDisk: true);
        }

        File.Move(unfinished, path, overwrite: true);
    }

    /// <summary>Only reads.</summary>
    /// <exception cref="InvalidDataException">A file is missing, shorter or changed.</exception>
    public void Verify(string folder)
    {
        foreach (var (path, stock) in Files)
        {
            var file = new FileInfo(Path.Combine(folder, path));
            var damage = !file.Exists ? "is missing"
                : file.Length < stock.Bytes ? $"has {file.Length} bytes, and had {stock.Bytes}"
                : stock.Sha256 is not null && stock.Sha256 != Digest(file) ? "has changed since the store stopped"
                : null;
            if (damage is not null)
            {
                throw new InvalidDataException($"{path} {damage}.");
            }
        }
    }

    private static string PathOf(string folder, FileInfo file) => Path.GetRelativePath(folder, file.FullName).Replace('\\', '/');

    private static string Digest(FileInfo file)
    {
        using var content = file.OpenRead();
        return Convert.ToHexStringLower(SHA256.HashData(content));
    }

    internal sealed record Stock(long Bytes, string? Sha256);
}
