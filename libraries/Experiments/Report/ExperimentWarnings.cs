using TrafficPlatform.Control;
using TrafficPlatform.Model;

namespace TrafficPlatform.Experiments;

/// <summary>All that is to be said about an experiment: of its file, its scenarios and the runs that have ended.</summary>
public static class ExperimentWarnings
{
    /// <summary>Each place starts with the scenario. A run that has no result yet has the warnings of its scenario.</summary>
    public static IReadOnlyList<RunWarning> Of(Experiment experiment, IReadOnlyDictionary<string, RunOutcome> outcomes)
    {
        IReadOnlyList<RunWarning> OfRun(ExperimentRun run) => outcomes.GetValueOrDefault(run.Key)?.Result?.Warnings ?? run.WarningsBefore;
        return
        [
            .. experiment.FileWarnings,
            .. from same in experiment.Runs.GroupBy(run => run.Source)
               from warning in RunWarnings.Together(same.Select(run => (run.Options.Controller, OfRun(run))))
               select warning with { Place = $"{same.Key}: {warning.Place}" },
            .. Versions(experiment, outcomes).Where(part => part.Versions.Count > 1).Select(part => new RunWarning(
                WarningCodes.VersionsMixed,
                $"Runs were made by different versions: {RunWarning.Some(part.Versions)}. Run the experiment again with one of them.",
                part.Part)),
        ];
    }

    /// <summary>The program, SUMO and each solver, with the versions of it that made the runs.</summary>
    internal static IEnumerable<(string Part, List<string> Versions)> Versions(
        Experiment experiment, IReadOnlyDictionary<string, RunOutcome> outcomes) =>
        from result in experiment.Runs.Select(run => outcomes.GetValueOrDefault(run.Key)?.Result).OfType<RunResult>()
        from part in new (string Name, string? Version)[]
        {
            ("TrafficPlatform", result.Provenance?.ProgramVersion),
            ("SUMO", result.Provenance?.SumoVersion),
            ($"solver {Controllers.SolverOf(result.Controller)}", result.Provenance?.SolverVersion),
        }
        where part.Version is not null
        group part.Version by part.Name into same
        select (same.Key, same.Distinct().ToList());
}
