using System.IO.Compression;
using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Field;

/// <summary>A file of a log, wherever it lies.</summary>
/// <param name="Name">What messages call it.</param>
/// <param name="Open">Gives its content from the start, each time anew.</param>
internal sealed record LogFile(string Name, Func<Stream> Open)
{
    /// <summary>Whether it merely lay in a folder or a zip, and so need not be a log.</summary>
    public bool WasFound { get; init; }

    public bool IsGunzipped { get; private init; }

    public static LogFile Of(string name, byte[] content) => new(name, () => new MemoryStream(content, writable: false));

    /// <summary>The file at a path, or all those under a folder.</summary>
    /// <exception cref="Model.InputException">There is nothing at the path.</exception>
    public static IEnumerable<LogFile> At(string path) =>
        Directory.Exists(path)
            ? InOrder(Directory.EnumerateFiles(path, "*", new EnumerationOptions { RecurseSubdirectories = true })
                .Select(file => new LogFile(file, () => File.OpenRead(file))))
        : File.Exists(path) ? [new LogFile(path, () => File.OpenRead(path))]
        : throw TextFile.Refuse(path, "There is no such file or folder.");

    /// <summary>The files of this zip, without those that macOS adds.</summary>
    public IEnumerable<LogFile> In(ZipArchive zip) => InOrder(
        from entry in zip.Entries
        where entry.Name is not ("" or ['.', ..])
        select new LogFile($"{Name}/{entry.FullName}", entry.Open));

    public LogFile Gunzipped() => this with { Open = () => new GZipStream(Open(), CompressionMode.Decompress), IsGunzipped = true };

    /// <summary>Its first bytes, which tell its kind.</summary>
    public byte[] Head(int mostBytes)
    {
        using var content = Open();
        var head = new byte[mostBytes];
        return head[..content.ReadAtLeast(head, mostBytes, throwOnEndOfStream: false)];
    }

    private static IEnumerable<LogFile> InOrder(IEnumerable<LogFile> files) =>
        files.OrderBy(file => file.Name, StringComparer.Ordinal).Select(file => file with { WasFound = true });
}
