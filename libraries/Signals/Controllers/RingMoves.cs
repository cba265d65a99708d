using System.Runtime.InteropServices;
using TrafficPlatform.Model;

namespace TrafficPlatform.Signals;

/// <summary>The changes that a search may try at a signal whose rings are free, and how long each commits a ring for.</summary>
internal sealed class RingMoves
{
    /// <summary>In overload, a phase with a queue of this length is not passed over, or its bay may overflow by the next round.</summary>
    private const double OwedQueueVehicles = 3;

    private readonly ProgramRings rings;

    /// <summary>By stage and ring, its phase or -1.</summary>
    private readonly int[][] phaseIn;

    private readonly int[][] any;

    /// <summary>By stage, the changes that keep each ring to its sequence, with the phases that each passes over.</summary>
    private readonly (int To, int[] Skipped)[][] onward;

    /// <summary>By stage, those of them that pass over no phase that is owed its turn now.</summary>
    private readonly List<int>[] open;

    /// <summary>By phase, the lanes to which it gives a green.</summary>
    private readonly LaneView[][] lanesOf;
    private readonly bool[] isOwed;
    private readonly int[] leastSeconds;

    public RingMoves(SignalProgram program, ProgramRings rings, JunctionView view)
    {
        this.rings = rings;
        int[] numbers = [.. rings.View.Design.Phases.Select(phase => phase.Ring).Distinct()];
        int[] ByRing(IReadOnlyList<int> green) =>
            Array.ConvertAll(numbers, ring => green.FirstOrDefault(phase => rings.Phase(phase).Ring == ring, -1));
        phaseIn = Array.ConvertAll(rings.PhasesOf, ByRing);
        (leastSeconds, isOwed) = (new int[rings.Phases], new bool[rings.Phases]);

        var (sequence, stages) = (new RingSequence(rings), Enumerable.Range(0, program.Stages));
        any = [.. stages.Select(from => stages.Where(to => to != from && program.Changes.Allows(from, to)).ToArray())];
        (int, int[])[] Onward(int stage) =>
        [
            .. from to in any[stage]
               let skipped = to == program.After(stage) ? [] : Skipped(sequence, stage, to)
               where skipped is not null
               select (to, skipped),
        ];
        (onward, open) = ([.. stages.Select(Onward)], [.. stages.Select(_ => new List<int>())]);

        bool Serves(int phase, HeadView head) => head.Index >= 0 && stages.Where(stage => rings.PhasesOf[stage].Contains(phase))
            .All(stage => Colours.IsGreen(program.States[stage][head.Index]));
        LaneView[] LanesOf(int phase) => Array.FindAll(view.Lanes, lane => lane.Heads.Any(head => Serves(phase, head)));
        lanesOf = [.. Enumerable.Range(0, rings.Phases).Select(LanesOf)];
    }

    public int Rings => phaseIn[0].Length;

    /// <param name="inOrder">Whether each ring has to keep to its sequence, and may pass over no phase that is owed its turn.</param>
    public ReadOnlySpan<int> From(int stage, bool inOrder) => inOrder ? CollectionsMarshal.AsSpan(open[stage]) : any[stage];

    /// <summary>Takes in the minimums as the calls of pedestrians stand, and says when each ring may first move.</summary>
    public void Begin(GuardView guard, Span<int> readySeconds)
    {
        for (var phase = 0; phase < leastSeconds.Length; phase++)
        {
            leastSeconds[phase] = guard.LeastGreenSeconds(phase) - rings.View.Spans[phase].LateGreenSeconds;
            isOwed[phase] = rings.IsDue[phase] || guard.IsWalkCalled(phase)
                || Array.Exists(lanesOf[phase], lane => lane.QueuedVehicles >= OwedQueueVehicles);
        }

        foreach (var (changes, allowed) in onward.Zip(open))
        {
            allowed.Clear();
            allowed.AddRange(changes.Where(change => !Array.Exists(change.Skipped, phase => isOwed[phase])).Select(change => change.To));
            allowed.AddRange(allowed.Count == 0 ? changes.Select(change => change.To) : []);
        }

        for (var ring = 0; ring < Rings; ring++)
        {
            readySeconds[ring] = phaseIn[guard.Stage][ring] is >= 0 and var phase ? guard.UntilMayEndSeconds(phase) : 0;
        }
    }

    /// <summary>Works out when each ring may move after a change, or a hold.</summary>
    /// <returns>False if a ring that the change moves is not ready.</returns>
    public bool TryMove(int from, int to, int timeSeconds, int greenFromSeconds, ReadOnlySpan<int> ready, Span<int> readyAfter)
    {
        for (var ring = 0; ring < ready.Length; ring++)
        {
            var (before, after) = (phaseIn[from][ring], phaseIn[to][ring]);
            if (before != after && ready[ring] > timeSeconds)
            {
                return false;
            }

            readyAfter[ring] = before == after ? ready[ring] : greenFromSeconds + (after < 0 ? 0 : leastSeconds[after]);
        }

        return true;
    }

    /// <summary>The first time at which a ring that shows something may move.</summary>
    public int FirstReadySeconds(int stage, ReadOnlySpan<int> ready)
    {
        var first = int.MaxValue;
        for (var ring = 0; ring < ready.Length; ring++)
        {
            first = phaseIn[stage][ring] < 0 ? first : Math.Min(first, ready[ring]);
        }

        return first;
    }

    /// <summary>The phases that a change passes over: within a side, or else on the way across one barrier or several.</summary>
    /// <returns>Null if it is no way onward.</returns>
    private int[]? Skipped(RingSequence sequence, int from, int to)
    {
        var (before, after) = (rings.PhasesOf[from], rings.PhasesOf[to]);
        var (restOfSide, startOfSide) = (before.SelectMany(sequence.After), after.SelectMany(sequence.Before));
        if (before.All(phase => after.Contains(phase) || after.Intersect(sequence.After(phase)).Any()))
        {
            return [.. restOfSide.Intersect(startOfSide)];
        }

        var sidesBetween = sequence.SidesAfter(before[0]).TakeWhile(side => !side.Any(ring => ring.Contains(after[0])));
        var between = sidesBetween.SelectMany(side => side).SelectMany(ring => ring);
        return Rings > 1 ? [.. restOfSide, .. between, .. startOfSide] : null;
    }
}
