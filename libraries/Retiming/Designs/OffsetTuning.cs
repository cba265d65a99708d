using TrafficPlatform.Capacity;
using TrafficPlatform.Model;

namespace TrafficPlatform.Retiming;

/// <summary>
/// Finds all offsets together. It works out what each platoon costs at every offset between its two signals, and then shifts whole
/// branches of the network by those tables. Without loops, that is exact for the platoons as they leave now.
/// </summary>
internal static class OffsetTuning
{
    private const int Trees = 12;
    private const double LeastGain = 1e-3;

    /// <param name="held">By signal, whether its offset has to stay.</param>
    public static void Run(SearchedSignal[] signals, bool[] held)
    {
        Pair[] pairs =
        [
            .. from signal in signals
               from fed in signal.Fed
               where Platoon.AreInStep(signal.Model, fed.Approach.Signal)
                   && !(held[signal.Index] && held[fed.Approach.Signal.Signal.Index])
               select new Pair(signal.Index, fed.Approach.Signal.Signal.Index, Costs(signal.Model, fed)),
        ];
        var ties = pairs.GroupBy(pair => (Math.Min(pair.From, pair.To), Math.Max(pair.From, pair.To)))
            .Select(both => (both.Key.Item1, both.Key.Item2, both.Sum(pair => pair.Costs.Max() - pair.Costs.Min()))).ToList();
        var shifts = new int[signals.Length];
        foreach (var branch in Enumerable.Range(0, Trees).SelectMany(round => SignalTrees.Branches(held, ties, round)))
        {
            var seconds = BestShift(Array.FindAll(pairs, pair => branch[pair.From] != branch[pair.To]), branch, shifts);
            for (var signal = 0; seconds != 0 && signal < shifts.Length; signal++)
            {
                shifts[signal] += branch[signal] ? seconds : 0;
            }
        }

        foreach (var signal in signals.Where(signal => shifts[signal.Index] != 0))
        {
            signal.Shift(shifts[signal.Index]);
        }
    }

    private static double[] Costs(SignalModel from, ApproachCost fed)
    {
        var steps = CyclicQueue.StepsOf(Math.Min(from.Cycle.CycleSeconds, fed.Approach.Signal.Cycle.CycleSeconds));
        return [.. Enumerable.Range(0, steps).Select(seconds => fed.WithPlatoons(from, seconds))];
    }

    /// <param name="cut">The pairs that have just one signal in the branch.</param>
    private static int BestShift(Pair[] cut, bool[] branch, int[] shifts)
    {
        var totals = new double[cut.Select(pair => pair.Costs.Length).DefaultIfEmpty(1).Max()];
        foreach (var (from, to, costs) in cut)
        {
            var (place, step) = (SignalTiming.Wrap(shifts[from] - shifts[to], costs.Length), branch[from] ? 1 : costs.Length - 1);
            for (var seconds = 0; seconds < totals.Length; seconds++, place = (place + step) % costs.Length)
            {
                totals[seconds] += costs[place];
            }
        }

        var least = totals.Min();
        return least < totals[0] - LeastGain ? Array.IndexOf(totals, least) : 0;
    }

    /// <param name="Costs">Of the approach at <paramref name="To"/>, by how much later <paramref name="From"/> runs than now.</param>
    private sealed record Pair(int From, int To, double[] Costs);
}
