using System.CommandLine;
using TrafficPlatform.Control;
using TrafficPlatform.Model;
using TrafficPlatform.Sumo;

namespace TrafficPlatform.Cli;

internal static class ValidateCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("validate", "List every problem and warning of a scenario and its demand table.");
        var scenario = new ScenarioOptions(command);
        command.SetAction(parsed =>
        {
            IReadOnlyList<RunWarning> warnings = [];
            try
            {
                using var input = scenario.Open(parsed);
                var network = new Network(input.Scenario);
                warnings = [.. RunWarnings.OfScenario(network), .. OfSumoPlant(input.Scenario)];
                terminal.WarnOfInput(warnings);
                Report(network, warnings, input.Source.Notes, terminal);
            }
            catch (InputException error) when (terminal.WantsJson)
            {
                terminal.Result(new { Valid = false, error.Problems, Warnings = warnings }, "");
                throw;
            }
        });
        return command;
    }

    /// <summary>What the SUMO plant would refuse leaves the scenario valid for the built-in simulator.</summary>
    private static IEnumerable<RunWarning> OfSumoPlant(Scenario scenario)
    {
        try
        {
            if (scenario.SumoConfig is not null)
            {
                SumoImporter.CheckEdits(scenario);
            }

            return [];
        }
        catch (InputException error)
        {
            return error.Problems.Select(problem => new RunWarning(
                WarningCodes.SumoCannotRun, problem.Message, $"{problem.File}, {problem.Place}".TrimEnd(',', ' ')));
        }
    }

    private static void Report(Network network, IReadOnlyList<RunWarning> warnings, IReadOnlyList<string> notes, Terminal terminal)
    {
        var scenario = network.Scenario;
        var summary = new
        {
            Valid = true,
            Scenario = scenario.Name,
            Junctions = scenario.Junctions.Count,
            Signals = network.Signals.Count,
            Links = network.Links.Count,
            ExpectedVehicles = Math.Round(network.Demand.Sum(flow => flow.Flow.VehiclesBetween(0, double.MaxValue))),
            Problems = Array.Empty<InputProblem>(),
            Warnings = warnings,
            Notes = notes,
        };
        var headline = $"{scenario.Name} is valid: {summary.Junctions:N0} junctions, {summary.Signals:N0} with signals, "
            + $"{summary.Links:N0} links, about {summary.ExpectedVehicles:N0} vehicles.";
        terminal.Result(summary, () => Tables.WithNotes(headline, notes));
    }
}
