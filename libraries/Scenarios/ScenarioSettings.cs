using System.Globalization;
using System.Text.Json;
using TrafficPlatform.Model;

namespace TrafficPlatform.Scenarios;

/// <summary>A value of a scenario that can be changed by its path, such as <c>control.weights.w4</c>.</summary>
/// <param name="Type">bool, int, double, string, an enumeration, or a list.</param>
/// <param name="Optional">Whether it can be left empty.</param>
/// <param name="Choices">The names of an enumeration.</param>
public sealed record Setting(string Path, string Description, Type Type, bool Optional, double? Minimum, double? Maximum, IReadOnlyList<string> Choices);

/// <summary>Reads and changes a scenario's settings as text, for the command line, experiments and forms.</summary>
public static class ScenarioSettings
{
    private const string MinGreenPath = "control.minGreenSeconds", PricesPath = "control.usePrices";

    // sumoConfig names a file to run, so it must never be reachable from a request's settings.
    private static readonly string[] NotSettings =
        ["version", "junctions", "links", "demand", "transit", "sumoConfig", "sumoHash", "warnings", "analysis"];

    private static readonly Dictionary<string, Field[]> Chains = Leaves(typeof(Scenario))
        .Where(chain => !NotSettings.Contains(chain[0].Key))
        .ToDictionary(chain => string.Join('.', chain.Select(field => field.Key)), StringComparer.OrdinalIgnoreCase);

    public static IReadOnlyList<Setting> All { get; } = [.. Chains.Select(entry => Describe(entry.Key, entry.Value[^1]))];

    /// <summary>The value as <see cref="Apply(Scenario, string, string)"/> takes it; empty if it is not set.</summary>
    public static string Get(Scenario scenario, string path) =>
        Find(path).Aggregate((object?)scenario, (owner, field) => field.Property.GetValue(owner)) switch
        {
            null or IReadOnlyList<object> { Count: 0 } => "",
            string text => text,
            Enum choice => JsonNamingPolicy.CamelCase.ConvertName(choice.ToString()),
            IFormattable number => number.ToString(null, CultureInfo.InvariantCulture),
            var other => JsonSerializer.Serialize(other, TrafficJson.Compact),
        };

    /// <summary>
    /// Changes one setting and checks its type and range. An empty value clears an optional setting or a list; a list is
    /// written as in YAML, with or without its brackets. Call <see cref="ScenarioValidator.Ensure"/> after the last change.
    /// </summary>
    /// <exception cref="InputException">There is no such setting, or the value does not suit it.</exception>
    public static Scenario Apply(Scenario scenario, string path, string value)
    {
        var changed = (Scenario)With(scenario, Find(path), Parse(path, value.Trim()));
        return Find(path) == Find(MinGreenPath) ? WithPhaseMinimumsRaised(changed)
            : Find(path) == Find(PricesPath) ? changed with { Warnings = [.. changed.Warnings.Union([ScenarioDoubts.IdlePrices])] }
            : changed;
    }

    /// <summary>Changes several settings, and checks the scenario that results.</summary>
    /// <exception cref="InputException">With every problem.</exception>
    public static Scenario Apply(Scenario scenario, IEnumerable<KeyValuePair<string, string>> settings)
    {
        List<InputProblem> problems = [];
        foreach (var (path, value) in settings)
        {
            try
            {
                scenario = Apply(scenario, path, value);
            }
            catch (InputException error)
            {
                problems.AddRange(error.Problems);
            }
        }

        return problems.Count > 0 ? throw new InputException(problems) : ScenarioValidator.Ensure(scenario);
    }

    /// <summary>A path without the prefixes that nearly all settings share.</summary>
    public static string ShortName(string path) =>
        path.Replace("control.weights.", "", StringComparison.Ordinal).Replace("control.", "", StringComparison.Ordinal);

    /// <summary>A path and its value as a label has them, such as "horizon 2".</summary>
    public static string Phrase(KeyValuePair<string, string> setting) =>
        setting.Value == "true" ? ShortName(setting.Key) : $"{ShortName(setting.Key)} {setting.Value}";

    /// <summary>Whoever asks for a minimum green means every phase, also one whose file gives it less.</summary>
    private static Scenario WithPhaseMinimumsRaised(Scenario scenario)
    {
        var least = scenario.Control.MinGreenSeconds;
        Phase Raise(Phase phase) => phase.MinGreenSeconds < least ? phase with { MinGreenSeconds = least } : phase;
        Signal RaiseDesign(Signal signal) => signal is { Design: { } design, Plans: { } plans } && !(design.MinGreenSeconds >= least)
            ? RoundedRings.Backed(signal, design with { MinGreenSeconds = least }, plans)
            : signal;
        Junction Raised(Junction junction) => junction.Signal is { } signal
            && (signal.Design is not null || signal.Phases.Any(phase => phase.MinGreenSeconds < least))
            ? junction with { Signal = RaiseDesign(signal) with { Phases = [.. signal.Phases.Select(Raise)] } }
            : junction;
        return scenario with { Junctions = [.. scenario.Junctions.Select(Raised)] };
    }

    private static object? Parse(string path, string text)
    {
        var field = Find(path)[^1];
        if (field.Nullable && text is ("" or "null"))
        {
            return null;
        }

        var binder = new RecordBinder();
        var node = RecordShape.IsScalar(field.Type) ? new ScalarNode(1, text) : YamlNodeReader.Read(text.StartsWith('[') ? text : $"[{text}]", path);
        var value = binder.Bind(node, field, path);
        List<InputProblem> problems = [.. binder.Problems.Select(problem => new InputProblem(null, problem.Path, problem.Message))];
        if (RangeCheck.Problem(field, value) is { } outside)
        {
            problems.Add(new InputProblem(null, path, outside));
        }

        return problems.Count > 0 ? throw new InputException(problems) : value;
    }

    private static Field[] Find(string path)
    {
        if (Chains.TryGetValue(path, out var chain))
        {
            return chain;
        }

        var meant = Chains.Keys.FirstOrDefault(key => key.EndsWith($".{path.Split('.')[^1]}", StringComparison.OrdinalIgnoreCase));
        throw new InputException($"There is no setting {Spelling.Quote(path)}.{(meant is null ? Spelling.Hint(path, Chains.Keys) : $" Did you mean '{meant}'?")}");
    }

    private static object With(object record, ReadOnlySpan<Field> chain, object? value)
    {
        var shape = RecordShape.Of(record.GetType());
        var copy = shape.Create();
        foreach (var field in shape.Fields)
        {
            var current = field.Property.GetValue(record);
            field.Property.SetValue(copy, field != chain[0] ? current : chain.Length == 1 ? value : With(current!, chain[1..], value));
        }

        return copy;
    }

    private static IEnumerable<Field[]> Leaves(Type type) => RecordShape.Of(type).Fields.SelectMany(field =>
        RecordShape.IsScalar(field.Type) || RecordShape.ItemType(field.Type) is not null
            ? [[field]]
            : Leaves(field.Type).Select(chain => (Field[])[field, .. chain]));

    private static Setting Describe(string path, Field field) => new(
        path, field.Description ?? "", field.Type, field.Nullable, field.Minimum, field.Maximum, field.Type.IsEnum ? RecordShape.Choices(field.Type) : []);
}
