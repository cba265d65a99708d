using System.IO.Compression;

namespace TrafficPlatform.Sumo;

/// <summary>Makes the zip that <see cref="SumoArchive"/> takes.</summary>
public static class SumoPackage
{
    /// <summary>Packs a configuration and the input files that it names, keeping their places relative to each other.</summary>
    /// <exception cref="Model.InputException">The configuration has problems.</exception>
    public static void Pack(string configPath, Stream zip)
    {
        var config = SumoConfig.Read(configPath);
        string[] files = [.. config.Files.Values.SelectMany(paths => paths).Where(File.Exists).Prepend(config.Path).Distinct()];
        var root = new FileInfo(config.Path).Directory!;
        while (root.Parent is not null && files.Any(file => Path.GetRelativePath(root.FullName, file).StartsWith($"..{Path.DirectorySeparatorChar}", StringComparison.Ordinal)))
        {
            root = root.Parent;
        }

        using var archive = new ZipArchive(zip, ZipArchiveMode.Create, leaveOpen: true);
        foreach (var file in files)
        {
            archive.CreateEntryFromFile(file, Path.GetRelativePath(root.FullName, file).Replace('\\', '/'));
        }
    }
}
