using System.Numerics;

namespace TrafficPlatform.Model;

/// <summary>Finds the capacity constraints of each link.</summary>
internal static class LaneGrouping
{
    /// <summary>
    /// A set of lanes and phases limits all the movements that cannot go outside it. The sets that matter are each
    /// movement's own, and the union over movements that are tied together by shared lanes.
    /// </summary>
    public static LaneGroup[] Find(Network network)
    {
        List<LaneGroup> groups = [];
        for (var link = 0; link < network.Links.Count; link++)
        {
            var movements = network.Outgoing(link);
            var start = groups.Count;
            foreach (var seed in movements.Select(movement => Tied(movements, movement)).Concat(movements.Select(movement => new[] { movement })))
            {
                var group = Enclose(network, link, seed);
                if (!groups.Skip(start).Any(other => other.Movements.SequenceEqual(group.Movements)))
                {
                    groups.Add(group);
                }
            }
        }

        return [.. groups];
    }

    private static NetworkMovement[] Tied(IReadOnlyList<NetworkMovement> movements, NetworkMovement first)
    {
        var lanes = first.Lanes;
        for (var pass = 0; pass < movements.Count; pass++)
        {
            lanes = movements.Aggregate(lanes, (mask, movement) => (movement.Lanes & mask) != 0 ? mask | movement.Lanes : mask);
        }

        return [.. movements.Where(movement => (movement.Lanes & lanes) != 0)];
    }

    private static LaneGroup Enclose(Network network, int link, NetworkMovement[] seed)
    {
        var lanes = seed.Aggregate(0u, (mask, movement) => mask | movement.Lanes);
        var signal = seed.Min(movement => movement.Signal);
        var program = signal < 0 ? [] : network.Signals[signal].Phases;
        int[] phases = [.. Enumerable.Range(0, program.Count).Where(phase => seed.Any(movement => movement.IsGreenIn(phase)))];
        var inside = network.Outgoing(link).Where(movement => (movement.Lanes & ~lanes) == 0
            && (signal < 0 || (movement.Signal == signal && movement.ProtectedPhases.Concat(movement.PermittedPhases).All(phases.Contains))));
        var intergreen = phases
            .Where(_ => program.Count > 1)
            .Where(phase => seed.Any(movement => movement.IsGreenIn(phase) && movement.IsGreenIn((phase + 1) % program.Count)))
            .Sum(phase => program[phase].YellowSeconds + program[phase].AllRedSeconds);
        return new LaneGroup(link, [.. inside.Select(movement => movement.Index)], BitOperations.PopCount(lanes), signal, phases, intergreen);
    }
}
