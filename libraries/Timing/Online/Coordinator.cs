namespace TrafficPlatform.Timing;

/// <summary>
/// Keeps timings fitted to the measured traffic: greens at every step, and cycles and offsets at each review. It lives for one step,
/// and all that it remembers is in <see cref="Memory"/>.
/// </summary>
internal sealed class Coordinator
{
    /// <summary>Counts lose half their weight in this time.</summary>
    private const double FlowHalfLifeSeconds = 600;

    /// <summary>What was learnt of the lanes loses half its weight in this time.</summary>
    private const double CalibrationHalfLifeSeconds = 1800;

    /// <summary>A step's mean queue is half a step old, and is used somewhat later still, so this share of its growth is added.</summary>
    private const double GrowthShare = 0.75;

    /// <summary>
    /// No more of a link's queue than this is added to its demand. A backlog that no green can clear soon would otherwise take the green
    /// of traffic that flows, and be pushed into streets that have no room for it.
    /// </summary>
    private const double MostCountedPerLane = Backlogs.VehiclesPerLane;

    /// <summary>Greens answer at once to a queue, and guard against the next surge.</summary>
    private static readonly Margin ForGreens = new(StandardErrors: 2, ClearingSeconds: 90, UsualWaitSeconds: 0);

    /// <summary>Cycles answer only to a true backlog. With the margin of the greens they would always be too long.</summary>
    private static readonly Margin ForCycles = new(StandardErrors: 0.5, ClearingSeconds: 150, UsualWaitSeconds: 25);

    private readonly Network network;
    private readonly Survey flows;
    private readonly Calibration calibration;
    private readonly double[] times = new double[2];

    /// <summary>By link, the vehicles on it at the last measurement.</summary>
    private readonly double[] vehicles;

    /// <summary>By signal, the greens last planned.</summary>
    private readonly double[][] greens;

    /// <param name="memory">That of the step before. Without it, or if it is of another network, it starts to learn anew.</param>
    public Coordinator(Network network, string? memory)
    {
        var lines = new StopLines(network);
        (this.network, flows, calibration) = (network, new Survey(lines), new Calibration(lines));
        vehicles = new double[network.Links.Count];
        greens = [.. network.Signals.Select(signal => new double[signal.Stages.Count])];
        PackedNumbers.TryUnpack(memory, Parts);
    }

    public string Memory => PackedNumbers.Pack(Parts);

    private double[][] Parts => [times, vehicles, .. flows.Parts, .. calibration.Parts, .. greens];

    private ref double MeasuredAtSeconds => ref times[0];

    private ref double ReviewedAtSeconds => ref times[1];

    /// <summary>By signal, the timing that it runs or is moving to.</summary>
    public SignalTiming[] Running(Measurement measurement) =>
        [.. SignalLimits.Of(network, measurement.Signals).Select(limit => Running(limit, measurement))];

    /// <summary>Takes in a step's measurement.</summary>
    /// <returns>By signal, the timing to run from now on.</returns>
    /// <exception cref="OperationCanceledException">The measurement has then been taken in all the same.</exception>
    public SignalTiming[] Step(Measurement measurement, SignalTiming[] running, CancellationToken cancellation)
    {
        var (queues, keyed, now) = (Queues(measurement), SignalLimits.Of(network, measurement.Signals), measurement.TimeSeconds);
        var actuated = Array.ConvertAll(keyed, ActuatedTiming.Of);
        SignalLimits[] limits = [.. keyed.Zip(actuated, (limit, own) => own?.Limits ?? StayingFree(limit))];
        SignalTiming Expected(SignalTiming timing, int signal) =>
            actuated[signal]?.YieldingWith(timing, Remembered(limits[signal], timing.CycleSeconds, timing.GreenSeconds)) ?? timing;
        SignalTiming[] expected = [.. running.Select(Expected)];
        Learn(measurement, expected);
        if (flows.Seconds == 0)
        {
            return running;
        }

        TrafficModel Traffic(Margin margin) => new(flows, calibration, WayDemand.Expected(flows, queues, margin));
        IReadOnlyList<CycleSetting> settings = CycleSetting.Of(expected);
        if (now - ReviewedAtSeconds >= network.Control.ReviewSeconds)
        {
            ReviewedAtSeconds = now;
            settings = Review.Run(Traffic(ForCycles), limits, expected, (int)now, cancellation);
        }

        var search = new TimingSearch(Traffic(ForGreens), limits, corridors: [], cancellation);
        var isOverloaded = Backlogs.Overloaded(flows, measurement);
        SignalTiming Trusted(SignalTiming timing, SignalLimits limit) => limit.IsFree && isOverloaded[limit.Signal.Index]
            ? timing with { GreenSeconds = Filling(limit, timing.CycleSeconds, limit.Signal.FixedGreenSeconds) }
            : timing;
        SignalTiming[] timings = [.. search.Polish(settings, movesOffsets: false).Timings.Zip(limits, Trusted)];
        foreach (var (remembered, timing) in greens.Zip(timings))
        {
            timing.GreenSeconds.Select(seconds => (double)seconds).ToArray().CopyTo(remembered, 0);
        }

        // New greens alone must not move an actuated signal's yield point, or it would never be in step.
        SignalTiming Keyed(SignalTiming timing, int signal)
        {
            var keepsStep = (timing.CycleSeconds, timing.OffsetSeconds) == (expected[signal].CycleSeconds, expected[signal].OffsetSeconds);
            return actuated[signal] is not { } own ? timing
                : own.Keyed(keepsStep ? own.YieldingWith(expected[signal], timing.GreenSeconds) : timing);
        }

        return [.. timings.Select(Keyed)];
    }

