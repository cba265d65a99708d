using System.CommandLine;
using System.Globalization;
using TrafficPlatform.Control;
using TrafficPlatform.Model;
using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Cli;

/// <summary>The options that <c>run</c> and <c>compare</c> share.</summary>
internal sealed class SimulationOptions
{
    private readonly Option<string> plant = Plant();
    private readonly Option<string> folder = new("--out") { Description = "Write results and CSV tables here.", HelpName = "FOLDER" };
    private readonly Option<bool> gui = new("--gui") { Description = "Watch the run in sumo-gui." };
    private readonly Option<bool> noTeleport = new("--no-teleport") { Description = "Never let SUMO move on a vehicle that is stuck." };

    private readonly Option<int?> until = Until();

    public SimulationOptions(Command command)
    {
        foreach (var option in new Option[] { plant, folder, until, gui, noTeleport })
        {
            command.Add(option);
        }
    }

    private static IEnumerable<string> WithWindow => Plants.All.Where(each => each.HasWindow).Select(each => each.Name);

    public static Option<string> Plant() => new("--plant")
    {
        Description = "The simulator. Default: sumo for a scenario that came from SUMO, and otherwise builtin.",
        HelpName = string.Join('|', Plants.Names),
    };

    public static string? PlantName(string? given) => given is null ? null : Choose("plant", given, Plants.Names);

    public static Option<int?> Until() => new("--until")
    {
        Description = "End a run at this simulated time.",
        HelpName = "SECONDS",
        CustomParser = given =>
        {
            if (!int.TryParse(given.Tokens[^1].Value, CultureInfo.InvariantCulture, out var seconds) || seconds < 1)
            {
                given.AddError($"--until takes whole seconds, 1 or more, but got {Spelling.Quote(given.Tokens[^1].Value)}.");
            }

            return seconds;
        },
    };

    public static string Controller(string name) => Choose("controller", name, Controllers.Names);

    public static string Controller(string name, PluginSet plugins) =>
        Choose("controller", name, [.. Controllers.Names, .. plugins.Names]);

    /// <summary>Everything but the controller and the seed.</summary>
    public RunOptions Read(ParseResult parsed, Scenario scenario)
    {
        var options = new RunOptions
        {
            Plant = PlantName(parsed.GetValue(plant)),
            OutputFolder = parsed.GetValue(folder),
            Detail = parsed.GetValue(folder) is null ? RunDetail.Totals : RunDetail.Junctions,
            UntilSeconds = parsed.GetValue(until),
            Gui = parsed.GetValue(gui),
            Teleport = !parsed.GetValue(noTeleport),
        };
        return options.Gui && Plants.Find(Plants.NameFor(scenario, options)) is not { HasWindow: true }
            ? throw new InputException($"--gui shows the simulator's own window, so it needs --plant {string.Join(" or ", WithWindow)}.")
            : options;
    }

    private static string Choose(string kind, string name, IReadOnlyList<string> names) =>
        names.FirstOrDefault(known => known.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new InputException($"There is no {kind} {Spelling.Quote(name)}.{Spelling.Hint(name, names)} Choose from: {string.Join(", ", names)}.");
}
