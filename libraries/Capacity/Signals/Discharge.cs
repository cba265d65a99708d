using System.Runtime.InteropServices;

namespace TrafficPlatform.Capacity;

/// <summary>A part of the cycle in which a lane group can discharge at one rate. Its times count from the group's origin.</summary>
/// <param name="Rate">In veh/s.</param>
/// <param name="Sneakers">Those who can leave at its very end.</param>
internal record struct Stretch(double FromSeconds, double ToSeconds, double Rate, double Sneakers = 0)
{
    public readonly double Seconds => ToSeconds - FromSeconds;
}

/// <summary>Cuts the cycle of a lane group into stretches. Vehicles leave in order, so one that has to wait holds up its lane.</summary>
internal sealed class Discharge(LaneSet lanes)
{
    private const double ShortestSeconds = 1e-6;

    /// <summary>
    /// The Manual's regression for the green before the first turner blocks a shared lane, alone and beside other lanes.
    /// </summary>
    private static readonly (double Scale, double Power) OnlyLane = (0.860, 0.629), SeveralLanes = (0.882, 0.717);

    /// <summary>The rate at which a queue of one lane comes the other way (veh/s), in the Manual's equivalent of a blocked turn.</summary>
    private const double OncomingRate = 0.278;

    private readonly List<Stretch> stretches = [];
    private readonly List<double> cuts = [];
    private MeanCycle cycle = null!;

    public ReadOnlySpan<Stretch> Stretches => CollectionsMarshal.AsSpan(stretches);

    /// <summary>What can leave in one cycle.</summary>
    public double Vehicles { get; private set; }

    /// <param name="sneakers">Of a lane that has only turners.</param>
    public void Find(MeanCycle mean, double sneakers)
    {
        cycle = mean;
        FindCuts();
        stretches.Clear();
        var (heldBefore, allowance) = (0.0, 0.0);
        for (var cut = 1; cut < cuts.Count; cut++)
        {
            var (from, to) = (cuts[cut - 1], cuts[cut]);
            if (to - from < ShortestSeconds)
            {
                continue;
            }

            var (held, headway, waiting) = Mix(lanes.OriginSeconds + ((from + to) / 2));
            var rate = headway > 0 ? lanes.FullLanes * (1 - held) / headway : 0;
            if (held > 0 && rate > 0)
            {
                // Those ahead of the first vehicle that is held still get away.
                allowance = held == heldBefore ? allowance
                    : waiting is null ? lanes.FullLanes * (1 - held) / held
                    : rate * SecondsBeforeFirstTurner(waiting, held);
                var open = Math.Min(to - from, allowance / rate);
                stretches.Add(new Stretch(from, from + open, rate));
                (allowance, from) = (allowance - (open * rate), from + open);
                rate = waiting is null ? 0 : RateBehindTurner(waiting, held, headway, to - from);
            }

            stretches.Add(new Stretch(from, to, rate, SneakersAt(lanes.OriginSeconds + to, sneakers)));
            heldBefore = held;
        }

        Vehicles = 0;
        foreach (var stretch in Stretches)
        {
            Vehicles += (stretch.Rate * stretch.Seconds) + stretch.Sneakers;
        }
    }

    private void FindCuts()
    {
        cuts.Clear();
        cuts.Add(0);
        cuts.Add(cycle.CycleSeconds);
        foreach (var turn in lanes.Turns)
        {
            Cut(turn.Protected.Windows);
            Cut(turn.Permitted.Windows);
            if (turn.Opposing is [var main, ..])
            {
                Cut(main.Protected.Windows);
                Cut([turn.Blocked]);
            }
        }

        cuts.Sort();
    }

    private void Cut(ReadOnlySpan<(double Start, double Seconds)> windows)
    {
        foreach (var (start, seconds) in windows)
        {
            cuts.Add(cycle.Wrap(start - lanes.OriginSeconds));
            cuts.Add(cycle.Wrap(start + seconds - lanes.OriginSeconds));
        }
    }

    /// <returns>
    /// The share of the traffic that is held, the others' headways weighed by their shares, and the turn that waits for the oncoming
    /// queue if no red holds anybody.
    /// </returns>
    private (double Held, double HeadwaySeconds, SignalTurn? Waiting) Mix(double time)
    {
        var (held, headway, waiting, hasRed) = (0.0, 0.0, (SignalTurn?)null, false);
        for (var index = 0; index < lanes.Turns.Length; index++)
        {
            var (turn, share) = (lanes.Turns[index], lanes.Shares[index]);
            var passage = turn.At(time);
            hasRed |= passage == Passage.Red;
            waiting = passage == Passage.Blocked ? turn : waiting;
            held += passage is Passage.Red or Passage.Blocked ? share : 0;
            headway += passage is Passage.Red or Passage.Blocked ? 0 : share * turn.HeadwaySeconds(passage);
        }

        return (held, headway, hasRed ? null : waiting);
    }

    private double SecondsBeforeFirstTurner(SignalTurn turn, double share)
    {
        var (scale, power) = lanes.Busiest.Turn.Lanes > 1 ? SeveralLanes : OnlyLane;
        var turnersPerCycle = share * lanes.VehPerHour * cycle.CycleSeconds / 3600;
        var seconds = turn.Permitted.Seconds * Math.Exp(-scale * Math.Pow(turnersPerCycle, power));
        return Math.Max(0, seconds - Greens.StartUpSeconds);
    }

    /// <summary>An oncoming queue in a single lane opens a gap whenever one of its own drivers waits to turn.</summary>
    private double RateBehindTurner(SignalTurn turn, double share, double othersHeadwaySeconds, double seconds)
    {
        if (turn.OpposingLanes is not [{ Lanes.Length: 1, FarShare: > 0 and var turners }])
        {
            return 0;
        }

        var equivalent = Math.Max(turn.Turn.Equivalent, (1 - Math.Pow(1 - turners, OncomingRate * seconds)) / turners);
        return lanes.FullLanes / (othersHeadwaySeconds + (share * equivalent * 3600 / turn.Turn.ThroughVehPerHour));
    }

    /// <summary>In a shared lane, a second one gets away only if it turns too.</summary>
    private double SneakersAt(double time, double ofOwnLane)
    {
        foreach (var turn in lanes.Turns)
        {
            if (turn is { Turn.Kind: TurnKind.Far, Opposing: [_, ..] }
                && turn.Permitted.Contains(time - (ShortestSeconds / 2)) && !turn.Permitted.Contains(time + (ShortestSeconds / 2)))
            {
                return lanes.Lanes.Length * cycle.ServedShares[turn.Permitted.Phases[0]] * double.Lerp(1, ofOwnLane, lanes.FarShare);
            }
        }

        return 0;
    }
}
