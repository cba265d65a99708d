namespace TrafficPlatform.Timing;

/// <summary>How many vehicles a lane can discharge in each second of a period.</summary>
internal static class LaneCapacity
{
    /// <summary>The start of a green that drivers lose in getting going, as the Highway Capacity Manual has it.</summary>
    private static readonly int StartLossSeconds = (int)Tune.Get("LOSS", 2);

    /// <summary>The part of a yellow that they still use.</summary>
    private static readonly int EndGainSeconds = (int)Tune.Get("GAIN", 1);

    /// <summary>Vehicles that wait inside the junction to turn, and so get through in a permissive green however full it is.</summary>
    private static readonly float Sneakers = Tune.Get("SNEAK", 1.5f);

    /// <summary>The opposing flow that leaves no gaps (veh/s). Below it, the square law used here is close to gap theory.</summary>
    private static readonly float GaplessFlow = Tune.Get("GAPLESS", 0.6f);

    /// <param name="opposing">By lane, what leaves it in each second. Null to let every turn go as if it were protected.</param>
    public static void Fill(Span<float> capacity, Lane lane, NetworkSignal signal, CycleSetting setting, float[][]? opposing)
    {
        capacity.Clear();
        var (phases, time) = (setting.GreenSeconds.Length, setting.OffsetSeconds);
        for (var turn = 0; turn < phases * (setting.PeriodSeconds / setting.CycleSeconds); turn++)
        {
            var phase = turn % phases;
            var (previous, next) = ((phase + phases - 1) % phases, (phase + 1) % phases);
            var (green, yellow) = (setting.GreenSeconds[phase], signal.Phases[phase].YellowSeconds);
            var change = yellow + signal.Phases[phase].AllRedSeconds;
            if (GoesIn(lane, phase, phase))
            {
                var runsOn = phases > 1 && GoesIn(lane, phase, next);
                var lost = phases > 1 && GoesIn(lane, previous, phase) ? 0 : Math.Min(StartLossSeconds, green);
                var usable = green + Math.Min(EndGainSeconds, yellow);
                FillStretch(capacity, lane, new Stretch(time + lost, usable - lost, phase, phase), opposing);
                FillStretch(capacity, lane, new Stretch(time + usable, runsOn ? green + change - usable : 0, phase, next), opposing);
            }

            time += green + change;
        }
    }

    /// <summary>Whether some turn of the lane is green in both phases, and so also between them.</summary>
    private static bool GoesIn(Lane lane, int phase, int other)
    {
        foreach (var turn in lane.Turns)
        {
            if (turn.IsGreenIn(phase) && turn.IsGreenIn(other))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Vehicles leave in order, so the lane's headway is the mean of those of its turns.</summary>
    private static void FillStretch(Span<float> capacity, Lane lane, Stretch stretch, float[][]? opposing)
    {
        var (steadyHeadway, isOpposed) = (0f, false);
        foreach (var turn in lane.Turns)
        {
            // The first vehicle that faces a red holds the lane for the rest of the stretch.
            var givesWay = opposing is not null && stretch.IsPermissive(turn);
            var headway = stretch.IsGreen(turn) ? 1 / lane.SaturationFlow : Math.Max(stretch.Seconds, 1 / lane.SaturationFlow);
            steadyHeadway += givesWay ? 0 : turn.Share * headway;
            isOpposed |= givesWay;
        }

        var second = SignalTiming.Wrap(stretch.StartSeconds, capacity.Length);
        for (var left = stretch.Seconds; left > 0; left--, second = second + 1 == capacity.Length ? 0 : second + 1)
        {
            capacity[second] = 1 / (steadyHeadway + (isOpposed ? OpposedHeadway(lane, stretch, opposing!, second) : 0));
        }
    }

    private static float OpposedHeadway(Lane lane, Stretch stretch, float[][] opposing, int second)
    {
        var headway = 0f;
        foreach (var turn in lane.Turns)
        {
            if (stretch.IsPermissive(turn))
            {
                var flow = turn.SteadyOpposing;
                foreach (var (other, share) in turn.Opposing)
                {
                    flow += share * opposing[other][second];
                }

                var free = Math.Max(0, 1 - (flow / GaplessFlow));
                var sneaking = stretch.Phase == stretch.Next ? Sneakers / stretch.Seconds : 1e-3f;
                headway += turn.Share / Math.Min(lane.SaturationFlow, (lane.SaturationFlow * free * free) + sneaking);
            }
        }

        return headway;
    }

    /// <summary>The green of a phase, or if <paramref name="Next"/> is another, the change to that.</summary>
    private readonly record struct Stretch(int StartSeconds, int Seconds, int Phase, int Next)
    {
        public bool IsGreen(Turn turn) => turn.IsGreenIn(Phase) && turn.IsGreenIn(Next);

        public bool IsPermissive(Turn turn) => IsGreen(turn) && turn.GivesWayIn(Phase);
    }
}
