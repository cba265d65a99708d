using System.Runtime.CompilerServices;
using TrafficPlatform.Model;

namespace TrafficPlatform.Signals;

/// <summary>
/// Forward dynamic programming over stage sequences. A state is a time and a stage that has had its minimum green; it
/// keeps the cheapest way found to get there, with each lane's position in its list of vehicles. Where rings are free, it is
/// enough that one ring has had its minimum, and the state also keeps when each of the others will have.
/// </summary>
internal sealed class StageSearch
{
    private const int HoldSeconds = 2;
    private const int Unbroken = -1;

    /// <summary>In vehicle-seconds: a change has to gain more than the forecast's noise.</summary>
    private const float SwitchCost = 3;

    private readonly SignalProgram program;
    private readonly int[] minGreenSeconds;
    private readonly LaneForecast[] forecasts;
    private readonly int stages;
    private readonly int horizonSeconds;
    private readonly Label[] labels;
    private readonly LanePosition[] positions;
    private readonly LanePosition[] trial;

    /// <summary>The lanes and the crossings that expect anybody.</summary>
    private readonly List<int> busy = [];

    private readonly List<int> busyLanes = [];

    /// <summary>By lane and stage: the lanes that its main give-way turn waits for, and their share of priority traffic.</summary>
    private readonly List<(int Lane, float Share)>[] rivals;

    /// <summary>
    /// By old stage, new stage and lane: for how many seconds of the intergreen the lane's greens run on, or <see cref="Unbroken"/>.
    /// </summary>
    private readonly int[,,] runsOnSeconds;

    /// <summary>Null unless the signal's rings are free.</summary>
    private readonly RingMoves? moves;

    /// <summary>By state and ring.</summary>
    private readonly int[] readySeconds;

    private int bestState;
    private int firstGreenSeconds;

    public StageSearch(SignalProgram program, JunctionView view, LaneForecast[] forecasts, int horizonSeconds)
    {
        (this.program, this.forecasts, this.horizonSeconds) = (program, forecasts, horizonSeconds);
        minGreenSeconds = program.MinGreenSeconds;
        stages = program.Stages;
        labels = new Label[(horizonSeconds + 1) * stages];
        positions = new LanePosition[labels.Length * forecasts.Length];
        moves = program.Rings is { Freedom: not null } rings ? new RingMoves(program, rings, view) : null;
        readySeconds = new int[labels.Length * (moves?.Rings ?? 0)];
        trial = new LanePosition[forecasts.Length];
        rivals = [.. Enumerable.Range(0, forecasts.Length * stages).Select(_ => new List<(int, float)>())];
        runsOnSeconds = new int[stages, stages, forecasts.Length];
        var headsByLane = view.Lanes.Select(lane => lane.Heads.Select(head => head.Index).Where(head => head >= 0))
            .Concat(view.Crossings.Select(crossing => Enumerable.Repeat(crossing.Head, 1)));
        foreach (var (index, heads) in headsByLane.Index())
        {
            for (var from = 0; from < stages; from++)
            {
                var green = heads.Where(head => Colours.IsGreen(program.Changes.Stages[from][head])).ToArray();
                for (var to = 0; to < stages; to++)
                {
                    string[] states = [.. program.Changes.Between(from, to), program.Changes.Stages[to]];
                    var firstWithout = Array.FindIndex(states, state => green.Any(head => !Colours.IsGreen(state[head])));
                    runsOnSeconds[from, to, index] = green.Length == 0 ? 0 : firstWithout < 0 ? Unbroken : firstWithout;
                }
            }
        }
    }

    /// <summary>Plans for the forecasts as they are loaded.</summary>
    /// <param name="mustEnd">Whether the green may not be held any longer.</param>
    /// <returns>The stage to ask for as soon as this one has had its minimum.</returns>
    public int Run(JunctionView view, GuardView guard, bool keepStageOrder, bool mustEnd)
    {
        var (stage, greenAgeSeconds) = (guard.Stage, guard.GreenAgeSeconds);
        FindBusyLanes(view);
        Array.Fill(labels, new Label(0, float.PositiveInfinity, -1, -1));
        firstGreenSeconds = Math.Max(0, -greenAgeSeconds);
        Span<int> ready = stackalloc int[moves?.Rings ?? 0];
        moves?.Begin(guard, ready);
        var heldSeconds = moves is null
            ? minGreenSeconds[stage] - greenAgeSeconds
            : Math.Max(firstGreenSeconds, moves.FirstReadySeconds(stage, ready));
        var committedSeconds = Math.Clamp(heldSeconds, 0, horizonSeconds);
        var root = (committedSeconds * stages) + stage;
        ready.CopyTo(Ready(root));
        labels[root] = new Label(0, 0, -1, -1);
        foreach (var lane in busy)
        {
            Positions(root)[lane] = new LanePosition(0, firstGreenSeconds);
            forecasts[lane].Serve(ref Positions(root)[lane], stage, 0, committedSeconds);
        }

        for (var state = root; state < horizonSeconds * stages; state++)
        {
            if (float.IsFinite(labels[state].Estimate))
            {
                Expand(state, keepStageOrder, mayHold: !mustEnd || state != root);
            }
        }

        bestState = (horizonSeconds * stages) + stage;
        for (var state = horizonSeconds * stages; state < labels.Length; state++)
        {
            bestState = labels[state].Estimate < labels[bestState].Estimate ? state : bestState;
        }

        return labels[bestState].FirstStage;
    }

