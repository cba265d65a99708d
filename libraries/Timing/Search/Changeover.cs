namespace TrafficPlatform.Timing;

/// <summary>What it takes to go from the timings that run at some moment to others.</summary>
internal sealed class Changeover(
    TrafficModel traffic, IReadOnlyList<SignalLimits> limits, IReadOnlyList<SignalTiming> running, int nowSeconds)
{
    /// <summary>While a signal is out of step, its delay is taken to be higher by this share.</summary>
    private const double ExtraDelayShare = 0.25;

    /// <summary>The sets of signals that have one period and are linked by platoons.</summary>
    public static IEnumerable<int[]> Groups(TrafficModel traffic, IReadOnlyList<CycleSetting> settings)
    {
        var clusters = new Clusters(settings.Count);
        foreach (var approach in traffic.Approaches)
        {
            var period = settings[approach.Signal].PeriodSeconds;
            foreach (var feed in approach.Feeds.Where(feed => settings[feed.Signal].PeriodSeconds == period))
            {
                clusters.Join(feed.Signal, approach.Signal);
            }
        }

        return Enumerable.Range(0, settings.Count).GroupBy(clusters.Of).Select(group => group.ToArray());
    }

    /// <summary>Only the differences of a group's offsets matter, so each group is shifted to where it is easiest to reach.</summary>
    /// <returns>The shifted timings, and the delay that moving to them is expected to cause (veh s).</returns>
    public (Proposal Proposal, double DelaySeconds) Nearest(Proposal proposal)
    {
        var (settings, model, delay) = (proposal.Settings.ToArray(), new CycleModel(traffic, proposal.Settings), 0.0);
        foreach (var group in Groups(traffic, proposal.Settings))
        {
            double DelayAt(int shift) =>
                ExtraDelayShare * group.Sum(signal => model.CostAt(signal) * SecondsToReach(signal, settings[signal], shift));
            var shifts = group.All(signal => limits[signal].IsFree) ? settings[group[0]].PeriodSeconds : 1;
            var best = Enumerable.Range(0, shifts).MinBy(DelayAt);
            delay += DelayAt(best);
            Array.ForEach(group, signal => settings[signal] = settings[signal].Shifted(best));
        }

        return (new Proposal(settings, proposal.Cost), delay);
    }

    private int NextStart(int signal) =>
        nowSeconds + SignalTiming.Wrap(running[signal].OffsetSeconds - nowSeconds, running[signal].CycleSeconds);

    private double SecondsToReach(int signal, CycleSetting setting, int shift)
    {
        var cycle = setting.CycleSeconds;
        var toLengthen = SignalTiming.Wrap(setting.OffsetSeconds + shift - NextStart(signal), cycle);
        var spare = cycle - limits[signal].Signal.LostSeconds - limits[signal].MinGreenSeconds.Sum();
        var (mostLonger, mostShorter) = SignalTiming.LargestSteps(cycle, running[signal].CycleSeconds, spare);
        var cyclesIfShorter = mostShorter > 0 ? (double)(cycle - toLengthen) / mostShorter : double.PositiveInfinity;
        return cycle * Math.Min((double)toLengthen / mostLonger, cyclesIfShorter);
    }
}
