using System.CommandLine;
using System.Diagnostics;
using Spectre.Console;
using TrafficPlatform.Control;
using TrafficPlatform.Model;
using TrafficPlatform.Optimization;
using TrafficPlatform.Routing;
using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Cli;

internal static class PlanCommand
{
    private const int MaxRepeats = 100_000;

    public static Command Create(Terminal terminal)
    {
        var state = new Option<string>("--state") { Description = "Queues, turning rates and previous greens. Default: an empty network at time 0.", HelpName = "FILE" };
        var controller = new Option<string>("--controller")
        {
            Description = $"One of {string.Join(", ", Solvers.All.Select(solver => solver.Info.Name))}.",
            HelpName = "NAME",
            DefaultValueFactory = _ => "headway",
        };
        var repeat = new Option<int>("--repeat") { Description = "Solve this often from a cold start, and report the median time.", HelpName = "N", DefaultValueFactory = _ => 1 };
        var command = new Command("plan", "Solve one traffic state, and show the greens and CAV routes.") { state, controller, repeat };
        var source = new ScenarioOptions(command);
        command.SetWork((parsed, cancellation) =>
        {
            var solver = SolverOf(parsed.GetRequiredValue(controller));
            var repeats = parsed.GetValue(repeat) is >= 1 and <= MaxRepeats and var count ? count : throw new InputException($"--repeat takes a number from 1 to {MaxRepeats:N0}.");
            using var input = source.Open(parsed);
            terminal.WarnOfInput(RunWarnings.BeforeRun(input.Scenario));
            var network = new Network(input.Scenario);
            var traffic = parsed.GetValue(state) is { } path ? ReadState(path, network, terminal) : new TrafficState();
            Plan(solver, new SolveRequest(network, traffic, Router.Costs(network, traffic)), repeats, terminal, cancellation);
        });
        return command;
    }

    private static TrafficState ReadState(string path, Network network, Terminal terminal)
    {
        var bytes = TextFile.ReadBytes(path);
        var state = RecordFile.Parse<TrafficState>(
            bytes, path, TrafficState.CurrentVersion, read => StateCheck.Problems(network, read), FileKind.State);
        terminal.WarnOfInput(TextFile.EncodingWarnings(bytes, path));
        return state;
    }

    private static ISolver SolverOf(string controller) => Controllers.SolverOf(SimulationOptions.Controller(controller)) is { } name
        ? Solvers.Find(name)!
        : throw new InputException($"{controller} makes no plans. Choose from: {string.Join(", ", Solvers.All.Select(solver => solver.Info.Name))}.");

    private static void Plan(ISolver solver, SolveRequest request, int repeats, Terminal terminal, CancellationToken cancellation)
    {
        List<double> times = [];
        ControlPlan plan;
        do
        {
            var start = Stopwatch.GetTimestamp();
            plan = solver.Solve(request, cancellation);
            times.Add(Stopwatch.GetElapsedTime(start).TotalMilliseconds);
        }
        while (times.Count < repeats);

        if (plan.Status == SolveStatus.TimeLimit)
        {
            var message = "The time limit was reached. This is the best plan found; --time-limit allows more.";
            terminal.Warn(new RunWarning(WarningCodes.SolverFallback, message, $"solver {solver.Info.Name}"));
        }

        var (greens, milliseconds) = (GreenRounding.Round(request.Network, plan).Greens, Statistics.Median(times));
        var result = new
        {
            Version = 1,
            Solver = solver.Info.Name,
            plan.Objective,
            SolveMilliseconds = milliseconds,
            plan.Status,
            plan.Gap,
            plan.Variables,
            plan.Constraints,
            Greens = greens,
            plan.Routing,
            plan.Prices,
            plan.SaturationFlows,
        };
        terminal.Result(result, () => new Rows(
            Tables.Text($"{request.Network.Scenario.Name} at {request.State.TimeSeconds:N0} s under {solver.Info.Name}, {request.Network.Control.Horizon} cycles ahead"),
            greens.Aggregate(Tables.Create("Junction", "Greens (s)"), (table, signal) => table.Row(signal.Key, string.Join(" / ", signal.Value))),
            Choices(plan),
            Tables.Text($"Objective {plan.Objective:N2} in {milliseconds:N1} ms, with {plan.Variables:N0} variables and {plan.Constraints:N0} constraints.")));
    }

    private static Spectre.Console.Rendering.IRenderable Choices(ControlPlan plan) => plan.Routing.Where(share => share.Share < 1).ToArray() is { Length: > 0 } split
        ? split.Aggregate(Tables.Create("CAVs that split on link", "Bound for", "Take", "Share"), (table, share) => table.Row(share.Link, share.Destination, share.To, $"{share.Share:P0}"))
        : Tables.Text("No CAV flow is split between routes.");
}
