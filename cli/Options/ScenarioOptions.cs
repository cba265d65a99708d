using System.CommandLine;
using TrafficPlatform.Model;
using TrafficPlatform.Scenarios;
using TrafficPlatform.Sumo;

namespace TrafficPlatform.Cli;

/// <summary>The scenario argument, and the options that change it, which every command that takes a scenario shares.</summary>
internal sealed class ScenarioOptions
{
    private readonly Argument<string> scenario = new("scenario")
    {
        Description = $"A bundled name ({string.Join(", ", BundledScenarios.Names)}), a JSON or YAML file, or a .sumocfg.",
    };

    private readonly Option<string> demand = new("--demand") { Description = "A CSV table that replaces the scenario's demand.", HelpName = "FILE" };

    private readonly Option<string[]> set = new("--set")
    {
        Description = "Change any setting, such as control.weights.w4=0.0001. May be repeated. 'traffic settings' lists them.",
        HelpName = "PATH=VALUE",
    };

    private readonly (Option Option, string Path)[] shortcuts =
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
    public ScenarioOptions(Command command)
    {
        command.Add(scenario);
        foreach (var option in shortcuts.Select(shortcut => shortcut.Option).Append(demand).Append(set))
        {
            command.Add(option);
        }
    }

    /// <summary>The valid scenario that the command line describes. Its warnings go to standard error.</summary>
    /// <exception cref="InputException">The scenario, the demand table or a setting has problems.</exception>
    public Scenario Load(ParseResult parsed, Terminal terminal)
    {
        var name = parsed.GetRequiredValue(scenario);
        var loaded = SumoImporter.IsConfig(name) ? SumoImporter.Import(name).Scenario : ScenarioFile.Load(name);
        if (parsed.GetValue(demand) is { } table)
        {
            loaded = loaded with { Demand = DemandTable.Read(table, loaded) };
        }

        loaded = ScenarioSettings.Apply(loaded, Changes(parsed));
        foreach (var warning in ScenarioValidator.Warnings(loaded))
        {
            terminal.Warn(warning.ToString());
        }

        return loaded;
    }

    private static (Option, string) Shortcut<T>(string name, string path, string? helpName = null) =>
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
