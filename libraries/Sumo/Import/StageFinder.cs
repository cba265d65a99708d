using TrafficPlatform.Signals;

namespace TrafficPlatform.Sumo;

/// <summary>
/// Tells the stages of a program, which a controller may hold or skip, from the states that belong to a change between them.
/// </summary>
/// <param name="isVulnerable">Whether a head is for pedestrians or bicycles.</param>
internal sealed class StageFinder(List<StateRun> runs, Func<int, bool> isVulnerable)
{
    /// <summary>A head that never changes, such as a flashing or a dark one, says nothing about where a stage begins.</summary>
    private readonly int[] heads =
        [.. Enumerable.Range(0, runs[0].State.Length).Where(head => runs.Any(run => run.State[head] != runs[0].State[head]))];

    private readonly ILookup<StateRun, StateRun> before =
        runs.SelectMany(run => run.Next.Select(next => (next, run))).ToLookup(way => way.next, way => way.run);

    /// <summary>Every head that is ever green is green in one of them.</summary>
    public HashSet<StateRun> Find()
    {
        HashSet<StateRun> stages =
            [.. runs.Where(run => CanBeHeld(run) && (IsTooLongForAChange(run) || (StartsAGreen(run) && !IsHeadStart(run))))];
        foreach (var head in heads.Concat(Enumerable.Range(0, runs[0].State.Length)))
        {
            var greens = runs.Where(run => Colours.IsGreen(run.State[head])).ToList();
            if (!greens.Any(stages.Contains) && greens.MaxBy(run => (!IsChanging(run), run.Seconds)) is { } longest)
            {
                stages.Add(longest);
            }
        }

        return stages;
    }

    /// <summary>Whether a state shows a yellow or a red-and-yellow, which must never be held.</summary>
    public bool IsChanging(StateRun run) => heads.Any(head => Colours.IsYellow(run.State[head]) || run.State[head] == Colours.RedYellow);

    private static bool IsTooLongForAChange(StateRun run) => run.Seconds > SpecificationRule.LongestChangeSeconds;

    private bool CanBeHeld(StateRun run) =>
        run.Seconds >= StagePlan.ShortestStageSeconds && heads.Any(head => Colours.IsGreen(run.State[head])) && !IsChanging(run);

    /// <summary>Whether it has a green or a protection that was missing at some time since the last state that could be held.</summary>
    private bool StartsAGreen(StateRun run)
    {
        List<StateRun> earlier = [.. before[run]];
        for (var known = 0; known < earlier.Count; known++)
        {
            earlier.AddRange(CanBeHeld(earlier[known]) ? [] : [.. before[earlier[known]].Except(earlier)]);
        }

        return earlier.Any(other => heads.Any(head => Colours.Starts(other.State[head], run.State[head])));
    }

    /// <summary>Whether it only lets pedestrians or cyclists set off before the vehicles that join them next.</summary>
    private bool IsHeadStart(StateRun run) => run.Next is [var next]
        && heads.Where(head => Colours.IsGreen(run.State[head])).All(head => isVulnerable(head) && Colours.IsGreen(next.State[head]))
        && heads.Any(head => !isVulnerable(head) && (Colours.IsGreen(next.State[head]) || next.State[head] == Colours.RedYellow));
}
