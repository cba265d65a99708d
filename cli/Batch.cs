using TrafficPlatform.Control;
using TrafficPlatform.Experiments;
using TrafficPlatform.Model;
using TrafficPlatform.Scenarios;
using TrafficPlatform.Sumo;

namespace TrafficPlatform.Cli;

/// <summary>Runs simulations on all cores, with a progress bar, their files, and warnings about how they went.</summary>
internal static class Batch
{
    /// <summary>Does all that can refuse the input, and only then clears the output folder of an earlier run.</summary>
    /// <param name="ownFiles">What the command writes there beside its runs' files.</param>
    public static void Prepare(Input input, RunOptions shared, IEnumerable<RunOptions> runs, string[] ownFiles, Terminal terminal)
    {
        var onSumo = Plants.NameFor(input.Scenario, shared) == Plants.Sumo;
        if (onSumo && input.Scenario.SumoConfig is not null)
        {
            SumoImporter.CheckEdits(input.Scenario);
        }

        terminal.WarnOfInput(RunWarnings.BeforeRun(input.Scenario, shared.Plant));
        if (shared.OutputFolder is { } folder)
        {
            var coming = from run in runs
                         from name in ResultFolder.FilesOfRun(onSumo, run.Events)
                         select Path.GetFullPath(Path.Combine(run.OutputFolder!, name));
            ResultFolder.Clear(folder, [.. coming, .. ownFiles, ResultFolder.Scenario], input.Files, terminal);
            KeepScenario(input, Path.Combine(folder, ResultFolder.Scenario));
        }
    }

    public static IReadOnlyList<RunResult> Run(
        string title, Scenario scenario, IReadOnlyList<RunOptions> runs, Runner runner, Terminal terminal, CancellationToken cancellation)
    {
        var network = new Network(scenario);
        RunFolder?[] folders =
            [.. runs.Select(run => run.OutputFolder is { } folder ? new RunFolder(folder, run.Events) : null)];
        var done = new double[runs.Count];
        var results = terminal.Progress(title, report => Replications.RunBy(
            runner,
            network,
            runs,
            (index, cycle) =>
            {
                folders[index]?.Add(cycle);
                done[index] = cycle.Progress;
                report(done.Average());
            },
            cancellation));

        foreach (var (folder, result) in folders.Zip(results))
        {
            folder?.Finish(result);
        }

        terminal.Warn(RunWarnings.Together(results));
        return results;
    }

    /// <summary>What a heading says of a run that was cut short.</summary>
    public static string Until(RunResult run) => run.UntilSeconds is { } seconds ? $", ended at {seconds:N0} s" : "";

    /// <summary>A zip's unpacked files do not last, so its scenario names them as they lie in the zip.</summary>
    private static void KeepScenario(Input input, string path)
    {
        using var zip = input.Source.Zip is { } packed ? File.OpenRead(packed) : null;
        TextFile.Write(path, zip is null
            ? ScenarioFile.ToText(input.Scenario, path, withStages: true)
            : ScenarioFile.ToJson(input.Scenario with { SumoConfig = ScenarioPackage.ConfigIn(zip), SumoHash = null }));
    }
}
