using System.CommandLine;
using TrafficPlatform.Model;
using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Cli;

internal static class ValidateCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("validate", "List every problem of a scenario and its demand table.");
        var scenario = new ScenarioOptions(command);
        command.SetAction(parsed =>
        {
            try
            {
                Report(new Network(scenario.Load(parsed, terminal)), terminal);
            }
            catch (InputException error) when (terminal.WantsJson)
            {
                terminal.Result(new { Valid = false, error.Problems }, "");
                throw;
            }
        });
        return command;
    }

    private static void Report(Network network, Terminal terminal)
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
            Warnings = ScenarioValidator.Warnings(scenario),
        };
        terminal.Result(
            summary,
            $"{scenario.Name} is valid: {summary.Junctions:N0} junctions, {summary.Signals:N0} with signals, {summary.Links:N0} links, about {summary.ExpectedVehicles:N0} vehicles.");
    }
}
