using TrafficPlatform.Capacity;

namespace TrafficPlatform.Retiming;

/// <summary>
/// Lets each part of a network have its own cycle. It is given the whole network timed on each common cycle, and picks one of those
/// timings for every signal. Neighbours keep what their platoons gain only if they are given the same.
/// </summary>
internal sealed class CycleGroups(SearchedSignal[] signals)
{
    /// <summary>What each vehicle costs that crosses from one cycle to another, since its platoon then meets every red in turn.</summary>
    private const double DriftSeconds = 3;

    private const int Trees = 4;

    private readonly List<Timed> timings = [];

    /// <summary>Takes note of the signals as they are now, with their queues settled.</summary>
    public void Add()
    {
        double[] alone = [.. signals.Select(signal => signal.CostAlone())];
        var gains = new double[Ties.Length];
        foreach (var (tie, (from, to, cost)) in Ties.Index())
        {
            var isInStep = Platoon.AreInStep(signals[from].Model, signals[to].Model);
            var gain = cost.WithEvenArrivals() - cost.WithPlatoons() + (isInStep ? DriftSeconds * FlowOf(cost) : 0);

            // A signal that is kept is the same in every timing, so the gain goes with its neighbour's choice alone.
            alone[signals[from].IsKept ? to : from] -= signals[from].IsKept || signals[to].IsKept ? gain : 0;
            gains[tie] = signals[from].IsKept || signals[to].IsKept ? 0 : gain;
        }

        timings.Add(new Timed([.. signals.Select(signal => signal.Setting)], alone, gains));
    }

    /// <returns>By signal: the best timing on one cycle, and then the best mixture if that is another.</returns>
    public IEnumerable<Setting[]> Best()
    {
        int[] All(int timing) => Array.ConvertAll(signals, _ => timing);
        var common = Enumerable.Range(0, timings.Count).Select(All).MinBy(Cost)!;
        var (chosen, least) = (common, Cost(common));
        var strengths =
            Ties.Select(tie => (tie.From, tie.To, FlowOf(tie.Cost))).Where(tie => !signals[tie.From].IsKept && !signals[tie.To].IsKept);
        var held = Array.ConvertAll(signals, signal => signal.IsKept);
        foreach (var branch in Enumerable.Range(0, Trees).SelectMany(round => SignalTrees.Branches(held, [.. strengths], round)))
        {
            foreach (var timing in Enumerable.Range(0, timings.Count))
            {
                int[] tried = [.. chosen.Select((own, signal) => branch[signal] ? timing : own)];
                (chosen, least) = Cost(tried) is var cost && cost < least ? (tried, cost) : (chosen, least);
            }
        }

        return new[] { common, chosen }.Distinct()
            .Select(choice => choice.Select((own, signal) => timings[own].Settings[signal]).ToArray());
    }

    /// <summary>Each approach with the signal that sends it the most traffic.</summary>
    private (int From, int To, ApproachCost Cost)[] Ties => field ??=
    [
        .. from signal in signals
           from cost in signal.Costs
           let main = cost.Approach.Platoons.MaxBy(platoon => platoon.Share)
           where main is not null && main.From != signal.Model
           select (main.From.Signal.Index, signal.Index, cost),
    ];

    private static double FlowOf(ApproachCost cost) =>
        cost.Approach.VehPerHour / 3600 * cost.Approach.Platoons.Sum(platoon => platoon.Share);

    private double Cost(int[] chosen)
    {
        var cost = 0.0;
        for (var signal = 0; signal < chosen.Length; signal++)
        {
            cost += timings[chosen[signal]].Alone[signal];
        }

        for (var tie = 0; tie < Ties.Length; tie++)
        {
            var timing = chosen[Ties[tie].From];
            cost -= timing == chosen[Ties[tie].To] ? timings[timing].Gains[tie] : 0;
        }

        return cost;
    }

    /// <param name="Alone">By signal, its cost without its neighbours.</param>
    /// <param name="Gains">By tie, what its platoons save.</param>
    private sealed record Timed(Setting[] Settings, double[] Alone, double[] Gains);
}
