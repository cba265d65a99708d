using TrafficPlatform.Experiments;
using TrafficPlatform.Model;

namespace TrafficPlatform.Reports;

internal enum Aspect
{
    Red,
    Yellow,
    Green,

    /// <summary>A green that gives way.</summary>
    Permitted,
}

/// <summary>A corridor's signals over time, and the traffic between them.</summary>
/// <param name="Stops">From the bottom of the page to its top.</param>
/// <param name="CycleSeconds">The longest of its signals' cycles.</param>
internal sealed record TimeSpaceDiagram(string Title, IReadOnlyList<DiagramStop> Stops, IReadOnlyList<DiagramWay> Ways, int CycleSeconds)
    : Block
{
    /// <summary>Whether it is labelled in feet and mph.</summary>
    public bool UsesFeet { get; init; }

    public static TimeSpaceDiagram Of(string title, Corridor corridor, RetimePeriod period, Compass compass)
    {
        var (signals, metres) = (corridor.Signals, 0.0);
        double GapMetres(int gap) => new[] { corridor.Out.Legs[gap], corridor.Back.Legs[gap] }.OfType<Leg>().Average(leg => leg.Metres);
        DiagramStop[] stops =
        [
            .. signals.Select((signal, index) => new DiagramStop(
                compass.NameOf(signal),
                metres += index == 0 ? 0 : GapMetres(index - 1),
                TimingSheet.Of(signal, period.Timings[signal.Index]))),
        ];
        DiagramWay Way(CorridorWay way, bool isUp)
        {
            var (from, to) = isUp ? (signals[0], signals[^1]) : (signals[^1], signals[0]);
            var legs = way.Legs.OfType<Leg>().ToList();
            return new DiagramWay(
                Compass.Bound(compass.PlaceOf(from), compass.PlaceOf(to)) ?? $"Towards {compass.NameOf(to)}",
                isUp,
                [.. signals.Zip(way.Through, (signal, turn) => turn is null ? null : Aspects(signal, period.Timings[signal.Index], turn))],
                [.. way.Legs.Select(leg => leg?.Seconds)],
                3.6 * legs.Sum(leg => leg.Metres) / legs.Sum(leg => leg.Seconds));
        }

        DiagramWay[] ways = [Way(corridor.Out, isUp: true), Way(corridor.Back, isUp: false)];
        var longest = stops.Max(stop => stop.Timing.CycleSeconds);
        return new(title, stops, [.. ways.Where(way => way.LegSeconds.Any(seconds => seconds is not null))], longest);
    }

    /// <summary>The longest stretch of a cycle in which a vehicle at cruise speed meets green at every signal.</summary>
    /// <returns>Null if the road is broken in this direction, or if the cycles drift against each other.</returns>
    public int? BandSeconds(DiagramWay way)
    {
        if (way.LegSeconds.Contains(null)
            || Stops.Any(stop => CycleSeconds % stop.Timing.CycleSeconds != 0 || stop.Sheet.Plan is { RunsFree: true }))
        {
            return null;
        }

        // Time runs backwards from the bottom stop for the way down, which gives the same band.
        int[] lags = [.. Stops.Select((_, stop) => (way.IsUp ? 1 : -1) * (int)Math.Round(way.LegSeconds.Take(stop).Sum() ?? 0))];
        var (run, longest) = (0, 0);
        for (var second = 0; second < 2 * CycleSeconds; second++)
        {
            run = lags.Index().All(lag => way.IsOpen(lag.Index, second + lag.Item)) ? run + 1 : 0;
            longest = Math.Max(longest, run);
        }

        return Math.Min(longest, CycleSeconds);
    }

    /// <summary>What a movement is shown in each second of a cycle that starts at time 0.</summary>
    private static Aspect[] Aspects(NetworkSignal signal, SignalTiming timing, NetworkMovement movement)
    {
        var cycle = signal.HasRings && movement.Signal >= 0
            ? OfRings(signal, timing, movement)
            : OfStages(signal, timing, movement);
        return [.. cycle.Select((_, second) => cycle[SignalTiming.Wrap(second - timing.OffsetSeconds, cycle.Count)])];
    }

    private static List<Aspect> OfRings(NetworkSignal signal, SignalTiming timing, NetworkMovement movement)
    {
        var lamps = PhaseLamps.OfCycle(signal.View, timing.GreenSeconds);
        return
        [
            .. Enumerable.Range(0, timing.CycleSeconds).Select(second => lamps.ColourAt(movement, second))
                .Select(colour => colour switch { 'G' => Aspect.Green, 'g' => Aspect.Permitted, 'y' => Aspect.Yellow, _ => Aspect.Red }),
        ];
    }

    private static List<Aspect> OfStages(NetworkSignal signal, SignalTiming timing, NetworkMovement movement)
    {
        List<Aspect> cycle = [];
        foreach (var (index, phase) in signal.Phases.Index())
        {
            var next = (index + 1) % signal.Phases.Count;
            var green = movement.PermittedPhases.Contains(index) ? Aspect.Permitted
                : movement.Signal < 0 || movement.IsGreenIn(index) ? Aspect.Green
                : Aspect.Red;
            var ends = movement.IsGreenIn(index) && (next == index || !movement.IsGreenIn(next));
            cycle.AddRange(Enumerable.Repeat(green, timing.GreenSeconds[index]));
            cycle.AddRange(Enumerable.Repeat(ends ? Aspect.Yellow : green, phase.YellowSeconds));
            cycle.AddRange(Enumerable.Repeat(ends ? Aspect.Red : green, phase.AllRedSeconds));
        }

        return cycle;
    }
}

/// <param name="Metres">From the first stop.</param>
internal sealed record DiagramStop(string Name, double Metres, TimingSheet Sheet)
{
    public SignalTiming Timing => Sheet.Timing;
}

/// <summary>One direction of a diagram.</summary>
/// <param name="Aspects">By stop, its through movement's in each second of that stop's own cycle. Null where it has none.</param>
/// <param name="LegSeconds">By gap between two stops. Null where there is no road.</param>
internal sealed record DiagramWay(
    string Name, bool IsUp, IReadOnlyList<Aspect[]?> Aspects, IReadOnlyList<double?> LegSeconds, double SpeedKmh)
{
    public Aspect? At(int stop, int second) => Aspects[stop] is { } cycle ? cycle[SignalTiming.Wrap(second, cycle.Length)] : null;

    public bool IsOpen(int stop, int second) => At(stop, second) is Aspect.Green or Aspect.Permitted;
}
