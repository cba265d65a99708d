using TrafficPlatform.Capacity;
using TrafficPlatform.Model;

namespace TrafficPlatform.Retiming;

/// <summary>Searches the cycles, splits, sequences and offsets of one period on the capacity model. It runs no simulation.</summary>
internal sealed class StreetSearch
{
    /// <summary>Up to this many signals, cycles are tried at the finer step, and each gets more work.</summary>
    private const int FewSignals = 50;

    private const int FineStepSeconds = 5, CoarseStepSeconds = 10;
    private const double LeastAbleShare = 0.25, CorridorWeight = 2;
    private const int ComparingRounds = 2, ComparingRoundsOfMany = 1, FinalRounds = 4, ResequencingRounds = 2;

    private readonly StreetModel street;
    private readonly SearchedSignal[] signals;
    private readonly int[][] corridors;
    private readonly CancellationToken cancellation;

    /// <summary>By signal and cycle, its best splits for even arrivals. A cycle that it cannot run has none.</summary>
    private readonly Dictionary<double, Setting>[] alone;

    /// <summary>By signal, its best maximum greens if it runs free now.</summary>
    private readonly Setting?[] freed;

    private SearchedSignal[] movable;

    /// <param name="street">Under the shipped plans.</param>
    /// <param name="scopes">By signal.</param>
    /// <param name="corridors">Each is some signals that have to share a cycle if they can.</param>
    public StreetSearch(
        Network network, StreetModel street, SignalScope[] scopes, int[][] corridors, double periodHours, CancellationToken cancellation)
    {
        (this.street, this.corridors, this.cancellation) = (street, corridors, cancellation);
        bool IsAlongCorridor(Approach approach) => corridors.Any(corridor => corridor.Contains(approach.Signal.Signal.Index)
            && approach.Platoons.Any(platoon => platoon.From != approach.Signal && corridor.Contains(platoon.From.Signal.Index)));
        ApproachCost CostOf(Approach approach) =>
            new(network, approach, periodHours) { Weight = IsAlongCorridor(approach) ? CorridorWeight : 1 };
        var costs = street.Signals.SelectMany(signal => signal.Approaches).ToDictionary(approach => approach, CostOf);
        SearchedSignal Searched(SignalModel model, SignalScope scope) =>
            new(model, scope, [.. model.Approaches.Select(each => costs[each])]);
        signals = [.. street.Signals.Zip(scopes, Searched)];
        Array.ForEach(signals, signal => signal.Fed = [.. street.FedBy[signal.Index].Select(each => costs[each])]);
        movable = Array.FindAll(signals, signal => !signal.IsKept);
        freed = new Setting?[signals.Length];
        alone = Array.ConvertAll(signals, _ => new Dictionary<double, Setting>());
    }

    /// <returns>By signal. Null for one that is kept.</returns>
    public SignalPlan?[] Run()
    {
        if (movable.Length == 0)
        {
            return new SignalPlan?[signals.Length];
        }

        var cycles = CommonCycles();
        double[] withHalves = [.. cycles.Union(cycles.Where(cycle => cycle % 2 == 0).Select(cycle => cycle / 2))];
        foreach (var signal in movable)
        {
            TimeAlone(signal, withHalves);
            if (alone[signal.Index].Count == 0 && freed[signal.Index] is null)
            {
                signal.Keep();
            }
        }

        movable = Array.FindAll(movable, signal => !signal.IsKept);
        var groups = new CycleGroups(signals);
        foreach (var cycle in WorthTrying(cycles))
        {
            Array.ForEach(movable, signal => signal.Set(OnCycle(signal, cycle)));
            Improve(movable.Length <= FewSignals ? ComparingRounds : ComparingRoundsOfMany);
            groups.Add();
        }

        var choices = groups.Best().Where((settings, rank) => rank == 0 || KeepsCorridors(settings));
        Take(choices.Select(Finish).MinBy(each => each.Cost).Settings);
        ZeroMasters();
        return Array.ConvertAll(signals, signal => signal.IsKept || !signal.CanRun() ? null : signal.ToPlan());
    }

