using System.CommandLine;
using TrafficPlatform.Experiments;
using TrafficPlatform.Model;
using TrafficPlatform.Scenarios;
using TrafficPlatform.Sumo;

namespace TrafficPlatform.Cli;

internal static class ImportCommand
{
    public static Command Create(Terminal terminal)
    {
        var config = new Argument<string>("file.sumocfg") { Description = "The SUMO configuration. Nothing is written beside it." };
        var file = new Option<string>("--out") { Description = "The scenario to write: .json or .yaml.", HelpName = "FILE", Required = true };
        var cavShare = new Option<string>("--cav-share") { Description = "Share of cars that are CAVs.", HelpName = "0..1" };
        var command = new Command("import", "Write a SUMO scenario as an editable one, and say what was simplified.") { config, file, cavShare };
        command.SetAction(parsed =>
        {
            var path = parsed.GetRequiredValue(file);
            if (Path.GetExtension(path).ToLowerInvariant() is not (".json" or ".yaml" or ".yml"))
            {
                throw new InputException($"--out takes a .json or .yaml file, but got {Spelling.Quote(path)}.");
            }

            var (scenario, notes) = ScenarioSource.Import(parsed.GetRequiredValue(config));
            if (parsed.GetValue(cavShare) is { } share)
            {
                scenario = ScenarioSettings.Apply(scenario, "cavShare", share);
            }

            ScenarioValidator.Ensure(scenario);
            terminal.WarnOfInput(scenario.Warnings);
            var inputs = new InputFiles(SumoImporter.InputFiles(scenario.SumoConfig!));
            Report(scenario, notes, path, OutputFile.Write(path, ScenarioFile.ToText(scenario, path), inputs, terminal), terminal);
        });
        return command;
    }

    private static void Report(Scenario scenario, IReadOnlyList<string> notes, string path, string? backup, Terminal terminal)
    {
        var summary = new
        {
            File = path,
            Scenario = scenario.Name,
            Junctions = scenario.Junctions.Count,
            Signals = scenario.Junctions.Count(junction => junction.Signal is not null),
            Links = scenario.Links.Count,
            ExpectedVehicles = Math.Round(scenario.Demand.Sum(flow => flow.VehiclesBetween(0, double.MaxValue))),
            Notes = notes,
            scenario.Warnings,
            Backup = backup,
        };
        var headline = $"Wrote {path}: {scenario.Name} has {summary.Junctions:N0} junctions, {summary.Signals:N0} with signals, "
            + $"{summary.Links:N0} links and {summary.ExpectedVehicles:N0} vehicles.";
        terminal.Result(summary, () => Tables.WithNotes(headline, notes));
    }
}
