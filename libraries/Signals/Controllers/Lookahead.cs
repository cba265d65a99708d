namespace TrafficPlatform.Signals;

/// <summary>Each second, holds or switches by what gives the least delay over the next minute or so.</summary>
internal sealed class Lookahead : IJunctionController
{
    /// <summary>A queue this long takes most of the horizon to clear, so the search cannot see what a short green costs.</summary>
    private const double OverloadedVehicles = 15;

    private const double DischargingVehicles = 3;

    /// <summary>At an overloaded junction a discharging queue keeps its green for this multiple of the shipped one.</summary>
    private const double OverloadedGreenFactor = 1.3;

    private readonly SignalProgram program;
    private readonly Platoons platoons;
    private readonly LaneForecaster forecaster;
    private readonly LaneForecast[] forecasts;
    private readonly PhaseSearch search;
    private readonly int horizonSeconds;
    private readonly bool keepPhaseOrder;

    public Lookahead(JunctionSite site)
    {
        (program, var view, var advice, platoons, keepPhaseOrder) = site;

        // Long minimum greens need a longer view: it has to hold a switch, the switch back, and some of what follows.
        var longestTurn = Enumerable.Range(0, program.Phases)
            .Max(phase => program.MinGreenSeconds[phase] + program.Intergreen(phase, program.After(phase)).Length);
        horizonSeconds = Math.Clamp(longestTurn * 5 / 2, 60, 180);
        forecaster = new LaneForecaster(program, advice, platoons);
        forecasts = [.. view.Lanes.Select(_ => new LaneForecast(program.Phases, horizonSeconds))];
        search = new PhaseSearch(program, view, forecasts, horizonSeconds);
    }

    public int Choose(JunctionView view, int phase, int greenAgeSeconds)
    {
        var best = Plan(view, phase, greenAgeSeconds);
        var keepsGreen = best != phase && greenAgeSeconds < OverloadedGreenFactor * program.GreenSeconds[phase] && IsOverloaded(view)
            && view.Lanes.Any(lane => IsDischarging(lane) && IsServed(lane, phase) && !IsServed(lane, best));
        return keepsGreen ? phase : best;
    }

    /// <summary>Keeps the neighbours informed while there is nothing to decide.</summary>
    public void Wait(JunctionView view, int phase, int greenAgeSeconds)
    {
        if (platoons.NowSeconds % Platoons.SliceSeconds == 0)
        {
            Plan(view, phase, greenAgeSeconds);
        }
    }

    private static bool IsOverloaded(JunctionView view) => view.Lanes.Any(lane => lane.QueuedVehicles >= OverloadedVehicles);

    private static bool IsDischarging(LaneView lane) =>
        lane.QueuedVehicles >= DischargingVehicles && lane.FrontBlockedSeconds == 0 && lane.Vehicles[0].DistanceMetres < 3 * lane.SpeedLimit;

    private bool IsServed(LaneView lane, int phase) =>
        lane.Heads.Sum(head => head.ColourIn(program.States[phase]) == 'G' && head.RoomVehicles >= 1 ? head.FrontShare : 0) > 0.5;

    private int Plan(JunctionView view, int phase, int greenAgeSeconds)
    {
        for (var lane = 0; lane < forecasts.Length; lane++)
        {
            forecaster.Load(view, view.Lanes[lane], forecasts[lane]);
        }

        // In overload every phase has to be served anyway, and the shipped order is the one that loses least time.
        var best = search.Run(view, phase, greenAgeSeconds, keepPhaseOrder || IsOverloaded(view));
        platoons.Begin(view, horizonSeconds);
        search.Announce(view, platoons);
        return best;
    }
}