    private (double Cost, Setting[] Settings) Finish(Setting[] settings)
    {
        Take(settings);
        var cost = Improve(FinalRounds, movable.Length <= FewSignals ? ResequencingRounds : 0);
        return (cost, Array.ConvertAll(signals, signal => signal.Setting));
    }

    private void Take(Setting[] settings) => Array.ForEach(movable, signal => signal.Set(settings[signal.Index]));

    private bool KeepsCorridors(Setting[] settings) => corridors
        .Select(corridor => corridor.Where(signal => !signals[signal].IsKept).Select(signal => settings[signal].CycleSeconds).ToList())
        .All(cycles => cycles.TrueForAll(cycle => cycle == cycles.Max() || 2 * cycle == cycles.Max()));

    /// <summary>Even steps through the allowed range, and the shipped cycle that most signals have.</summary>
    private double[] CommonCycles()
    {
        var step = movable.Length <= FewSignals ? FineStepSeconds : CoarseStepSeconds;
        var longests = movable.Select(signal => signal.Cycles.LongestSeconds).Order().ToList();
        var shortest = movable.Min(signal => signal.Cycles.ShortestSeconds);
        var longest = Math.Max(shortest, longests[longests.Count / 2]);
        var shipped = signals.Select(signal => signal.Model.Layout).Where(layout => !layout.RunsFree)
            .CountBy(layout => layout.CycleSeconds).OrderByDescending(cycle => cycle.Value).Select(cycle => cycle.Key).Take(1)
            .Where(cycle => cycle >= shortest && cycle <= longest);
        var steps = Enumerable.Range(0, longest + 1).Where(cycle => cycle >= shortest && (cycle % step == 0 || cycle == longest));
        return [.. steps.Select(cycle => (double)cycle).Union(shipped).Order()];
    }

    /// <summary>Those that enough signals can run, compared with the cycle that the most can.</summary>
    private IEnumerable<double> WorthTrying(double[] cycles)
    {
        int Able(double cycle) => movable.Count(signal => alone[signal.Index].ContainsKey(cycle));
        var most = cycles.Select(Able).DefaultIfEmpty().Max();
        return cycles.Where(cycle => Able(cycle) >= LeastAbleShare * most);
    }

    /// <summary>Each cycle starts from the splits of the one before, outwards from the shipped cycle.</summary>
    private void TimeAlone(SearchedSignal signal, double[] cycles)
    {
        var climb = new SignalClimb(street, signal);
        freed[signal.Index] = signal.First.RunsFree ? climb.Free() : null;
        var allowed = cycles.Where(cycle => cycle >= signal.Cycles.ShortestSeconds && cycle <= signal.Cycles.LongestSeconds)
            .ToLookup(cycle => cycle <= signal.First.CycleSeconds);
        foreach (var ladder in new[] { allowed[true].OrderDescending(), allowed[false].Order() })
        {
            signal.Set(signal.First);
            foreach (var cycle in ladder)
            {
                cancellation.ThrowIfCancellationRequested();
                if (climb.Resize(cycle))
                {
                    alone[signal.Index][cycle] = signal.Setting;
                }
                else if (signal.Setting.CycleSeconds != cycle)
                {
                    break;
                }
            }
        }
    }

    /// <summary>A signal that cannot run a cycle or its half stays free if it is, and otherwise takes the nearest that it can.</summary>
    private Setting OnCycle(SearchedSignal signal, double cycle)
    {
        var own = alone[signal.Index];
        return own.GetValueOrDefault(cycle) ?? own.GetValueOrDefault(cycle / 2)
            ?? freed[signal.Index] ?? own.MinBy(each => Math.Abs(each.Key - cycle)).Value;
    }

