using TrafficPlatform.Model;

namespace TrafficPlatform.Scenarios;

/// <summary>Collects problems by path, up to one more than are ever listed.</summary>
internal sealed class ProblemList
{
    private readonly List<InputProblem> found = [];

    public IReadOnlyList<InputProblem> Found => found;

    public bool IsFull => found.Count > ScenarioLimits.Problems;

    public void Add(string path, FormattableString message)
    {
        if (!IsFull)
        {
            found.Add(new InputProblem(null, path, FormattableString.Invariant(message)));
        }
    }

    /// <summary>Reports a name that is not among the known ones. The search for a hint is skipped once the list is full.</summary>
    public void Unknown(string path, string kind, string name, IEnumerable<string> known) =>
        Add(path, $"There is no {kind} {Spelling.Quote(name)}.{(IsFull ? "" : Spelling.Hint(name, known))}");

    /// <summary>Reports each name of a list that is not among the known ones.</summary>
    public void Unknown(string listPath, Func<string, string> kindOf, IReadOnlyList<string> names, IReadOnlySet<string> known)
    {
        foreach (var (position, name) in names.Index().Where(entry => !known.Contains(entry.Item)))
        {
            Unknown($"{listPath}[{position}]", kindOf(name), name, known);
        }
    }

    /// <summary>Whether a count is within its limit.</summary>
    public bool Within(string path, double count, int limit, string things)
    {
        if (count > limit)
        {
            Add(path, $"{count:N0} {things} are more than the limit of {limit:N0}.");
            return false;
        }

        return true;
    }

    /// <summary>Adds a sentence to each problem from a position on.</summary>
    public void Explain(int first, FormattableString sentence)
    {
        for (var index = first; index < found.Count; index++)
        {
            found[index] = found[index] with { Message = $"{found[index].Message} {FormattableString.Invariant(sentence)}" };
        }
    }

    public void Interval(string path, double fromMin, double toMin)
    {
        if (toMin <= fromMin && toMin >= 0)
        {
            Add($"{path}.toMin", $"The end ({toMin} min) must come after the start ({fromMin} min).");
        }
    }
}
