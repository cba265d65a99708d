using System.CommandLine;
using TrafficPlatform.Experiments;
using TrafficPlatform.Model;
using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Cli;

/// <summary>The scenario argument, and the options that change it, which every command that takes a scenario shares.</summary>
internal sealed class ScenarioOptions
{
    private readonly Argument<string> scenario = new("scenario")
    {
        Description = $"A bundled name ({string.Join(", ", BundledScenarios.Names)}), a JSON or YAML file, a .sumocfg or a zip of one.",
    };

    private readonly Option<string> demand =
        new("--demand") { Description = "A .csv or .xlsx table that replaces the demand.", HelpName = "FILE" };

    private readonly Option<string[]> set = new("--set")
    {
        Description = "Change any setting, such as control.weights.w4=0.0001. May be repeated. 'traffic settings' lists them.",
        HelpName = "PATH=VALUE",
    };

    private readonly List<(Option Option, string Path)> shortcuts =
    [
        Shortcut<string>("--horizon", "control.horizon", "K"),
        Shortcut<string>("--envelopes", "control.envelopes", "N"),
        Shortcut<bool>("--literal", "control.literal"),
        Shortcut<string>("--min-green", "control.minGreenSeconds", "SECONDS"),
        Shortcut<string>("--cav-share", "cavShare", "0..1"),
        Shortcut<string>("--backend", "control.backend", "NAME"),
        Shortcut<string>("--time-limit", "control.timeLimitSeconds", "SECONDS"),
        Shortcut<bool>("--keep-phase-order", "control.keepPhaseOrder"),
    ];

    /// <summary>Adds the argument and the options to a command.</summary>
    /// <param name="own">Shortcuts that only this command has.</param>
    public ScenarioOptions(Command command, params IEnumerable<(Option, string)> own)
    {
        shortcuts.InsertRange(0, own);
        command.Add(scenario);
        foreach (var option in shortcuts.Select(shortcut => shortcut.Option).Append(demand).Append(set))
        {
            command.Add(option);
        }
    }

    /// <summary>The valid scenario that the command line describes, with its warnings. It has to be disposed once it has run.</summary>
    /// <exception cref="InputException">The scenario, the demand table or a setting has problems.</exception>
    public Input Open(ParseResult parsed) => Change(ScenarioSource.Open(parsed.GetRequiredValue(scenario)), parsed);

    /// <summary>As <see cref="Open"/>, for a scenario that is to be saved. That rules out a zip, whose files would not last.</summary>
    public Input Read(ParseResult parsed) => Change(ScenarioSource.Read(parsed.GetRequiredValue(scenario)), parsed);

    private Input Change(ScenarioSource source, ParseResult parsed)
    {
        try
        {
            var table = parsed.GetValue(demand);
            var loaded = table is null ? source.Scenario : DemandTable.Apply(source.Scenario, TextFile.ReadBytes(table), table);
            return new Input(source, ScenarioSettings.Apply(loaded, Changes(parsed)), new InputFiles([.. source.Files, table]));
        }
        catch
        {
            source.Dispose();
            throw;
        }
    }

    /// <summary>An option that sets one setting.</summary>
    public static (Option, string) Shortcut<T>(string name, string path, string? helpName = null) =>
        (new Option<T>(name) { Description = ScenarioSettings.All.Single(setting => setting.Path == path).Description, HelpName = helpName }, path);

    private IEnumerable<KeyValuePair<string, string>> Changes(ParseResult parsed)
    {
        foreach (var (option, path) in shortcuts)
        {
            if (parsed.GetResult(option) is { Implicit: false } given)
            {
                yield return new(path, given.Tokens is [.., var last] ? last.Value : "true");
            }
        }

        foreach (var assignment in parsed.GetValue(set) ?? [])
        {
            yield return assignment.Split('=', 2, StringSplitOptions.TrimEntries) is [var path, var value]
                ? new(path, value)
                : throw new InputException($"--set takes PATH=VALUE, but got {Spelling.Quote(assignment)}.");
        }
    }
}

/// <param name="Scenario">The source's, with the command line's changes.</param>
internal sealed record Input(ScenarioSource Source, Scenario Scenario, InputFiles Files) : IDisposable
{
    public void Dispose() => Source.Dispose();
}
