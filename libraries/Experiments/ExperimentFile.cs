using TrafficPlatform.Control;
using TrafficPlatform.Model;
using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Experiments;

/// <summary>Reads a user's experiment, in JSON or YAML: scenarios x controllers x settings x seeds.</summary>
public static class ExperimentFile
{
    public const int MaxRuns = 20_000;

    private const int CurrentVersion = 1;

    /// <summary>Reads a file. Its scenarios are bundled names, or paths that start at the file's folder.</summary>
    /// <param name="isController">Null to accept the built-in controllers only.</param>
    /// <exception cref="InputException">The file, or a scenario that it names, has problems.</exception>
    public static Experiment Load(string path, Func<string, bool>? isController = null) => LoadUntil(path, null, isController);

    /// <inheritdoc cref="Load"/>
    /// <param name="untilSeconds">Ends every run at this time, in place of the file's own <c>untilSeconds</c>.</param>
    public static Experiment LoadUntil(string path, int? untilSeconds, Func<string, bool>? isController)
    {
        List<string> files = [path];
        Scenario Resolve(string name)
        {
            var file = Path.GetFullPath(name, Path.GetDirectoryName(Path.GetFullPath(path))!);
            var source = ScenarioSource.Read(!File.Exists(file) && BundledScenarios.Names.Contains(name) ? name : file);
            files.AddRange(source.Files);
            return source.Scenario;
        }

        var experiment = Parse(TextFile.ReadBytes(path), path, Resolve, isController, untilSeconds);
        experiment.InputFiles = files;
        return experiment;
    }

    /// <summary>Reads a file's content, and opens nothing itself.</summary>
    /// <param name="resolve">Gives the scenario of a name, or throws <see cref="InputException"/>.</param>
    /// <param name="isController">Null to accept the built-in controllers only.</param>
    /// <exception cref="InputException">The content has problems.</exception>
    public static Experiment Parse(
        ReadOnlySpan<byte> bytes, string fileName, Func<string, Scenario> resolve, Func<string, bool>? isController = null) =>
        Parse(bytes, fileName, resolve, isController, null);

    private static Experiment Parse(
        ReadOnlySpan<byte> bytes, string fileName, Func<string, Scenario> resolve, Func<string, bool>? isController, int? untilSeconds)
    {
        List<Case> cases = [];
        IEnumerable<InputProblem> Problems(Definition read)
        {
            List<InputProblem> problems = [.. Check(read, isController ?? Controllers.Names.Contains)];
            Expand(read with { UntilSeconds = untilSeconds ?? read.UntilSeconds }, resolve, cases, problems);
            return problems.Distinct();
        }

        var definition = RecordFile.Parse<Definition>(bytes, fileName, CurrentVersion, Problems, FileKind.Experiment);
        var name = definition.Name ?? Path.GetFileNameWithoutExtension(fileName);
        var study = new Study("results", "Results", "", cases, CaseComparison.Blocks) { Baseline = definition.Baseline ?? Comparison.BaselineOf(definition.Controllers) };
        return new Experiment(name, definition.Description ?? "", TextFile.Decode(bytes, fileName), [study])
        {
            FileWarnings = TextFile.EncodingWarnings(bytes, fileName),
        };
    }

    private static IEnumerable<InputProblem> Check(Definition definition, Func<string, bool> isController)
    {
        var lists = definition.Settings.Select(setting => ($"settings.{setting.Key}", setting.Value)).Append(("scenarios", definition.Scenarios)).Append(("controllers", definition.Controllers));
        foreach (var (place, list) in lists)
        {
            if (list is null or [] || list.Any(value => value is null) || list.Distinct().Count() < list.Count)
            {
                yield return new InputProblem(null, place, "It needs one or more values, each once.");
            }
        }

        foreach (var (index, name) in definition.Controllers.Index().Where(controller => controller.Item is not null && !isController(controller.Item)))
        {
            yield return new InputProblem(
                null, $"controllers[{index}]", $"There is no controller {Spelling.Quote(name)}.{Spelling.Hint(name, Controllers.Names)} Built in: {string.Join(", ", Controllers.Names)}.");
        }

        if (definition.Baseline is { } baseline && !definition.Controllers.Contains(baseline))
        {
            yield return new InputProblem(null, "baseline", $"{Spelling.Quote(baseline)} is not among the controllers.");
        }

        if (definition.UntilSeconds < 1)
        {
            yield return new InputProblem(null, "untilSeconds", "Give 1 s or more.");
        }

        if (definition.Plant is { } plant && !Plants.Names.Contains(plant))
        {
            yield return new InputProblem(null, "plant", $"There is no plant {Spelling.Quote(plant)}. Choose from: {string.Join(", ", Plants.Names)}.");
        }
    }

    private static void Expand(Definition definition, Func<string, Scenario> resolve, List<Case> cases, List<InputProblem> problems)
    {
        T? Try<T>(string place, Func<T> work)
        {
            try
            {
                return work();
            }
            catch (InputException error)
            {
                problems.AddRange(error.Problems.Select(problem => new InputProblem(null, place, problem.ToString())));
                return default;
            }
        }

        var seeds = Try("seeds", () => SeedList.Parse(definition.Seeds)) ?? [];
        var count = definition.Settings.Values.Aggregate((double)Math.Max(1, seeds.Count) * definition.Scenarios.Count * definition.Controllers.Count, (runs, values) => runs * (values?.Count ?? 1));
        if (count > MaxRuns)
        {
            problems.Add(new InputProblem(null, "seeds", $"This makes {count:N0} runs, and the limit is {MaxRuns:N0}."));
            return;
        }

        foreach (var (index, source) in definition.Scenarios.Index().Where(source => source.Item is not null))
        {
            if (Try($"scenarios[{index}]", () => resolve(source)) is not { } scenario)
            {
                continue;
            }

            IEnumerable<(string, object)[]> combinations = [[]];
            foreach (var (path, values) in definition.Settings)
            {
                var valid = (values ?? []).Where(value => value is not null && Try($"settings.{path}", () => ScenarioSettings.Apply(scenario, path, value)) is not null).ToArray();
                combinations = [.. combinations.SelectMany(earlier => valid.Select(value => ((string, object)[])[.. earlier, (path, value)]))];
            }

            foreach (var controller in problems.Count > 0 ? [] : definition.Controllers)
            {
                Case Create((string, object)[] settings) => new(source, scenario, controller, seeds, settings)
                {
                    Plant = definition.Plant,
                    UntilSeconds = definition.UntilSeconds,
                };
                cases.AddRange(combinations.Select(settings => Try("settings", () => Create(settings))).OfType<Case>());
            }
        }
    }

    internal sealed record Definition
    {
        public int Version { get; init; } = CurrentVersion;

        public string? Name { get; init; }

        public string? Description { get; init; }

        public required IReadOnlyList<string> Scenarios { get; init; }

        public required IReadOnlyList<string> Controllers { get; init; }

        /// <summary>By path, the values to try. Every combination is run.</summary>
        public IReadOnlyDictionary<string, IReadOnlyList<string>> Settings { get; init; } = new Dictionary<string, IReadOnlyList<string>>();

        public string Seeds { get; init; } = "1-10";

        public string? Plant { get; init; }

        public int? UntilSeconds { get; init; }

        public string? Baseline { get; init; }
    }
}
