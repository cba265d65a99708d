using TrafficPlatform.Model;

namespace TrafficPlatform.Signals;

/// <summary>
/// Finds the intergreen of each pair of groups. A pair that follows within one change keeps the program's own gap. Where
/// whole stages lie between the two, that gap says nothing about safety, and the ending group's clearance takes its place.
/// </summary>
internal sealed class IntergreenRule(ProgramGraph graph, HeadGroup[] groups)
{
    /// <summary>A longer wait at one change is there for its own reason, such as a crossing, and is no measure for the others.</summary>
    private const int LongestOrdinaryClearanceSeconds = 10;

    private readonly int junctionClearanceSeconds = LongestClearanceSeconds(graph, groups);

    public IEnumerable<Intergreen> From(HeadGroup ending)
    {
        if (!graph.Switches(ending.Heads[0]))
        {
            return [];
        }

        var pairs = groups.Where(other => other != ending && graph.Switches(other.Heads[0]))
            .SelectMany(other => Pairs(ending, other)).ToList();
        var clearance = ClearanceSeconds(ending, pairs);
        return pairs
            .GroupBy(
                pair => (pair.Kind, Seconds: Math.Min(graph.ShortestSeconds(pair.Gap) ?? clearance, clearance)), pair => pair.Starting.Id)
            .OrderBy(row => row.Key)
            .Select(row => new Intergreen { From = ending.Id, To = [.. row], Seconds = row.Key.Seconds, Kind = row.Key.Kind });
    }

    /// <summary>The longest time, in any change, for which the junction shows yellow or only waits for the next stage.</summary>
    private static int LongestClearanceSeconds(ProgramGraph graph, HeadGroup[] groups)
    {
        var longest = 0.0;
        foreach (var (stage, way) in Enumerable.Range(0, graph.States.Count).Where(graph.IsStage).SelectMany(graph.ChangesFrom))
        {
            var clearing = 0.0;
            foreach (var step in way.Select(state => graph.States[state]))
            {
                var stillToEnd = groups.Any(group => group.IsGreenIn(step.State) && !group.IsGreenIn(graph.States[stage].State));
                clearing = step.State.Any(Colours.IsYellow) || !stillToEnd ? clearing + step.ShortestSeconds : 0;
                longest = Math.Max(longest, clearing);
            }
        }

        return ProgramGraph.WholeSeconds(longest);
    }

    /// <summary>From the end of one right of way to the start of another, while the first has not come back.</summary>
    private static Interval Gap(Func<string, bool> ends, Func<string, bool> starts) => new(
        Opens: (before, after) => ends(before) && !ends(after),
        Lasts: state => !ends(state),
        Closes: (before, after) => !ends(after) && !starts(before) && starts(after));

    private IEnumerable<Pair> Pairs(HeadGroup ending, HeadGroup starting)
    {
        bool Together(Func<string, bool> first, Func<string, bool> second) => graph.Shows(state => first(state) && second(state));
        bool HasBothGreens(HeadGroup group) => graph.Shows(group.IsProtectedIn) && graph.Shows(group.IsPermissiveIn);
        if (!graph.Shows(ending.IsGreenIn) || !graph.Shows(starting.IsGreenIn))
        {
            yield break;
        }

        var conflict = !Together(ending.IsGreenIn, starting.IsGreenIn);
        var crosses = ending.Crosses(starting);
        var excludesProtection = !Together(ending.IsGreenIn, starting.IsProtectedIn);
        if (conflict || crosses || (excludesProtection && graph.Shows(starting.IsProtectedIn) && !HasBothGreens(starting)))
        {
            yield return new Pair(starting, IntergreenKind.GreenToGreen, Gap(ending.IsGreenIn, starting.IsGreenIn), conflict);
        }

        if (!conflict && HasBothGreens(starting) && (excludesProtection || crosses))
        {
            yield return new Pair(
                starting, IntergreenKind.GreenToProtected, Gap(ending.IsGreenIn, starting.IsProtectedIn), excludesProtection);
        }

        if (!conflict && HasBothGreens(ending) && !Together(ending.IsProtectedIn, starting.IsGreenIn))
        {
            yield return new Pair(
                starting, IntergreenKind.ProtectedToGreen, Gap(ending.IsProtectedIn, starting.IsGreenIn), Excludes: false);
        }
    }

    /// <summary>
    /// How long a group needs to leave the junction, by the longest of the signs that the program and the geometry give.
    /// </summary>
    private int ClearanceSeconds(HeadGroup ending, List<Pair> pairs)
    {
        var direct = pairs.Select(pair => (pair.Excludes, Seconds: graph.ShortestSeconds(pair.Gap, withinChange: true)))
            .Where(gap => gap.Seconds is not null).ToList();
        var junction = direct.Any(gap => gap.Excludes)
            ? Math.Min(junctionClearanceSeconds, LongestOrdinaryClearanceSeconds)
            : Math.Max(junctionClearanceSeconds, SecondsToNextGreen(ending));
        var walk = ProgramGraph.WholeSeconds(ending.CrossingMetres / Crossing.WalkingMetresPerSecond);
        return direct.Select(gap => gap.Seconds ?? 0).Append(junction).Append(walk).Max();
    }

    /// <summary>With no rival in its own change, a group may be what the program waits for before it turns anything else green.</summary>
    private int SecondsToNextGreen(HeadGroup ending)
    {
        var wait = Gap(ending.IsGreenIn, ending.IsGreenIn) with
        {
            Closes = (before, after) => groups.Any(group => !group.IsGreenIn(before) && group.IsGreenIn(after)),
        };
        return graph.ShortestSeconds(wait) is { } seconds and <= SpecificationRule.LongestChangeSeconds ? seconds : 0;
    }

    /// <param name="Excludes">Whether the program never shows what starts beside the ending group's green.</param>
    private sealed record Pair(HeadGroup Starting, IntergreenKind Kind, Interval Gap, bool Excludes);
}
