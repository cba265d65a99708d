using System.Text;
using TrafficPlatform.Model;
using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Cli;

/// <summary>Writes a file that a user may have edited since it was last written.</summary>
internal static class OutputFile
{
    /// <inheritdoc cref="Write(string, byte[], InputFiles, Terminal)"/>
    public static string? Write(string path, string text, InputFiles inputs, Terminal terminal) =>
        Write(path, Encoding.UTF8.GetBytes(text), inputs, terminal);

    /// <returns>Where the file that was there is kept, or null if there was none with other content.</returns>
    /// <exception cref="InputException">The path is an input, or cannot be written.</exception>
    public static string? Write(string path, byte[] content, InputFiles inputs, Terminal terminal)
    {
        inputs.Protect(path);

        var isFile = File.Exists(path) && Path.GetDirectoryName(Path.GetFullPath(path)) != "/dev";
        var isOther = isFile && !File.ReadAllBytes(path).AsSpan().SequenceEqual(content);
        var backup = isOther ? Keep(path, terminal) : null;
        TextFile.WriteBytes(path, content);
        return backup;
    }

    /// <summary>Copies a file to the first free name of <c>name.bak</c>, <c>name.2.bak</c> and so on, and says so.</summary>
    public static string Keep(string path, Terminal terminal)
    {
        var backup = Enumerable.Range(1, int.MaxValue).Select(number => number == 1 ? $"{path}.bak" : $"{path}.{number}.bak")
            .First(name => !Path.Exists(name));
        File.Copy(path, backup);
        terminal.Note($"{path} was there already. Its backup is {backup}.");
        return backup;
    }
}