    /// <summary>Tells the links that leave the junction when the last plan sends vehicles into them.</summary>
    public void Announce(JunctionView view, Platoons platoons)
    {
        for (var state = bestState; state >= 0; state = labels[state].Parent)
        {
            var parent = labels[state].Parent;
            var greenFrom = parent < 0 ? firstGreenSeconds : GreenFrom(parent, state % stages);
            foreach (var lane in busyLanes)
            {
                var (next, time) = parent < 0 ? default : Positions(parent)[lane];
                foreach (var vehicle in forecasts[lane].Vehicles[next..Positions(state)[lane].Next])
                {
                    time = Math.Min(state / stages, Math.Max(Math.Max(time, greenFrom), vehicle.ArrivalSeconds));
                    platoons.Add(view.Lanes[lane], vehicle, time);
                    time += vehicle.WorkSeconds;
                }
            }
        }
    }

    private Span<LanePosition> Positions(int state) => positions.AsSpan(state * forecasts.Length, forecasts.Length);

    private Span<int> Ready(int state) => moves is null ? [] : readySeconds.AsSpan(state * moves.Rings, moves.Rings);

    private int GreenFrom(int state, int next) =>
        (state / stages) + (next == state % stages ? 0 : program.Intergreen(state % stages, next).Length);

    private void FindBusyLanes(JunctionView view)
    {
        busy.Clear();
        busyLanes.Clear();
        for (var lane = 0; lane < forecasts.Length; lane++)
        {
            if (forecasts[lane].Count > 0)
            {
                busy.Add(lane);
            }

            if (forecasts[lane].Count > 0 && lane < view.Lanes.Length)
            {
                busyLanes.Add(lane);
            }
        }

        foreach (var lane in busyLanes)
        {
            for (var stage = 0; stage < stages; stage++)
            {
                GapAcceptance.FindRivals(view, lane, busyLanes, program.States[stage], rivals[(lane * stages) + stage]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Expand(int state, bool keepStageOrder, bool mayHold)
    {
        var (time, from) = Math.DivRem(state, stages);
        var label = labels[state];
        var start = Positions(state);
        var following = moves is null ? program.Following(from) : moves.From(from, keepStageOrder);
        var changes = keepStageOrder && moves is null ? Math.Min(1, following.Length) : following.Length;
        Span<int> ready = stackalloc int[moves?.Rings ?? 0];
        for (var choice = 0; choice <= changes; choice++)
        {
            var to = choice == 0 ? from : following[choice - 1];
            if (to == from ? !mayHold : !program.Changes.Allows(from, to))
            {
                continue;
            }

            var greenFrom = GreenFrom(state, to);
            if (moves?.TryMove(from, to, time, greenFrom, Ready(state), ready) == false)
            {
                continue;
            }

            var heldUntil = moves is not null ? Math.Max(greenFrom + HoldSeconds, moves.FirstReadySeconds(to, ready))
                : greenFrom + (to == from ? HoldSeconds : minGreenSeconds[to]);
            var end = Math.Min(horizonSeconds, heldUntil);

            // Of two equal plans, the one that switches later is better: by then more is known.
            var cost = label.Cost + (to == from ? 0 : SwitchCost * (1 + ((horizonSeconds - time) * 0.001f)));
            var outstanding = 0f;
            foreach (var lane in busy)
            {
                var (forecast, position) = (forecasts[lane], start[lane]);
                if (to != from)
                {
                    var continues = runsOnSeconds[from, to, lane] == Unbroken;
                    var servedUntil = continues ? greenFrom : time + runsOnSeconds[from, to, lane] + forecast.UsedYellowSeconds;
                    cost += forecast.Serve(ref position, from, time, Math.Min(end, servedUntil));
                    position.FreeSeconds = Math.Max(position.FreeSeconds, continues && forecast.Serves(position, from) ? time : greenFrom + forecast.StartUpSeconds);
                }

                cost += forecast.Serve(ref position, to, GapSeconds(start, lane, to, to == from ? 0 : greenFrom, end), end);
                outstanding += forecast.Outstanding(position, to, end);
                trial[lane] = position;
            }

            var reached = (end * stages) + to;
            if (cost + outstanding < labels[reached].Estimate)
            {
                labels[reached] = new Label(cost, cost + outstanding, label.FirstStage < 0 ? to : label.FirstStage, state);
                trial.CopyTo(Positions(reached));
                ready.CopyTo(Ready(reached));
            }
        }
    }

    /// <summary>When the streams that a lane gives way to will have left it a gap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float GapSeconds(ReadOnlySpan<LanePosition> start, int lane, int stage, int greenFrom, int end)
    {
        var gap = 0f;
        foreach (var (rival, share) in rivals[(lane * stages) + stage])
        {
            gap = float.MaxNative(gap, float.MaxNative(start[rival].FreeSeconds, greenFrom) + (share * forecasts[rival].WorkSeconds(start[rival], end + HoldSeconds)));
        }

        return gap;
    }

    /// <param name="Cost">The delay of the vehicles that have crossed.</param>
    /// <param name="Estimate">That, and the delay of those still queuing.</param>
    /// <param name="FirstStage">What this way does first.</param>
    /// <param name="Parent">The state that it came from.</param>
    private readonly record struct Label(float Cost, float Estimate, int FirstStage, int Parent);
}
