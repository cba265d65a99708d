using TrafficPlatform.Model;

namespace TrafficPlatform.Retiming;

/// <summary>
/// Proposes sets of signals to change together. One signal alone seldom gains from a change, since it breaks with all its neighbours,
/// but a branch of a tree along the strongest ties breaks only a few weak ones.
/// </summary>
internal static class SignalTrees
{
    /// <summary>Each round but the first scales every tie by a factor from this up to 1, and so gets another tree.</summary>
    private const double LeastScale = 0.2;

    /// <summary>Every branch of a spanning forest, each before those that it holds. A round always gives the same ones.</summary>
    /// <param name="held">Signals that cannot change, and so are in no branch.</param>
    /// <returns>By signal, whether it is in the branch. The array is reused.</returns>
    public static IEnumerable<bool[]> Branches(bool[] held, IReadOnlyList<(int First, int Second, double Strength)> ties, int round)
    {
        var random = new SeededRandom(round, 0);
        var neighbours = Array.ConvertAll(held, _ => new List<(int Signal, double Strength)>());
        foreach (var (first, second, strength) in ties)
        {
            var scaled = strength * (round == 0 ? 1 : double.Lerp(LeastScale, 1, random.NextDouble()));
            neighbours[first].Add((second, scaled));
            neighbours[second].Add((first, scaled));
        }

        var (order, parents) = Grow(held, neighbours, random.NextIndex(held.Length));
        var inside = new bool[held.Length];
        foreach (var top in order.Where(signal => !held[signal]))
        {
            order.ForEach(signal => inside[signal] = signal == top || (parents[signal] >= 0 && inside[parents[signal]]));
            yield return inside;
        }
    }

    /// <summary>Prim's search, from all held signals at once and then from each signal that it has not reached.</summary>
    private static (List<int> Order, int[] Parents) Grow(bool[] held, List<(int Signal, double Strength)>[] neighbours, int firstRoot)
    {
        var (order, parents, isReached) = (new List<int>(), new int[held.Length], new bool[held.Length]);
        var frontier = new PriorityQueue<(int Signal, int Parent), double>();
        for (var signal = 0; signal < held.Length; signal++)
        {
            frontier.Enqueue((signal, -1), held[signal] ? double.NegativeInfinity : 1 + ((signal + firstRoot) % held.Length));
        }

        while (frontier.TryDequeue(out var next, out _))
        {
            if (!isReached[next.Signal])
            {
                (isReached[next.Signal], parents[next.Signal]) = (true, next.Parent);
                order.Add(next.Signal);
                neighbours[next.Signal].ForEach(other => frontier.Enqueue((other.Signal, next.Signal), -other.Strength));
            }
        }

        return (order, parents);
    }
}
