using System.Text.Json;

namespace TrafficPlatform.Cli.Tests;

/// <summary>What a command printed and returned.</summary>
internal sealed record Outcome(int ExitCode, string Out, string Error)
{
    /// <summary>Throws unless standard output is exactly one JSON value.</summary>
    public JsonElement Json => JsonElement.Parse(Out);

    /// <summary>Runs the tool in this process.</summary>
    public static async Task<Outcome> OfAsync(params string[] args)
    {
        using StringWriter output = new(), error = new();
        var code = await TrafficCommand.RunAsync(args, new Terminal(output, error), CancellationToken.None);
        return new Outcome(code, output.ToString(), error.ToString());
    }
}
