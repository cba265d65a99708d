using TrafficPlatform.Distributed.Tests;

namespace TrafficPlatform.Compatibility.Tests;

/// <summary>A build of the <c>traffic</c> command: today's, or a release's.</summary>
/// <param name="Launcher">The program, and any arguments that come before the command's own.</param>
internal sealed record Tool(params string[] Launcher)
{
    public static Tool Today { get; } = new("dotnet", Programs.Built("cli", "traffic"));

    /// <summary>The version without its commit, such as <c>0.1.0</c>.</summary>
    public string Version => Child.Run(Launcher[0], [.. Launcher[1..], "--version"]).Split('+')[0].Trim();

    /// <summary>Runs a command that has to succeed, and returns what it prints with <c>--json</c>.</summary>
    /// <param name="commandLine">Arguments that are separated by spaces, and hold none.</param>
    public JsonNode Run(string folder, string commandLine) =>
        JsonNode.Parse(Child.Run(Launcher[0], [.. Launcher[1..], .. commandLine.Split(' '), "--json"], folder));

    public Child Start(string[] arguments, Dictionary<string, string> environment) =>
        new(Launcher[0], [.. Launcher[1..], .. arguments], environment: environment);
}
