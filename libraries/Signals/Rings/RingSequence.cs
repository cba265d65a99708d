using TrafficPlatform.Model;

namespace TrafficPlatform.Signals;

/// <summary>The order in which a plan runs the phases of each ring, on each side of the barriers.</summary>
internal sealed class RingSequence
{
    private readonly ProgramRings rings;

    /// <summary>By side in running order, the phases of each ring that has any there.</summary>
    private readonly int[][][] sides;

    public RingSequence(ProgramRings rings)
    {
        this.rings = rings;
        var numbers = rings.View.Design.Phases.Select(phase => phase.Number).ToList();
        sides =
        [
            .. rings.View.Plan.Splits.Select(split => numbers.IndexOf(split.Phase)).GroupBy(phase => rings.Phase(phase).Barrier)
                .Select(side => side.GroupBy(phase => rings.Phase(phase).Ring, (_, own) => own.ToArray()).ToArray()),
        ];
    }

    /// <summary>The phases that follow one in its ring, up to the barrier.</summary>
    public IEnumerable<int> After(int phase) => SideOf(phase).First(ring => ring.Contains(phase)).SkipWhile(own => own != phase).Skip(1);

    /// <summary>The phases that come before one in its ring, from the barrier.</summary>
    public IEnumerable<int> Before(int phase) => SideOf(phase).First(ring => ring.Contains(phase)).TakeWhile(own => own != phase);

    /// <summary>The phases of each ring on a phase's side.</summary>
    public int[][] SideOf(int phase) => sides[PlaceOfSide(phase)];

    /// <summary>The sides in the order in which they come after that of a phase, which is itself the last.</summary>
    public IEnumerable<int[][]> SidesAfter(int phase) =>
        Enumerable.Range(PlaceOfSide(phase) + 1, sides.Length).Select(side => sides[side % sides.Length]);

    private int PlaceOfSide(int phase) => Array.FindIndex(sides, side => rings.Phase(side[0][0]).Barrier == rings.Phase(phase).Barrier);
}
