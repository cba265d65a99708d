using System.CommandLine;
using Spectre.Console;
using TrafficPlatform.Control;
using TrafficPlatform.Experiments;
using TrafficPlatform.Model;
using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Cli;

internal static class ExperimentCommand
{
    public static Command Create(Terminal terminal)
    {
        var source = new Argument<string>("experiment") { Description = $"A JSON or YAML file, or a bundled name: {string.Join(", ", BundledExperiments.Names)}." };
        var folder = new Option<string>("--out") { Description = "Where results go, and are resumed from. Default: results/<name>.", HelpName = "FOLDER" };
        var server = ServerOption.Create();
        var full = new Option<bool>("--full") { Description = "A bundled experiment with all the paper's seeds and its MILP. This takes a day or more of one core." };
        var tiny = new Option<bool>("--tiny") { Description = "A bundled experiment in seconds, only to check that it runs." };
        var jobs = new Option<int?>("--jobs") { Description = "Local runs at a time. Default: one to a core.", HelpName = "N" };
        var until = SimulationOptions.Until();
        var plugin = PluginSet.Option();
        var command = new Command("experiment", "Run scenarios x controllers x settings x seeds, and write CSV tables and an HTML report.")
        {
            source, folder, server, full, tiny, jobs, until, plugin,
        };
        command.SetWork((parsed, cancellation) =>
        {
            var (name, address) = (parsed.GetRequiredValue(source), parsed.GetValue(server));
            var plugins = address is not null && parsed.GetValue(plugin) is [_, ..]
                ? throw new InputException("A server starts no programs. Offer it the plugin with 'traffic host' instead.")
                : PluginSet.Meet(parsed.GetValue(plugin), terminal, cancellation);

            // A server may have controllers that this program does not.
            bool IsController(string named) => address is not null || Controllers.Names.Concat(plugins.Names).Contains(named);
            var experiment = Load(name, parsed.GetValue(full), parsed.GetValue(tiny), parsed.GetValue(until), IsController);
            terminal.WarnOfInput(ExperimentWarnings.Of(experiment, new Dictionary<string, RunOutcome>()));
            using var http = address is null ? null : ServerOption.Connect(address);
            IRunExecutor executor = http is not null ? ServerExecutor.ConnectAsync(http, experiment, cancellation).GetAwaiter().GetResult()
                : parsed.GetValue(jobs) is < 1 or > 1024 ? throw new InputException("--jobs takes a number from 1 to 1024.")
                : new LocalExecutor(parsed.GetValue(jobs)) { Runner = plugins.Run, Plugins = plugins.Infos };
            Run(experiment, executor, parsed.GetValue(folder) ?? Path.Combine("results", Path.GetFileNameWithoutExtension(name)), terminal, cancellation);
        });
        return command;
    }

    private static Experiment Load(string name, bool full, bool tiny, int? until, Func<string, bool> isController) =>
        (File.Exists(name), full, tiny) switch
        {
            (_, true, true) => throw new InputException("Choose one of --full and --tiny."),
            (false, _, _) when until is not null && BundledExperiments.Names.Contains(name) =>
                throw new InputException("--until shortens an experiment from a file. A bundled one is shortened by --tiny."),
            (false, _, _) =>
                BundledExperiments.Get(name, full ? ExperimentScale.Full : tiny ? ExperimentScale.Tiny : ExperimentScale.Quick),
            (true, false, false) => ExperimentFile.LoadUntil(name, until, isController),
            _ => throw new InputException("--full and --tiny size the bundled experiments. A file sets its own seeds."),
        };

