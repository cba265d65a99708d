using TrafficPlatform.Capacity;
using TrafficPlatform.Model;

namespace TrafficPlatform.Retiming;

/// <summary>
/// Which turns of a signal may change between leading and lagging. A driver who waits to turn on a permitted green is trapped if that
/// ends while the oncoming traffic keeps its own, so no order is allowed in which that could newly happen under any calls.
/// </summary>
internal sealed class PhaseOrders
{
    private readonly IReadOnlyList<SignalPhase> phases;

    /// <summary>Each phase that permits a turn across traffic, with each that serves that traffic beside it.</summary>
    private readonly (int Permitting, int Oncoming)[] exposed;

    /// <summary>By phase, whether it is an arrow for a turn across traffic, and whether it serves any traffic straight on.</summary>
    private readonly bool[] isArrow, isThrough;

    private readonly int[][][] shipped;

    /// <param name="turns">By movement of the network.</param>
    public PhaseOrders(Network network, NetworkSignal signal, SignalPlan plan, Turn[] turns)
    {
        (phases, shipped) = (signal.View.Design.Phases, PhaseLayout.SidesOf(signal.View.Design, plan));
        Turn[] own = [.. signal.Movements.Select(movement => turns[movement])];
        exposed =
        [
            .. from turn in own
               where turn.Kind != TurnKind.Near
               from permitting in turn.Movement.PermittedBy
               from oncoming in turn.Movement.YieldsTo.SelectMany(other => network.Movements[other].ProtectedBy)
               where phases[permitting].RunsBeside(phases[oncoming])
               select (permitting, oncoming),
        ];
        bool Serves(int phase, TurnKind kind) => own.Any(turn => turn.Kind == kind && turn.Movement.ProtectedBy.Contains(phase));

        // The order at a signal of several nodes keeps the road between them clear, which the model does not see.
        var isOneNode = own.All(turn => turn.Name.Site == own[0].Name.Site);
        isThrough = [.. phases.Select((_, phase) => Serves(phase, TurnKind.Through))];
        isArrow = [.. phases.Select((_, phase) => isOneNode && Serves(phase, TurnKind.Far) && !isThrough[phase])];
    }

    /// <summary>Whether the shipped order is safe only for as long as certain phases end together.</summary>
    public bool DependsOnSplits => exposed.Any(pair => !IsLast(shipped, pair.Permitting));

    /// <summary>
    /// The safe orders in which one ring has its arrow and its through phase the other way round, or all rings of one side.
    /// </summary>
    public IEnumerable<int[][][]> Neighbours(int[][][] sides)
    {
        int[][][] Swapped(IEnumerable<int[]> rings) =>
            [.. sides.Select(side => side.Select(ring => rings.Contains(ring) ? [ring[1], ring[0]] : ring).ToArray())];
        var choices = sides.Select(side => Array.FindAll(side, MaySwap)).ToList();
        return choices.SelectMany(rings => rings).Select(ring => Swapped([ring]))
            .Concat(choices.Where(rings => rings.Length > 1).Select(Swapped))
            .Where(order => exposed.All(pair => !Traps(order, pair) || Traps(shipped, pair)));
    }

    private static bool IsLast(int[][][] sides, int phase) => sides.Any(side => side.Any(ring => ring[^1] == phase));

    private bool MaySwap(int[] ring) =>
        ring is [var first, var second] && ((isArrow[first] && isThrough[second]) || (isThrough[first] && isArrow[second]));

    /// <summary>Of two phases that end at a barrier, the one with the longer clearance loses its green first.</summary>
    private bool Traps(int[][][] sides, (int Permitting, int Oncoming) pair) => !IsLast(sides, pair.Permitting)
        || (IsLast(sides, pair.Oncoming) && phases[pair.Permitting].ClearanceSeconds > phases[pair.Oncoming].ClearanceSeconds);
}
