using System.IO.Compression;
using System.Xml.Linq;

namespace TrafficPlatform.Sumo;

/// <summary>Makes the zip that <see cref="SumoArchive"/> takes.</summary>
public static class SumoPackage
{
    /// <summary>The same files always give the same zip, which a server then stores once.</summary>
    private static readonly DateTimeOffset EntryTime = new(2000, 1, 1, 0, 0, 0, TimeSpan.Zero);

    /// <summary>Packs a configuration and every file that it makes SUMO read, keeping their places relative to each other.</summary>
    /// <exception cref="Model.InputException">The configuration or its files have problems.</exception>
    public static void Pack(string configPath, Stream zip)
    {
        var config = SumoConfig.Read(configPath);
        string[] named = [.. config.TrafficFiles.SelectMany(option => option.Value).Where(File.Exists)];
        string[] files = [.. named.Union(SumoInputs.ReferredBy(named).Order(StringComparer.Ordinal))];
        var root = new FileInfo(config.Path).Directory!;
        while (root.Parent is not null && files.Any(file => Relative(root.FullName, file).StartsWith("../", StringComparison.Ordinal)))
        {
            root = root.Parent;
        }

        using var archive = new ZipArchive(zip, ZipArchiveMode.Create, leaveOpen: true);
        Stream Create(string path)
        {
            var entry = archive.CreateEntry(Relative(root.FullName, path));
            entry.LastWriteTime = EntryTime;
            return entry.Open();
        }

        using (var entry = Create(config.Path))
        {
            WithRelativePaths(config).Save(entry);
        }

        foreach (var file in files)
        {
            using var entry = Create(file);
            using var content = File.OpenRead(file);
            content.CopyTo(entry);
        }
    }

    /// <summary>A configuration often names its files by full paths, which mean nothing on a server.</summary>
    private static XElement WithRelativePaths(SumoConfig config)
    {
        var folder = Path.GetDirectoryName(config.Path)!;
        var files = config.TrafficFiles.Select(
            option => KeyValuePair.Create(option.Key, string.Join(',', option.Value.Select(file => Relative(folder, file)))));

        // The server never passes these on, but it says that it did not.
        var ignored = config.Ignored.Where(name => !name.Contains(':')).Select(name => KeyValuePair.Create(name, "ignored"));
        return SumoConfig.ToXml([.. files, .. config.Options, .. ignored]);
    }

    private static string Relative(string folder, string path) => Path.GetRelativePath(folder, path).Replace('\\', '/');
}
