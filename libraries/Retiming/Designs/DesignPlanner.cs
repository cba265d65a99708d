using TrafficPlatform.Capacity;
using TrafficPlatform.Model;

namespace TrafficPlatform.Retiming;

/// <summary>Makes a plan for each period of a scenario whose signals all have designs, from its volumes alone.</summary>
internal sealed class DesignPlanner
{
    /// <summary>
    /// An overload is taken to last an hour. Only one turner is counted on to leave as a permitted green ends, and the saturation flows
    /// are those that the scenario states for its simulations.
    /// </summary>
    private static readonly Assumptions Cautious = new(PeriodHours: 1, Sneakers: 1, IsAsSimulated: true);

    private readonly Network network;
    private readonly int[] bounds;
    private readonly TurnVolumes[] means;

    /// <param name="bounds">The start of each period and the end of the last, in seconds.</param>
    public DesignPlanner(Network network, int[] bounds)
    {
        (this.network, this.bounds) = (network, bounds);
        means = [.. bounds.Zip(bounds.Skip(1), (from, to) => TurnVolumes.OfDemand(network, from, to))];
        Kept = network.Signals.Select(signal => (signal.Id, Reason: WhyKept(signal))).Where(each => each.Reason is not null)
            .ToDictionary(each => each.Id, each => each.Reason!);
    }

    /// <inheritdoc cref="Experiments.RetimeResult.Kept"/>
    public Dictionary<string, string> Kept { get; }

    /// <summary>By period, the mean flows.</summary>
    public IReadOnlyList<TurnVolumes> Volumes => means;

    /// <summary>
    /// The model has no lanes of SUMO's own, no people on crossings and no limits beyond a design's, so it leaves those scenarios to the
    /// search that learns from runs.
    /// </summary>
    public static bool Suits(Network network) => network.Scenario is { SumoConfig: null, Transit: [] } && network.Signals.All(signal =>
        signal is { HasRings: true, View.HasOwnLimits: false, Crossings: [] }
        && network.Scenario.Junctions[signal.Junction].Signal!.Specification is null);

    /// <summary>
    /// The busiest period goes first, and the others keep its sequences, since a signal's plans all need the same stages.
    /// </summary>
    /// <param name="corridors">Each is some signals that have to share a cycle if they can.</param>
    /// <returns>The scenario with the new plans.</returns>
    public Scenario Plan(int[][] corridors, CancellationToken cancellation)
    {
        var busiest = Enumerable.Range(0, means.Length).MaxBy(period => means[period].VehPerHour.Sum());
        var first = Search(busiest, null, corridors, cancellation);
        var plans = means.Select((_, period) => period == busiest ? first : Search(period, first, corridors, cancellation)).ToList();
        var junctions = network.Scenario.Junctions.ToArray();
        foreach (var signal in network.Signals.Where(signal => first[signal.Index] is not null))
        {
            var timetable =
                plans.Select((own, period) => (own[signal.Index] ?? first[signal.Index]!) with { FromMin = bounds[period] / 60.0 });
            var junction = junctions[signal.Junction];
            junctions[signal.Junction] = junction with { Signal = junction.Signal!.With(signal.View.Design, [.. timetable]) };
        }

        foreach (var signal in network.Signals.Where(signal => first[signal.Index] is null))
        {
            Kept.TryAdd(signal.Id, "its minimum splits do not fit any cycle that is allowed");
        }

        return network.Scenario with { Junctions = junctions };
    }

    private string? WhyKept(NetworkSignal signal) => network.Control.LockedSignals.Contains(signal.Id) ? "it is locked"
        : signal.Stages.Count == 1 ? "it has a single stage"
        : means.All(period => signal.Movements.All(movement => period.VehPerHour[movement] == 0)) ? "no traffic comes to it"
        : null;

    /// <param name="stagesOf">By signal, the plan whose stages have to be kept. Null to choose them.</param>
    private SignalPlan?[] Search(int period, SignalPlan?[]? stagesOf, int[][] corridors, CancellationToken cancellation)
    {
        var street = new CapacityAnalyser(network, AsMet(means[period])).Model(Cautious);
        var middle = (bounds[period] + bounds[period + 1]) / 2.0;
        SignalScope ScopeOf(NetworkSignal signal)
        {
            var (design, shipped) = (signal.View.Design, CapacityAnalyser.PlanAt(network, signal, middle).Plan);
            var plan = (stagesOf?[signal.Index] ?? shipped) with { FromMin = 0 };
            var cycles = new CycleBounds(network.Control.MinCycleSeconds, CycleBounds.Of(network, signal).LongestSeconds);
            if (Kept.ContainsKey(signal.Id) || (stagesOf is not null && stagesOf[signal.Index] is null))
            {
                return new SignalScope(shipped, Moves: null, cycles, KeepsStages: true);
            }

            var (orders, least) = (new PhaseOrders(network, signal, plan, street.Turns), LeastSplits(signal));
            return stagesOf is null && RingMoves.Fit(design, plan) && !orders.DependsOnSplits
                ? new SignalScope(plan, new RingMoves(design, plan, least, orders), cycles, KeepsStages: false)
                : new SignalScope(
                    plan, new StageMoves(StageView.Of(design, [plan], crossings: null)[0], least), cycles, KeepsStages: true);
        }

        return new StreetSearch(network, street, [.. network.Signals.Select(ScopeOf)], corridors, Cautious.PeriodHours, cancellation)
            .Run();
    }

    /// <summary>By phase. One that has less than its minimums now keeps what it has.</summary>
    private double[] LeastSplits(NetworkSignal signal)
    {
        var design = signal.View.Design;
        var shipped = network.Scenario.Junctions[signal.Junction].Signal!.Plans!.Select(plan => plan.Times(design)).ToList();
        double Least(PhaseTimes own) => Math.Max(
            own.Phase.KeepsItsGreen ? own.SplitSeconds : own.LeastSplitSeconds,
            DecimalSeconds.Exact(Math.Max(1, design.MinGreenSeconds ?? 0) + own.Phase.ClearanceSeconds));
        return [.. design.Phases.Select((_, phase) => shipped.Max(times => Least(times[phase])))];
    }

    /// <summary>The flows that the average vehicle meets, so that the quiet part of a period does not thin them.</summary>
    private TurnVolumes AsMet(TurnVolumes mean)
    {
        var quarters = (int)Math.Ceiling((mean.ToSeconds - mean.FromSeconds) / TurnVolumes.QuarterSeconds);
        var seconds = (mean.ToSeconds - mean.FromSeconds) / quarters;
        double[] trips =
        [
            .. Enumerable.Range(0, quarters).Select(quarter => mean.FromSeconds + (quarter * seconds))
                .Select(start => network.Demand.Sum(flow => flow.Flow.VehiclesBetween(start, start + seconds))),
        ];
        var peaking = trips.Sum() > 0 ? trips.Sum(own => own * own) / trips.Sum() / trips.Average() : 1;
        var hasFactors = TurnVolumes.CountsHold(network);
        double FactorOf(NetworkMovement movement) =>
            Math.Min(1 / peaking, hasFactors ? movement.Conditions?.PeakHourFactor ?? 1 : 1);
        return mean with { PeakHourFactors = [.. network.Movements.Select(FactorOf)] };
    }
}