    /// <summary>A signal that runs free keeps no cycle, whatever it is given.</summary>
    private static SignalLimits StayingFree(SignalLimits limit) =>
        limit.Signal is { HasRings: true, View: { HasOwnLimits: false, Plan.RunsFree: true } }
            ? limit with { KeptBecause = "it runs free" }
            : limit;

    private static IReadOnlyList<int> Filling(SignalLimits limit, int cycleSeconds, IReadOnlyList<int> like) =>
        like.Sum() + limit.Signal.LostSeconds == cycleSeconds ? like : limit.GreensFor(cycleSeconds, like);

    /// <summary>By link, the vehicles that stand there now and count, whatever point of its cycle the signal has reached.</summary>
    private double[] Queues(Measurement measurement)
    {
        var (queues, before) = (new double[vehicles.Length], vehicles.ToArray());
        Array.Clear(vehicles);
        foreach (var link in measurement.Queues.GroupBy(queue => network.IndexOf(queue.Link)))
        {
            vehicles[link.Key] = link.Sum(queue => queue.Vehicles);
            var growth = flows.Seconds > 0 ? vehicles[link.Key] - before[link.Key] : 0;
            var standing = link.Sum(queue => queue.MeanStopped) + (GrowthShare * growth);
            queues[link.Key] = Math.Min(standing, MostCountedPerLane * network.Links[link.Key].Lanes);
        }

        return queues;
    }

    private void Learn(Measurement measurement, SignalTiming[] running)
    {
        if (flows.Seconds == 0)
        {
            // A run starts with empty streets, so its first counts miss the traffic that has another signal to pass first.
            var stepSeconds = network.StepSecondsFor(running.Select(timing => timing.CycleSeconds));
            if (measurement.TimeSeconds <= stepSeconds && network.Signals.Count > 1)
            {
                return;
            }

            MeasuredAtSeconds = ReviewedAtSeconds = Math.Max(0, measurement.TimeSeconds - stepSeconds);
        }

        var (latest, elapsed) = (new Survey(flows.Lines), Math.Max(0, measurement.TimeSeconds - MeasuredAtSeconds));
        MeasuredAtSeconds = measurement.TimeSeconds;
        latest.Add(measurement, elapsed);
        Survey.Fade(flows.Parts, Math.Pow(0.5, elapsed / FlowHalfLifeSeconds));
        Survey.Fade(calibration.Parts, Math.Pow(0.5, elapsed / CalibrationHalfLifeSeconds));
        flows.Add(latest, times: 1);
        calibration.Learn(latest, flows, running);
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

        var reported =
            measurement.Greens.GetValueOrDefault(signal.Id)?.Select(seconds => (int)Math.Clamp(seconds, 1, status.CycleSeconds));
        var like = reported?.ToArray() ?? signal.FixedGreenSeconds;
        var own =
            ActuatedTiming.Of(limit) is null ? Remembered(limit, status.CycleSeconds, like) : Filling(limit, status.CycleSeconds, like);
        return new SignalTiming(status.CycleSeconds, SignalTiming.Wrap(status.OffsetSeconds, status.CycleSeconds), own);
    }

    /// <summary>The greens last planned for a signal, or else some others, in a cycle.</summary>
    private IReadOnlyList<int> Remembered(SignalLimits limit, int cycleSeconds, IReadOnlyList<int> otherwise)
    {
        var known = greens[limit.Signal.Index];
        var like = known.Sum() > 0 ? [.. known.Select(seconds => (int)Math.Clamp(seconds, 1, cycleSeconds))] : otherwise;
        return Filling(limit, cycleSeconds, like);
    }
}
