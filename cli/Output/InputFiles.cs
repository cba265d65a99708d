using TrafficPlatform.Model;

namespace TrafficPlatform.Cli;

/// <summary>The files that a command reads, which it must never write over.</summary>
internal sealed class InputFiles(IEnumerable<string?> paths)
{
    private static readonly StringComparer SameName =
        OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;

    private readonly HashSet<string> files = new(paths.Where(File.Exists).Select(path => Resolve(path!)), SameName);

    public static InputFiles None { get; } = new([]);

    /// <exception cref="InputException">One of the paths is an input.</exception>
    public void Protect(params IEnumerable<string> outputs)
    {
        if (outputs.FirstOrDefault(path => File.Exists(path) && files.Contains(Resolve(path))) is { } clash)
        {
            throw new InputException([new(clash, null, "This command reads this file, so it will not replace it. Choose another --out.")]);
        }
    }

    /// <summary>The full path with every symbolic link followed.</summary>
    private static string Resolve(string path)
    {
        path = Path.GetFullPath(path);
        if (Path.GetDirectoryName(path) is not { } folder)
        {
            return path;
        }

        var entry = new FileInfo(Path.Combine(Resolve(folder), Path.GetFileName(path)));
        return entry.LinkTarget is null ? entry.FullName : Resolve(entry.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
    }
}
