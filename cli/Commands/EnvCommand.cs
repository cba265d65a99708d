using System.CommandLine;
using TrafficPlatform.Control;
using TrafficPlatform.Model;

namespace TrafficPlatform.Cli;

internal static class EnvCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("env", "Be a learning environment on the standard streams, for the Python package.");
        var simulation = new SimulationOptions(command);
        var source = new ScenarioOptions(command);
        command.SetWork((parsed, cancellation) =>
        {
            using var input = source.Open(parsed);
            var shared = simulation.Read(parsed, input.Scenario);
            terminal.WarnOfInput(RunWarnings.BeforeRun(input.Scenario, shared.Plant));
            using var orders = new StreamReader(Console.OpenStandardInput());
            using var answers = Console.OpenStandardOutput();
            new LearningEnvironment(new Network(input.Scenario), shared, orders, answers)
            {
                BeforeEpisode = options => Batch.Prepare(input, options, [options], [], terminal),
            }.Serve(cancellation);
        });
        return command;
    }
}
