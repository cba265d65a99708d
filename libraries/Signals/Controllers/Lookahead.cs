namespace TrafficPlatform.Signals;

/// <summary>Each second, holds or switches by what gives people the least delay over the next minute and a half.</summary>
internal sealed class Lookahead : IJunctionController
{
    private const int ShortestHorizonSeconds = 90;
    private const int LongestHorizonSeconds = 180;

    /// <summary>A queue this long takes much of the horizon to clear, so the search cannot see what a short green costs.</summary>
    private const double OverloadedVehicles = 15;

    private const double DischargingVehicles = 3;

    /// <summary>At an overloaded junction a discharging queue keeps its green for this multiple of the shipped one.</summary>
    private const double OverloadedGreenFactor = 1.3;

    private readonly SignalProgram program;
    private readonly Platoons platoons;
    private readonly LaneForecaster forecaster;
    private readonly CrossingForecaster crossings;
    private readonly WaitCost cost;

    /// <summary>The lanes, and then the crossings.</summary>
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
        horizonSeconds = Math.Clamp(longestTurn * 5 / 2, ShortestHorizonSeconds, LongestHorizonSeconds);
        cost = new WaitCost(site.Riders);
        forecaster = new LaneForecaster(program, advice, platoons, cost);
        crossings = new CrossingForecaster(program, cost);
        var queues = view.Lanes.Length + view.Crossings.Length;
        forecasts = [.. Enumerable.Range(0, queues).Select(_ => new LaneForecast(program.Phases, horizonSeconds))];
        search = new PhaseSearch(program, view, forecasts, horizonSeconds);
    }

    public int Choose(JunctionView view, int phase, int greenAgeSeconds)
    {
        var best = Plan(view, phase, greenAgeSeconds);
        var keepsGreen = best != phase && greenAgeSeconds < OverloadedGreenFactor * program.GreenSeconds[phase] && IsOverloaded(view)
            && !MustEnd(view, phase, greenAgeSeconds)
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

    /// <summary>A green that has had the program's maximum goes on only while nobody waits for another.</summary>
    private bool MustEnd(JunctionView view, int phase, int greenAgeSeconds)
    {
        bool IsStopped(HeadView head) => head.FrontShare > 0 && !Colours.IsGreen(head.ColourIn(program.States[phase]));
        bool Waits(LaneView lane) => lane.Vehicles is [{ WaitedSeconds: > 0 }, ..] && lane.Heads.Any(IsStopped);
        return greenAgeSeconds >= program.MaxGreenSeconds[phase]
            && (view.Lanes.Any(Waits) || view.Crossings.Any(crossing => crossing.WaitedSeconds > 0));
    }

    private int Plan(JunctionView view, int phase, int greenAgeSeconds)
    {
        cost.Update(view, platoons.NowSeconds);
        for (var lane = 0; lane < view.Lanes.Length; lane++)
        {
            forecaster.Load(view, view.Lanes[lane], forecasts[lane]);
        }

        for (var crossing = 0; crossing < view.Crossings.Length; crossing++)
        {
            crossings.Load(view.Crossings[crossing], forecasts[view.Lanes.Length + crossing]);
        }

        // In overload every phase has to be served anyway, and the shipped order is the one that loses least time.
        var keepsOrder = keepPhaseOrder || IsOverloaded(view);
        var best = search.Run(view, phase, greenAgeSeconds, keepsOrder, MustEnd(view, phase, greenAgeSeconds));
        platoons.Begin(view, horizonSeconds);
        search.Announce(view, platoons);
        return best;
    }
}
