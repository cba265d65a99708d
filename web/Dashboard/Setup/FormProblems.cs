using System.Text.RegularExpressions;
using TrafficPlatform.Model;
using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Web.Dashboard;

/// <summary>Sorts refusals to the fields of a form, and puts them in its words. The services speak of keys, paths and commands.</summary>
/// <param name="labels">By the place that a problem names, the label of each field of the form.</param>
internal sealed partial class FormProblems(IReadOnlyDictionary<string, string> labels, Scenario scenario, IReadOnlyList<InputProblem> all)
{
    /// <summary>Those that no field is to blame for.</summary>
    public IReadOnlyList<InputProblem> Elsewhere =>
        [.. all.Where(problem => FieldOf(problem) is null).Select(problem => new InputProblem(null, null, InWords(problem)))];

    /// <summary>A file's problem without any advice to run a command. Its keys and lines stay, since the user has to edit those.</summary>
    public static InputProblem WithoutCommands(InputProblem problem) =>
        problem with { Message = CommandAdvice().Replace(problem.Message, "") };

    /// <summary>What is wrong with a field, or null if nothing is.</summary>
    public string? At(string field) => all.Where(problem => FieldOf(problem) == field).Select(InWords).FirstOrDefault();

    /// <summary>The same, for a field that has no line of its own for it.</summary>
    public IReadOnlyList<InputProblem> Under(string field) => At(field) is { } message ? [new(null, null, message)] : [];

    /// <summary>A setting that takes a list is read as a file of that name.</summary>
    private string? FieldOf(InputProblem problem) => labels.Keys.FirstOrDefault(field =>
        problem.File == field || problem.Place == field || problem.Place?.StartsWith($"{field}[", StringComparison.Ordinal) == true);

    private string InWords(InputProblem problem)
    {
        var message = SettingKey().Replace(problem.Message, key => LabelOf(key.Groups["key"].Value) ?? key.Value);
        return WhereOf(problem) is { } where ? $"{where}: {message}" : message;
    }

    /// <summary>What the field does not tell of a problem's place.</summary>
    private string? WhereOf(InputProblem problem)
    {
        if (Item().Match(problem.Place ?? "") is not { Success: true } item)
        {
            return FieldOf(problem) is not null || problem.Place is null ? null : LabelOf(problem.Place) ?? problem.Place;
        }

        var index = int.Parse(item.Groups["index"].ValueSpan, provider: null);
        return item.Groups["list"].Value switch
        {
            "junctions" when index < scenario.Junctions.Count => $"Junction {scenario.Junctions[index].Id}",
            "links" when index < scenario.Links.Count => $"Link {scenario.Links[index].Id}",
            "corridors" => $"Corridor {index + 1}",
            "demand" => $"Flow {index + 1}",
            _ => $"Entry {index + 1}",
        };
    }

    /// <returns>Null if no setting has this path or this last part.</returns>
    private string? LabelOf(string key) =>
        ScenarioSettings.All.FirstOrDefault(setting => $".{setting.Path}".EndsWith($".{key}", StringComparison.Ordinal)) is { } named
            ? $"“{labels.GetValueOrDefault(named.Path) ?? SettingTitles.Of(named.Path)}”"
            : null;

    /// <summary>A word with a capital or a dot inside, which no ordinary word has.</summary>
    [GeneratedRegex(@"(?<quote>'?)\b(?<key>[a-z]+[.A-Z]\w+(?:\.\w+)*)\b\k<quote>")]
    private static partial Regex SettingKey();

    [GeneratedRegex(@"\A(?<list>[\w.]+)\[(?<index>[0-9]{1,9})\]")]
    private static partial Regex Item();

    /// <summary>From the sentence that first names a command, to the end.</summary>
    [GeneratedRegex(@"(?<=\.) (?:[^.]|\.\S)*'traffic .*")]
    private static partial Regex CommandAdvice();
}
