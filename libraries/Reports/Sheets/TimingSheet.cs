using TrafficPlatform.Capacity;
using TrafficPlatform.Model;
using static System.FormattableString;

namespace TrafficPlatform.Reports;

/// <summary>
/// One timing of a signal as an engineer knows it: by the controller's own phase numbers, times and offset. Every sheet, table,
/// diagram and form takes these from here.
/// </summary>
internal sealed class TimingSheet
{
    private TimingSheet(NetworkSignal signal, StageView view, SignalTiming timing, SignalPlan plan)
    {
        (Signal, Timing, Plan) = (signal, timing, view.Source == SignalSource.Design ? plan : null);
        Phases = [.. plan.Times(view.Design).Select((times, position) => new SheetPhase(times, position))];
    }

    public NetworkSignal Signal { get; }

    /// <summary>The stages in whole seconds, as they are simulated.</summary>
    public SignalTiming Timing { get; }

    /// <summary>Null for a signal whose scenario states no times but those.</summary>
    public SignalPlan? Plan { get; }

    public IReadOnlyList<SheetPhase> Phases { get; }

    public double CycleSeconds => Plan?.CycleSeconds ?? Timing.CycleSeconds;

    public double OffsetSeconds => Plan?.OffsetSeconds ?? Timing.OffsetSeconds;

    /// <summary>The moment that the offset names, such as "the start of the later green of phases 2 and 6".</summary>
    public string OffsetReference => Plan is { } plan ? Describe(plan.ReferencedTo, plan.CoordinatedPhases)
        : Signal.HasRings ? "the start of its first stage"
        : "the start of the green of phase 1";

    /// <summary>Null where the scenario does not say.</summary>
    public string? Control => Plan is null ? null : CapacityRows.ControlOf(Plan.Type);

    /// <summary>What a reader has to know about the offset.</summary>
    public string OffsetNote => Plan switch
    {
        { RunsFree: true } => "It runs free, and so keeps neither its cycle nor its offset on the street.",
        { Master: true } => $"The offset is the time of {OffsetReference}. It is the master, from which the other offsets count.",
        _ => $"The offset is the time of {OffsetReference}.",
    };

    public static TimingSheet Of(NetworkSignal signal, SignalTiming timing)
    {
        var view = signal.View;
        return new(signal, view, timing, StagePlans.Of(view, timing));
    }

    /// <param name="timings">By signal.</param>
    public static TimingSheet[] Of(Network network, IReadOnlyList<SignalTiming> timings)
    {
        StageView[] views = [.. network.Signals.Select(signal => signal.View)];
        var plans = StagePlans.Of(views, timings);
        return [.. network.Signals.Select((signal, index) => new TimingSheet(signal, views[index], timings[index], plans[index]))];
    }

    /// <summary>Those of the scenario as it is.</summary>
    public static TimingSheet[] Of(Network network) => Of(network, [.. network.Signals.Select(signal => signal.Timing)]);

    /// <summary>A cell that shows a time with just its own digits.</summary>
    public static decimal? Cell(double? seconds) => (decimal?)seconds;

    /// <summary>What stays the same under every plan.</summary>
    /// <param name="withTimings">Adds this plan's greens and splits.</param>
    public Table Limits(Compass compass, bool withTimings = false)
    {
        var hasWalks = Phases.Any(phase => (phase.Phase.WalkSeconds ?? phase.Phase.DontWalkSeconds) is not null);
        string[] timingHeader = withTimings ? ["Split", "Green"] : [];
        string[] walkHeader = hasWalks ? ["Walk", "Flashing don't walk"] : [];
        object?[] Row(SheetPhase phase) =>
        [
            Invariant($"{phase.Phase.Number} {phase.Phase.Name}"),
            string.Join('\n', compass.Served(Signal, phase).DefaultIfEmpty("No vehicles")),
            .. withTimings ? [Cell(phase.Times.SplitSeconds), Cell(phase.Times.GreenSeconds)] : Array.Empty<object?>(),
            Cell(phase.Phase.MinGreenSeconds), Cell(phase.Phase.YellowSeconds), Cell(phase.Phase.AllRedSeconds),
            .. hasWalks ? [Cell(phase.Phase.WalkSeconds), Cell(phase.Phase.DontWalkSeconds)] : Array.Empty<object?>(),
        ];
        return new Table(
            $"Phases (s). A turn with {Compass.GivesWay} gives way",
            ["Phase", "Serves", .. timingHeader, "Minimum green", "Yellow", "All-red", .. walkHeader],
            [.. Phases.Select(Row)]);
    }

    private static string Describe(OffsetReference reference, IReadOnlyList<int> numbers)
    {
        var (phases, first, later) = numbers.Count > 1 ? ("phases", "first ", "later ") : ("phase", "", "");
        var moment = reference switch
        {
            Model.OffsetReference.LastGreen => $"start of the {later}green",
            Model.OffsetReference.FirstGreen => $"start of the {first}green",
            Model.OffsetReference.Yellow => $"start of the {first}yellow",
            Model.OffsetReference.Red => $"end of the {first}all-red",
            _ => $"start of the {first}flashing don't walk",
        };
        return $"the {moment} of {phases} {string.Join(" and ", numbers)}";
    }
}