    private static void Run(Experiment experiment, IRunExecutor executor, string folder, Terminal terminal, CancellationToken cancellation)
    {
        var store = new OutcomeFolder(Path.Combine(folder, "outcomes"));
        var stored = store.Read(experiment);
        var known = ExperimentRunner.StillGood(stored, executor).ToList();
        var names = ExperimentReport.Files(experiment, new Dictionary<string, RunOutcome>()).Keys;
        ResultFolder.Clear(folder, names, new InputFiles(experiment.InputFiles), terminal);
        void WriteReport(IReadOnlyDictionary<string, RunOutcome> outcomes)
        {
            foreach (var (name, content) in ExperimentReport.Files(experiment, outcomes))
            {
                TextFile.Write(Path.Combine(folder, name), content);
            }
        }

        // Written first too, so that a folder that cannot be written fails before any work is done.
        WriteReport(known.ToDictionary(outcome => outcome.Key));
        if (known.Count > 0)
        {
            terminal.Note($"Resuming: {known.Count:N0} of {experiment.Runs.Count:N0} runs are already in {folder}.");
        }

        NoteVersions(known, stored.Count - known.Count, terminal);
        var pending = experiment.Runs.Count - known.Count;
        var outcomes = terminal.Progress($"Running {pending:N0} runs of {experiment.Name}", report =>
        {
            var done = 0;
            Task Keep(ExperimentRun run, RunOutcome outcome)
            {
                store.Write(outcome);
                report((double)Interlocked.Increment(ref done) / pending);
                return Task.CompletedTask;
            }

            return ExperimentRunner.RunAsync(experiment, executor, known, Keep, cancellation).GetAwaiter().GetResult();
        });
        WriteReport(outcomes);
        Show(experiment, outcomes, known.Count, Path.Combine(folder, ExperimentReport.PageName), terminal);
    }

    private static void NoteVersions(IEnumerable<RunOutcome> resumed, int outdated, Terminal terminal)
    {
        if (outdated > 0)
        {
            terminal.Note($"{outdated:N0} runs are done again: their solver, SUMO or server has another version.");
        }

        var withoutBuild = resumed.Select(outcome => outcome.Result)
            .Where(result => result?.Provenance?.SolverVersion?.Contains('+') is false);
        foreach (var solver in withoutBuild.Select(result => result!.Controller).Distinct())
        {
            terminal.Note($"{solver} announces no build, so its runs are kept until its version changes. Raise that after an edit.");
        }
    }

    private static void Show(Experiment experiment, IReadOnlyDictionary<string, RunOutcome> outcomes, int resumed, string report, Terminal terminal)
    {
        var failures = experiment.Runs.Select(run => new { Run = run.Label, outcomes[run.Key].Error }).Where(run => run.Error is not null).ToArray();
        var summary = ExperimentReport.Summary(experiment, outcomes);
        var warnings = ExperimentWarnings.Of(experiment, outcomes);
        terminal.Warn(warnings);
        var result = new
        {
            Version = 1,
            Experiment = experiment.Name,
            Report = report,
            Runs = experiment.Runs.Count,
            Resumed = resumed,
            Failures = failures,
            Summary = summary,
            Warnings = warnings,
        };
        terminal.Result(result, () =>
        {
            // A bundled experiment has hundreds of cases; its first study is the headline.
            var rows = summary.Where(row => row.Study == summary[0].Study).ToArray();
            var table = rows.Aggregate(
                Tables.Create("Case", "Scenario", "Runs", "Delay\ns/km", "Change\n%"),
                (all, row) => all.Row(
                    row.Failure is null ? row.Case : $"{row.Case} (FAILED: {row.Failure})",
                    row.Scenario,
                    $"{row.Runs}",
                    $"{row.DelaySecondsPerKm:N1}",
                    $"{row.ChangePercent:+0.0;-0.0;0.0}"));
            var untilSeconds = outcomes.Values.Max(outcome => outcome.Result?.UntilSeconds);
            var cutShort = untilSeconds is null ? "" : $"Runs were cut short at {untilSeconds:N0} s. ";
            var where = Tables.Text($"{cutShort}The report is {report}, with CSV tables beside it.");
            return rows.Length == 0 ? where : new Rows(table, where);
        });
        if (failures is [var first, ..])
        {
            throw new InvalidOperationException($"{failures.Length:N0} of {experiment.Runs.Count:N0} runs failed; the same command tries them again. The first was {first.Run}: {first.Error}");
        }
    }
}
