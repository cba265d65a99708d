namespace TrafficPlatform.Timing;

/// <summary>
/// What the model has learnt of each lane beyond its flows: how fast it really discharges, and how unevenly traffic comes.
/// </summary>
internal sealed class Calibration(StopLines lines)
{
    public CapacityShares Capacities { get; } = new(lines);

    public Burstiness Bursts { get; } = new(lines);

    /// <summary>Every figure, for storing and fading it.</summary>
    public double[][] Parts => [.. Capacities.Parts, .. Bursts.Parts];

    /// <summary>Compares a survey with what the model says of the timings that ran during it.</summary>
    /// <param name="flows">The survey to take flows from. It may be a longer one, which has less noise.</param>
    public void Learn(Survey survey, Survey flows, IReadOnlyList<SignalTiming> timings)
    {
        CycleModel ModelWith(Calibration? calibration) =>
            new(new TrafficModel(flows, calibration, WayDemand.Counted(flows)), CycleSetting.Of(timings));
        Capacities.Learn(survey, ModelWith(calibration: null));
        Bursts.Learn(survey, ModelWith(this));
    }
}
