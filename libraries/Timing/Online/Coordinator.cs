namespace TrafficPlatform.Timing;

/// <summary>
/// Keeps cycles and offsets fitted to the measured traffic. Every few minutes it compares the timings that run with the best that
/// it can find, and changes them if the gain outweighs the disturbance. All that it remembers is in <see cref="Memory"/>.
/// </summary>
internal sealed class Coordinator
{
    /// <summary>Counts lose half their weight in this time.</summary>
    private static readonly double FlowHalfLifeSeconds = Tune.Get("FLOWLIFE", 400);

    /// <summary>What was learnt of lanes' capacities loses half its weight in this time.</summary>
    private static readonly double CapacityHalfLifeSeconds = Tune.Get("CAPLIFE", 1800);

    /// <summary>A change has to pay for itself in this time.</summary>
    private static readonly double PaybackSeconds = Tune.Get("PAYBACK", 600);

    /// <summary>The model cannot tell timings apart that differ by less than this share of the delay.</summary>
    private static readonly double DoubtShare = Tune.Get("DOUBT", 0.03f);

    private readonly Network network;
    private readonly Survey flows;

    /// <summary>What was measured since the last review, once the signals had settled.</summary>
    private readonly Survey recent;

    private readonly Calibration calibration;
    private readonly double[] times = new double[3];

    /// <summary>By signal, the greens that the last review planned.</summary>
    private readonly double[][] greens;

    /// <param name="memory">That of the cycle before. Without it, or if it is of another network, it starts to learn anew.</param>
    public Coordinator(Network network, string? memory)
    {
        var lines = new StopLines(network);
        (this.network, flows, recent, calibration) = (network, new Survey(lines), new Survey(lines), new Calibration(lines));
        greens = [.. network.Signals.Select(signal => new double[signal.Phases.Count])];
        PackedNumbers.TryUnpack(memory, Parts);
    }

    public string Memory => PackedNumbers.Pack(Parts);

    private double[][] Parts => [times, .. flows.Parts, .. recent.Parts, .. calibration.Parts, .. greens];

    private ref double MeasuredAtSeconds => ref times[0];

    private ref double ReviewedAtSeconds => ref times[1];

    private ref double SettledAtSeconds => ref times[2];

    /// <summary>Takes in a cycle's measurement.</summary>
    /// <returns>By signal, the timing that it runs or is moving to.</returns>
    public SignalTiming[] Observe(Measurement measurement)
    {
        var elapsed = flows.Seconds > 0 ? Math.Max(0, measurement.TimeSeconds - MeasuredAtSeconds) : network.StepSeconds;
        flows.Fade(Math.Pow(0.5, elapsed / FlowHalfLifeSeconds));
        calibration.Fade(Math.Pow(0.5, elapsed / CapacityHalfLifeSeconds));
        flows.Add(measurement, elapsed);
        if (measurement.TimeSeconds - (elapsed / 2) >= SettledAtSeconds)
        {
            recent.Add(measurement, elapsed);
        }

        MeasuredAtSeconds = measurement.TimeSeconds;
        return [.. SignalLimits.Of(network, measurement.Signals).Select(limit => Running(limit, measurement))];
    }

    /// <returns>The timings to run from now on, which between two reviews are those that run.</returns>
    public SignalTiming[] Review(Measurement measurement, SignalTiming[] running, CancellationToken cancellation)
    {
        var now = measurement.TimeSeconds;
        if (ReviewedAtSeconds > 0 && now - ReviewedAtSeconds < network.Control.ReviewSeconds)
        {
            return running;
        }

        ReviewedAtSeconds = now;
        calibration.Learn(recent, running);
        recent.Fade(0);

        var (traffic, limits) = (new TrafficModel(flows, calibration), SignalLimits.Of(network, measurement.Signals));
        var search = new TimingSearch(traffic, limits, corridors: [], cancellation);
        var changeover = new Changeover(traffic, limits, running, (int)now);
        var stay = search.Polish(CycleSetting.Of(running), movesOffsets: false);
        double NetGain((Proposal Proposal, double DelaySeconds) move) =>
            ((((1 - DoubtShare) * stay.Cost) - move.Proposal.Cost) * PaybackSeconds) - move.DelaySeconds;
        var best = new[] { search.Polish(stay.Settings), search.Best() }.Select(changeover.Nearest).MaxBy(NetGain);
        var chosen = NetGain(best) > 0 ? best.Proposal : stay;
        if (chosen != stay)
        {
            SettledAtSeconds = now + changeover.SecondsToReach(chosen.Settings);
        }

        foreach (var (remembered, timing) in greens.Zip(chosen.Timings))
        {
            timing.GreenSeconds.Select(seconds => (double)seconds).ToArray().CopyTo(remembered, 0);
        }

        return chosen.Timings;
    }

    /// <summary>The cycle and offset that the signal reports, with the greens that were planned for that cycle if there are any.</summary>
    private SignalTiming Running(SignalLimits limit, Measurement measurement)
    {
        var signal = limit.Signal;
        if (!limit.IsFree || measurement.Signals?.GetValueOrDefault(signal.Id) is not { } status
            || (status.CycleSeconds != signal.CycleSeconds && !limit.Cycles.Contains(status.CycleSeconds)))
        {
            return signal.Timing;
        }

        var known = greens[signal.Index].Sum() > 0 ? greens[signal.Index] : measurement.Greens.GetValueOrDefault(signal.Id);
        var like = known?.Select(seconds => Math.Max(1, (int)seconds)).ToArray() ?? signal.FixedGreenSeconds;
        var fills = like.Sum() + signal.LostSeconds == status.CycleSeconds;
        var offset = SignalTiming.Wrap(status.OffsetSeconds, status.CycleSeconds);
        return new SignalTiming(status.CycleSeconds, offset, fills ? like : limit.GreensFor(status.CycleSeconds, like));
    }
}
