using TrafficPlatform.Distributed.Tests;

namespace TrafficPlatform.Compatibility.Tests;

/// <summary>A build of the <c>traffic</c> command: today's, or a release's.</summary>
/// <param name="Launcher">The program, and any arguments that come before the command's own.</param>
internal sealed record Tool(params string[] Launcher)
{
    private const int ShortCommitLength = 7;

    public static Tool Today { get; } = new("dotnet", Programs.Built("cli", "traffic"));

    /// <summary>As results name it: a number, then <c>+</c> and the commit.</summary>
    public string Version => Child.Run(Launcher[0], [.. Launcher[1..], "--version"]).Trim();

    /// <summary>Such as <c>0.1.0-e68e180</c>, since releases may share a number.</summary>
    public string ReleaseName => Version.Split('+') is [var number, var commit] ? $"{number}-{commit[..ShortCommitLength]}" : Version;

    /// <summary>Runs a command that has to succeed, and returns what it prints with <c>--json</c>.</summary>
    /// <param name="commandLine">Arguments that are separated by spaces, and hold none.</param>
    public JsonNode Run(string folder, string commandLine) => Run(folder, commandLine.Split(' '));

    public JsonNode Run(string folder, string[] arguments) =>
        JsonNode.Parse(Child.Run(Launcher[0], [.. Launcher[1..], .. arguments, "--json"], folder));

    public Child Start(string[] arguments, Dictionary<string, string> environment) =>
        new(Launcher[0], [.. Launcher[1..], .. arguments], environment: environment);
}
