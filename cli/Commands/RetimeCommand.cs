using System.CommandLine;
using Spectre.Console;
using TrafficPlatform.Control;
using TrafficPlatform.Experiments;
using TrafficPlatform.Model;
using TrafficPlatform.Reports;

namespace TrafficPlatform.Cli;

internal static class RetimeCommand
{
    public static Command Create(Terminal terminal)
    {
        var folder = new Option<string>("--out") { Description = "For the plan and its report.", HelpName = "FOLDER", Required = true };
        var locks = new Option<string[]>("--lock") { Description = "A signal that keeps its timing. May be repeated.", HelpName = "ID" };
        var corridors = new Option<string[]>("--corridor")
        {
            Description = "Signals along a road, which share a cycle and get a time-space diagram. May be repeated.",
            HelpName = "A,B,C",
        };
        var periods = new Option<string>("--periods")
        {
            Description = "Make a plan for each period. The later ones start at these minutes, or without any are found from the demand.",
            HelpName = "MIN,MIN",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var (plant, server) = (SimulationOptions.Plant(), ServerOption.Create());
        var command = new Command("retime", "Find better cycles, splits, offsets and phase sequences, with a report to print.")
        {
            folder, plant, locks, corridors, periods, server,
        };
        var source = new ScenarioOptions(
            command,
            ScenarioOptions.Shortcut<string>("--min-cycle", "control.minCycleSeconds", "SECONDS"),
            ScenarioOptions.Shortcut<string>("--max-cycle", "control.maxCycleSeconds", "SECONDS"));
        command.SetWork((parsed, cancellation) =>
        {
            using var opened = source.Open(parsed);
            var scenario = PlanFolder.WithDesigns(opened.Scenario);
            var input = opened with { Scenario = RetimeInput.Lock(scenario, parsed.GetValue(locks) ?? []) };
            var options = new RetimeOptions
            {
                Plant = SimulationOptions.PlantName(parsed.GetValue(plant)),
                Corridors = [.. (parsed.GetValue(corridors) ?? []).Select(RetimeInput.Corridor)],
                ByPeriod = parsed.GetResult(periods) is { Implicit: false },
                PeriodStartsMin = RetimeInput.PeriodStarts(parsed.GetValue(periods) ?? ""),
            };
            var mostRuns = Retimer.MostRuns(input.Scenario, options);
            Batch.Prepare(input, new RunOptions { Plant = options.Plant }, [], [], terminal);
            using var http = parsed.GetValue(server) is { } address ? ServerOption.Connect(address) : null;
            IRunExecutor executor = http is null
                ? new LocalExecutor()
                : ServerExecutor.ConnectAsync(http, [Provenance.HashOf(input.Scenario)], cancellation).GetAwaiter().GetResult();
            var output = new PlanFolder(parsed.GetRequiredValue(folder), input, terminal);
            var result = terminal.Progress($"Retiming {input.Scenario.Name} in at most {mostRuns:N0} runs", (report, name) =>
            {
                void Show(RetimeProgress progress)
                {
                    name(progress.Step);
                    report((double)progress.RunsDone / progress.MostRuns);
                }

                return Retimer.RunAsync(input.Scenario.Name, input.Scenario, options, executor, [], Forget, Show, cancellation)
                    .GetAwaiter().GetResult();
            });
            Report(result, output.Write(result), terminal);
        });
        return command;
    }

    private static Task Forget(ExperimentRun run, RunOutcome outcome) => Task.CompletedTask;

    private static void Report(RetimeResult result, IReadOnlyList<string> files, Terminal terminal)
    {
        var summary = RetimeSummary.Of(result);
        var network = new Network(result.Shipped);
        terminal.Warn(result.Warnings);
        terminal.Result(new { Version = 1, Scenario = result.Shipped.Name, Retiming = summary, Files = files, result.Warnings }, () =>
        {
            var table = Tables.Create("Measure", "Shipped", result.Improved ? "New" : "Best found", "Difference", "95 % interval");
            foreach (var kpi in KpiDefinition.FoundIn([summary.Before]))
            {
                var change = summary.Differences.GetValueOrDefault(kpi.Key);
                table.Row(
                    $"{kpi.Name} ({kpi.Unit})",
                    $"{summary.Before.Find(kpi.Key):N1}",
                    $"{summary.After?.Find(kpi.Key):N1}",
                    $"{change?.Mean:+0.0;-0.0;0.0}",
                    change?.Low is null ? "" : $"{change.Low:+0.0;-0.0;0.0} to {change.High:+0.0;-0.0;0.0}");
            }

            var compass = new Compass(network);
            var notes = network.Signals.Where(signal => result.Kept.ContainsKey(signal.Id))
                .Select(signal => $"Signal {compass.NameOf(signal)} keeps its timing, because {result.Kept[signal.Id]}.");
            return new Rows(
                Tables.WithNotes(summary.Verdict, result.Warnings.Select(warning => $"{warning}")),
                Tables.Text($"{summary.Caption}:"),
                table,
                Tables.WithNotes($"Means over seeds {string.Join(", ", summary.Seeds)}, which the search did not use.", notes),
                Tables.Text($"Wrote {string.Join(", ", files)}."));
        });
    }
}
