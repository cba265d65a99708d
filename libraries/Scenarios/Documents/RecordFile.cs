using System.Globalization;
using TrafficPlatform.Model;

namespace TrafficPlatform.Scenarios;

/// <summary>Reads a hand-written JSON or YAML file into a record, and reports all its problems with their lines.</summary>
public static class RecordFile
{
    /// <param name="newestVersion">The highest <c>version</c> that the caller understands.</param>
    /// <param name="check">Finds what types alone cannot. Each problem's place is a path, such as <c>links[3].to</c>.</param>
    /// <exception cref="InputException">The file has problems.</exception>
    public static T Parse<T>(ReadOnlySpan<byte> bytes, string fileName, int newestVersion, Func<T, IEnumerable<InputProblem>> check)
        where T : class
    {
        var root = Read(TextFile.Decode(bytes, fileName), fileName);
        if ((root as MapNode)?.Find("version") is { Value: ScalarNode { Text: var text } } entry
            && double.TryParse(text, CultureInfo.InvariantCulture, out var version) && version > newestVersion)
        {
            throw TextFile.Refuse(fileName, NewerVersion(version, newestVersion), entry.Line);
        }

        var binder = new RecordBinder();
        var record = (T?)binder.Bind(root, typeof(T), "");
        var found = record is null || binder.Problems.Count > ScenarioLimits.Problems ? [] : check(record);
        var problems = binder.Problems.Concat(found
            .Where(problem => !Enclosing(problem.Place ?? "").Any(binder.StandIns.Contains))
            .Select(problem => new LocatedProblem(root.LineOf(problem.Place ?? ""), problem.Place ?? "", problem.Message)));
        ThrowIfAny(problems, fileName);
        return record!;
    }

    /// <inheritdoc cref="Parse{T}(ReadOnlySpan{byte}, string, int, Func{T, IEnumerable{InputProblem}})"/>
    /// <param name="expected">A file of any other known kind is pointed to where it belongs.</param>
    public static T Parse<T>(
        ReadOnlySpan<byte> bytes, string fileName, int newestVersion, Func<T, IEnumerable<InputProblem>> check, FileKind expected)
        where T : class
    {
        try
        {
            return Parse(bytes, fileName, newestVersion, check);
        }
        catch (InputException) when (FileKinds.Misplaced(bytes, fileName, expected) is { } advice)
        {
            throw advice;
        }
    }

    /// <summary>Missing values, and numbers that are not finite or are outside their Range attribute, at any depth.</summary>
    public static IReadOnlyList<InputProblem> RangeProblems(object record)
    {
        var problems = new ProblemList();
        RangeCheck.Run(record, problems);
        return problems.Found;
    }

    internal static string NewerVersion(double version, int newest) => string.Create(
        CultureInfo.InvariantCulture, $"The file is of version {version}, and this program reads up to version {newest}. Update TrafficPlatform to read it.");

    /// <param name="lineWord">What the file's lines are called.</param>
    internal static void ThrowIfAny(IEnumerable<LocatedProblem> problems, string fileName, string lineWord = "line")
    {
        List<InputProblem> listed =
        [
            .. problems.OrderBy(problem => problem.Line).Select(problem => new InputProblem(
                fileName, $"{lineWord} {problem.Line}{(problem.Path.Length > 0 ? ", " : "")}{problem.Path}", problem.Message))
                .Take(ScenarioLimits.Problems + 1),
        ];
        if (listed.Count > ScenarioLimits.Problems)
        {
            listed[^1] = new InputProblem(fileName, null, $"There are more problems than these {ScenarioLimits.Problems}.");
        }

        if (listed.Count > 0)
        {
            throw new InputException(listed);
        }
    }

    internal static bool IsYaml(string fileName) => Path.GetExtension(fileName).ToLowerInvariant() is ".yaml" or ".yml";

    private static Node Read(string text, string fileName)
    {
        var start = text.AsSpan().TrimStart();
        if (start.StartsWith('<'))
        {
            throw TextFile.Refuse(fileName, "This is XML. Expected JSON or YAML.");
        }

        var json = start is ['{' or '/', ..] ? !IsYaml(fileName) : !start.IsEmpty && fileName.EndsWith(".json", StringComparison.OrdinalIgnoreCase);
        return json ? JsonNodeReader.Read(text, fileName) : YamlNodeReader.Read(text, fileName);
    }

    private static IEnumerable<string> Enclosing(string path) =>
        Enumerable.Range(0, path.Length + 1).Where(end => end == path.Length || path[end] is '.' or '[').Select(end => path[..end]);
}
