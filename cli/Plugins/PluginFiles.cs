using System.Text.RegularExpressions;

namespace TrafficPlatform.Cli;

/// <summary>The files that hold a plugin's code, as they were when it was started.</summary>
internal sealed partial class PluginFiles
{
    /// <summary>A command may also name a file that the plugin writes, which must not count as an edit.</summary>
    private static readonly string[] CodeExtensions = [".py", ".js", ".mjs", ".ts", ".dll", ".jar", ".jl", ".r", ".rb", ".lua", ".sh"];

    private readonly Dictionary<string, (DateTime Written, long Bytes)?> stamps;

    private PluginFiles(IEnumerable<string> paths) => stamps = paths.Distinct().ToDictionary(path => path, Stamp);

    /// <summary>The first that has changed, or null if none has.</summary>
    public string? Edited => stamps.Keys.FirstOrDefault(path => Stamp(path) != stamps[path]);

    /// <param name="announced">Those that the plugin names itself. The program and any script in its command are watched too.</param>
    public static PluginFiles Of(string command, IEnumerable<string>? announced)
    {
        var words = ShellWord().Matches(command).Select(word => word.Groups["word"].Value).ToList();
        var scripts = words.Where(word => CodeExtensions.Contains(Path.GetExtension(word), StringComparer.OrdinalIgnoreCase));
        return new(words.Take(1).Concat(scripts).Concat(announced ?? []).Where(File.Exists));
    }

    /// <summary>The same files, as they are at present.</summary>
    public PluginFiles Now() => new(stamps.Keys);

    private static (DateTime Written, long Bytes)? Stamp(string path) =>
        new FileInfo(path) is { Exists: true } file ? (file.LastWriteTimeUtc, file.Length) : null;

    [GeneratedRegex("""
        "(?<word>[^"]*)"|'(?<word>[^']*)'|(?<word>\S+)
        """)]
    private static partial Regex ShellWord();
}
