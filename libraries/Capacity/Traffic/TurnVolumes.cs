namespace TrafficPlatform.Capacity;

/// <summary>The traffic of every movement in a stretch of time. Each list is by movement.</summary>
/// <param name="PeakHourFactors">The volume over the rate that is analysed.</param>
/// <param name="AreCounted">Whether they are the movements' own counted volumes, and not those of the demand.</param>
internal sealed record TurnVolumes(
    double FromSeconds, double ToSeconds, double[] VehPerHour, double[] PeakHourFactors, double[] CavShares, bool AreCounted)
{
    /// <summary>The Highway Capacity Manual's analysis period.</summary>
    public const int QuarterSeconds = 15 * 60;

    private const int QuarterStepSeconds = 5 * 60;

    public double MiddleSeconds => (FromSeconds + ToSeconds) / 2;

    /// <summary>Whether the scenario has counted volumes, and its demand is still the one that was fitted to them.</summary>
    public static bool CountsHold(Network network) => HasCounts(network)
        && (network.Scenario.Analysis?.FittedTrips is not { } trips || trips == AnalysisSettings.TripsOf(network.Scenario.Demand));

    public static bool HasCounts(Network network) => network.Movements.Any(movement => movement.Conditions?.VehPerHour is not null);

    /// <summary>The counted volumes if they hold, and otherwise the busiest 15 minutes of the demand in a stretch of time.</summary>
    public static TurnVolumes AtPeak(Network network, double fromSeconds, double toSeconds)
    {
        if (CountsHold(network))
        {
            return Counted(network, fromSeconds, toSeconds);
        }

        var seconds = Math.Min(QuarterSeconds, toSeconds - fromSeconds);
        var starts = Enumerable.Range(0, (int)((toSeconds - fromSeconds - seconds) / QuarterStepSeconds) + 1)
            .Select(step => fromSeconds + (step * QuarterStepSeconds));
        var busiest = starts.MaxBy(start => Math.Round(network.Demand.Sum(flow => flow.Flow.VehiclesBetween(start, start + seconds)), 3));
        return OfDemand(network, busiest, busiest + seconds);
    }

    /// <summary>The mean rates of the demand.</summary>
    public static TurnVolumes OfDemand(Network network, double fromSeconds, double toSeconds)
    {
        var loading = new DemandLoading(network, fromSeconds, toSeconds);
        double[] cavShares = [.. loading.CavsPerHour.Zip(loading.VehPerHour, (cavs, all) => all > 0 ? cavs / all : 0)];
        return new(fromSeconds, toSeconds, loading.VehPerHour, [.. cavShares.Select(_ => 1.0)], cavShares, AreCounted: false);
    }

    /// <summary>When the last flow ends, or the scenario's duration if that is later.</summary>
    public static double EndSecondsOf(Scenario scenario) =>
        scenario.Demand.Select(flow => 60 * flow.ToMin).Append(scenario.DurationSeconds).Max();

    public double FlowVehPerHour(int movement) => VehPerHour[movement] / PeakHourFactors[movement];

    private static TurnVolumes Counted(Network network, double fromSeconds, double toSeconds)
    {
        double Trips(IEnumerable<NetworkFlow> flows) => flows.Sum(flow => flow.Flow.VehiclesBetween(fromSeconds, toSeconds));
        var (cavs, all) = (Trips(network.Demand.Where(flow => flow.Flow.Class == VehicleClass.Cav)), Trips(network.Demand));
        var cavShare = all > 0 ? cavs / all : network.Scenario.CavShare ?? 0;
        return new TurnVolumes(
            fromSeconds,
            toSeconds,
            [.. network.Movements.Select(movement => movement.Conditions?.VehPerHour ?? 0)],
            [.. network.Movements.Select(movement => movement.Conditions?.PeakHourFactor ?? 1)],
            [.. network.Movements.Select(_ => cavShare)],
            AreCounted: true);
    }
}
