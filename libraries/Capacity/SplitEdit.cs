using static System.FormattableString;

namespace TrafficPlatform.Capacity;

/// <summary>Gives one phase another split. A signal that keeps a cycle takes the time from other phases.</summary>
internal static class SplitEdit
{
    /// <summary>
    /// A phase trades with the longest one of its ring on its side of the barriers. That one moves the barrier instead, and so the
    /// longest phase of every ring on this side and on the other.
    /// </summary>
    /// <exception cref="InputException">There is no such phase, or one would fall below its minimum.</exception>
    public static SignalPlan Apply(SignalDesign design, SignalPlan plan, int number, double seconds)
    {
        var edited = design.Phases.Index().FirstOrDefault(phase => phase.Item.Number == number) is { Item: not null } found
            ? found.Index
            : throw new InputException($"It has no phase {number}, but {string.Join(", ", design.Phases.Select(phase => phase.Number))}.");
        var before = plan.Times(design);
        double[] splits = [.. before.Select(times => times.SplitSeconds)];
        var (sides, change) = (PhaseLayout.SidesOf(design, plan), seconds - splits[edited]);
        if (change == 0)
        {
            return plan;
        }

        int Longest(IEnumerable<int> phases) => phases.MaxBy(phase => before[phase].SplitSeconds);
        var side = sides.First(each => each.Any(ring => ring.Contains(edited)));
        var ring = side.First(each => each.Contains(edited));
        var otherSide = sides.Where(each => each != side).MaxBy(each => each[0].Sum(phase => splits[phase]));
        var movesBarrier = plan.RunsFree || (otherSide is not null && Longest(ring) == edited);
        int[] growing = [edited, .. side.Where(other => movesBarrier && other != ring).Select(Longest)];
        int[] shrinking = plan.RunsFree ? []
            : movesBarrier ? [.. otherSide!.Select(Longest)]
            : ring.Length > 1 ? [Longest(ring.Where(phase => phase != edited))]
            : throw new InputException($"Phase {number} fills the cycle alone, so there is no other to trade time with.");
        Array.ForEach(growing, phase => splits[phase] = DecimalSeconds.Exact(splits[phase] + change));
        Array.ForEach(shrinking, phase => splits[phase] = DecimalSeconds.Exact(splits[phase] - change));
        foreach (var phase in growing.Concat(shrinking).Where(phase => splits[phase] < before[phase].LeastSplitSeconds))
        {
            var (cut, least) = (design.Phases[phase].Number, before[phase].LeastSplitSeconds);
            throw new InputException(Invariant($"Phase {cut} would have {splits[phase]} s, and needs at least {least} s."));
        }

        var byNumber = design.Phases.Zip(splits).ToDictionary(each => each.First.Number, each => each.Second);
        Split Changed(Split split) => split with { Seconds = byNumber[split.Phase], StartSeconds = null, MaxGreenSeconds = null };
        var changed = plan with { Splits = [.. plan.Splits.Select(Changed)] };
        var cycleSeconds = changed.SequenceSeconds(design);
        return plan.RunsFree ? changed with { CycleSeconds = cycleSeconds }
            : cycleSeconds <= plan.CycleSeconds + PhaseTimes.RoundingSeconds ? changed
            : throw new InputException(
                "Its phases start at stated times that its rings do not give, so its splits cannot be changed here.");
    }
}