    /// <summary>A signal may take a neighbour's cycle or half of it, and one that runs free now may go on doing so.</summary>
    private IEnumerable<Setting> Alternatives(SearchedSignal signal)
    {
        var neighbours = signal.Fed.Select(fed => fed.Approach.Signal)
            .Concat(signal.Costs.SelectMany(cost => cost.Approach.Platoons, (_, platoon) => platoon.From));
        var cycles = neighbours.Where(other => other != signal.Model && !other.Layout.RunsFree).Select(other => other.Layout.CycleSeconds)
            .SelectMany(cycle => new[] { cycle, cycle / 2 }).Distinct()
            .Where(cycle => cycle != signal.Setting.CycleSeconds || signal.Setting.RunsFree);
        Setting[] free = !signal.Setting.RunsFree && freed[signal.Index] is { } own ? [own] : [];
        return [.. cycles.Select(alone[signal.Index].GetValueOrDefault).OfType<Setting>(), .. free];
    }

    /// <summary>Offsets and single signals in turn.</summary>
    /// <returns>The cost of the whole network.</returns>
    private double Improve(int rounds, int resequencingRounds = 0)
    {
        var held = Array.ConvertAll(signals, signal => signal.IsKept);
        Settle();
        OffsetTuning.Run(signals, held);
        var cost = TuneOffsets(held);
        for (var round = 0; round < rounds; round++)
        {
            foreach (var signal in movable)
            {
                cancellation.ThrowIfCancellationRequested();
                var isBound = corridors.Any(corridor => corridor.Contains(signal.Index));
                new SignalClimb(street, signal).Polish(isBound ? [] : Alternatives(signal));
            }

            cost = TuneOffsets(held);
            cost = round < resequencingRounds ? Resequence(cost, held) : cost;
        }

        return cost;
    }

    /// <summary>
    /// Another sequence often pays only once whole branches have moved with it, so each is tried with all offsets found anew.
    /// </summary>
    private double Resequence(double least, bool[] held)
    {
        foreach (var signal in movable.Where(signal => !signal.Setting.RunsFree))
        {
            for (var index = 0; signal.Moves.Resequenced(signal.Setting.Splits).ElementAtOrDefault(index) is { } splits; index++)
            {
                var before = Array.ConvertAll(signals, each => each.Setting);
                signal.Set(signal.Setting with { Splits = splits });
                Settle();
                OffsetTuning.Run(signals, held);
                if (TuneOffsets(held) is var cost && cost < least - SignalClimb.LeastSequenceGain && signal.CanRun())
                {
                    least = cost;
                }
                else
                {
                    Take(before);
                }
            }
        }

        return Settle();
    }

    /// <summary>New offsets change how the platoons leave, which can undo their gain. The old ones then stay.</summary>
    private double TuneOffsets(bool[] held)
    {
        var (before, settings) = (Settle(), Array.ConvertAll(signals, signal => signal.Setting));
        OffsetTuning.Run(signals, held);
        if (Settle() is var after && after <= before)
        {
            return after;
        }

        Take(settings);
        return Settle();
    }

    private double Settle()
    {
        street.Settle();
        return signals.Sum(signal => signal.IdleCost()) + signals.SelectMany(signal => signal.Costs).Sum(cost =>
        {
            cost.Refresh();
            return cost.WithPlatoons();
        });
    }

    /// <summary>
    /// A master's offset is 0 by definition. All move with the first one, and the others then find their best places again.
    /// </summary>
    private void ZeroMasters()
    {
        int ToZero(SearchedSignal master) => -(int)Math.Round(master.ToPlan().OffsetSeconds);
        var masters = Array.FindAll(movable, signal => signal.IsMaster && !signal.Setting.RunsFree);
        if (masters is not [var first, ..])
        {
            return;
        }

        var seconds = movable.Length == signals.Length ? ToZero(first) : 0;
        Array.ForEach(movable, signal => signal.Shift(seconds));
        Array.ForEach(masters, master => master.Shift(ToZero(master)));
        var held = Array.ConvertAll(signals, signal => signal.IsKept || masters.Contains(signal));
        TuneOffsets(held);
        TuneOffsets(held);
    }
}
