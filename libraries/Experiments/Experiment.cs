using TrafficPlatform.Model;

namespace TrafficPlatform.Experiments;

/// <summary>Studies and the runs that they need. Get one from <see cref="ExperimentFile"/> or <see cref="BundledExperiments"/>.</summary>
public sealed class Experiment
{
    private readonly Dictionary<(Case, int Seed), ExperimentRun> runOf = [];

    /// <param name="recipe">The file or the command that makes it again.</param>
    internal Experiment(string name, string description, string recipe, IReadOnlyList<Study> studies)
    {
        (Name, Description, Recipe, Studies) = (name, description, recipe, studies);
        var wanted = studies.SelectMany(study => study.Cases.SelectMany(item => item.Seeds.Select(seed => (Case: item, Seed: seed, study.NeedsDetail))));
        List<ExperimentRun> runs = [];
        foreach (var same in wanted.GroupBy(want => (want.Case.Fingerprint, want.Seed)))
        {
            runs.Add(new ExperimentRun(same.First().Case, same.Key.Seed, same.Any(want => want.NeedsDetail)));
            foreach (var want in same)
            {
                runOf[(want.Case, want.Seed)] = runs[^1];
            }
        }

        Runs = runs;
    }

    /// <summary>The version of this program, with its commit if the build knew it.</summary>
    public static string ProductVersion => Provenance.ThisProgram;

    public string Name { get; }

    public string Description { get; }

    /// <summary>Each once, however many studies share it.</summary>
    public IReadOnlyList<ExperimentRun> Runs { get; }

    /// <summary>The user's files that it was read from.</summary>
    public IReadOnlyList<string> InputFiles { get; internal set; } = [];

    /// <summary>What was guessed in reading its own file.</summary>
    internal IReadOnlyList<RunWarning> FileWarnings { get; init; } = [];

    internal string Recipe { get; }

    internal IReadOnlyList<Study> Studies { get; }

    internal ExperimentRun RunOf(Case item, int seed) => runOf[(item, seed)];
}
