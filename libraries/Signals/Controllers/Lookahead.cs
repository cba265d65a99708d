using System.Runtime.CompilerServices;

namespace TrafficPlatform.Signals;

/// <summary>
/// Holds or switches by forward dynamic programming over the next minute or so. A state is a time and a phase that has had
/// its minimum green; it keeps the cheapest way found to get there, with each lane's position in its list of vehicles.
/// </summary>
internal sealed class Lookahead : IJunctionController
{
    private static readonly int HoldSeconds = (int)Tune.Get("hold", 2);
    private static readonly int Horizon = (int)Tune.Get("horizon", 60);
    private static readonly float StartUpSeconds = (float)Tune.Get("lost", 0.5);
    private static readonly float RedSeconds = (float)Tune.Get("red", 10);
    private static readonly float SwitchCost = (float)Tune.Get("switch", 0.5);
    private static readonly double GiveWay = Tune.Get("give", 1);

    private readonly SignalProgram program;
    private readonly IReadOnlyList<int> minGreenSeconds;
    private readonly NetworkAdvice advice;
    private readonly bool keepPhaseOrder;
    private readonly int horizonSeconds;
    private readonly LaneForecast[] forecasts;
    private readonly int[] busy;
    private readonly Label[] labels;
    private readonly LanePosition[] positions;
    private readonly LanePosition[] trial;

    /// <summary>By old phase, new phase and lane: whether the lane's greens run on through the intergreen.</summary>
    private readonly bool[,,] runsOn;

    private int busyCount;

    public Lookahead(SignalProgram program, JunctionView view, IReadOnlyList<int> minGreenSeconds, NetworkAdvice advice, bool keepPhaseOrder)
    {
        (this.program, this.minGreenSeconds, this.advice, this.keepPhaseOrder) = (program, minGreenSeconds, advice, keepPhaseOrder);
        var longestTurn = Enumerable.Range(0, program.Phases).Max(phase => minGreenSeconds[phase] + program.Intergreen(phase, program.After(phase)).Length);
        horizonSeconds = Math.Max(Horizon, Math.Min(180, (int)(Tune.Get("turns", 2.5) * longestTurn)));
        forecasts = [.. view.Lanes.Select(_ => new LaneForecast(program, horizonSeconds))];
        busy = new int[forecasts.Length];
        labels = new Label[(horizonSeconds + 1) * program.Phases];
        positions = new LanePosition[labels.Length * forecasts.Length];
        trial = new LanePosition[forecasts.Length];
        runsOn = new bool[program.Phases, program.Phases, forecasts.Length];
        for (var from = 0; from < program.Phases; from++)
        {
            for (var to = 0; to < program.Phases; to++)
            {
                foreach (var (index, lane) in view.Lanes.Index())
                {
                    var green = lane.Heads.Where(head => head.Index >= 0 && ShippedTimings.IsGreen(program.States[from][head.Index])).ToArray();
                    runsOn[from, to, index] = green.Length > 0 && program.Intergreen(from, to).Append(program.States[to])
                        .All(state => green.All(head => ShippedTimings.IsGreen(state[head.Index])));
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Choose(JunctionView view, int phase, int greenAgeSeconds)
    {
        Load(view);
        Array.Fill(labels, new Label(0, float.PositiveInfinity, -1));
        labels[phase] = new Label(0, 0, -1);
        positions.AsSpan(phase * forecasts.Length, forecasts.Length).Clear();
        for (var time = 0; time < horizonSeconds; time++)
        {
            for (var from = 0; from < program.Phases; from++)
            {
                if (float.IsFinite(labels[(time * program.Phases) + from].Estimate))
                {
                    Expand(time, from);
                }
            }
        }

        var best = labels[horizonSeconds * program.Phases];
        foreach (var label in labels.AsSpan(horizonSeconds * program.Phases))
        {
            best = IsBetter(label, best, phase) ? label : best;
        }

        return best.FirstPhase;

        static bool IsBetter(Label a, Label b, int held) => a.Estimate < b.Estimate || (a.Estimate == b.Estimate && a.FirstPhase == held);
    }

    private void Load(JunctionView view)
    {
        busyCount = 0;
        for (var index = 0; index < forecasts.Length; index++)
        {
            Load(view, index);
            if (forecasts[index].Count > 0)
            {
                busy[busyCount++] = index;
            }
        }
    }

    private void Load(JunctionView view, int index)
    {
        var lane = view.Lanes[index];
        Span<double> giveWaySeconds = stackalloc double[lane.Heads.Length];
        for (var head = 0; head < lane.Heads.Length; head++)
        {
            giveWaySeconds[head] = GiveWay * GapAcceptance.WaitSeconds(view, lane.Heads[head], program);
        }

        forecasts[index].Load(lane, giveWaySeconds, advice);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Expand(int time, int from)
    {
        var state = (time * program.Phases) + from;
        var label = labels[state];
        var start = positions.AsSpan(state * forecasts.Length, busyCount);
        for (int step = 0, to = from; step < (keepPhaseOrder ? Math.Min(2, program.Phases) : program.Phases); step++, to = program.After(to))
        {
            var greenFrom = to == from ? time : time + program.Intergreen(from, to).Length;
            var end = Math.Min(horizonSeconds, greenFrom + (to == from ? HoldSeconds : minGreenSeconds[to]));

            // The earlier of two equal plans would otherwise win by chance, and switch for nothing.
            var cost = label.Cost + (to == from ? 0 : SwitchCost * (1 + ((horizonSeconds - time) * 0.001f)));
            var outstanding = 0f;
            for (var slot = 0; slot < start.Length; slot++)
            {
                var (forecast, position) = (forecasts[busy[slot]], start[slot]);
                if (to == from)
                {
                    cost += forecast.Serve(ref position, to, 0, end);
                }
                else
                {
                    var continues = runsOn[from, to, busy[slot]];
                    cost += forecast.Serve(ref position, from, 0, Math.Min(end, continues ? greenFrom : time + forecast.UsedYellowSeconds));
                    position.FreeSeconds = Math.Max(position.FreeSeconds, continues && forecast.Serves(position, from) ? time : greenFrom + StartUpSeconds);
                    cost += forecast.Serve(ref position, to, 0, end);
                }

                outstanding += forecast.Outstanding(position, to, end, RedSeconds);
                trial[slot] = position;
            }

            var reached = (end * program.Phases) + to;
            if (cost + outstanding < labels[reached].Estimate)
            {
                labels[reached] = new Label(cost, cost + outstanding, label.FirstPhase < 0 ? to : label.FirstPhase);
                trial.AsSpan(0, busyCount).CopyTo(positions.AsSpan(reached * forecasts.Length));
            }
        }
    }

    /// <param name="Cost">The delay of the vehicles that have crossed.</param>
    /// <param name="Estimate">That, and the delay of those still queuing.</param>
    /// <param name="FirstPhase">What this way does now.</param>
    private readonly record struct Label(float Cost, float Estimate, int FirstPhase);
}
