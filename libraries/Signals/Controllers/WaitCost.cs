using TrafficPlatform.Model;

namespace TrafficPlatform.Signals;

/// <summary>
/// What a further second of waiting costs, in seconds of a car that has only just arrived. It goes by the people who wait, and grows with
/// the square of the time that they have waited. Where everybody waits long it grows more slowly, because serving all in order of arrival
/// would make greens short just when the junction can least afford that.
/// </summary>
internal sealed class WaitCost(RiderSettings riders)
{
    /// <summary>Where nobody else waits, a second counts twice after this long.</summary>
    private const double DoublingSeconds = 15;

    /// <summary>Each second of the junction's usual wait puts that off by this much.</summary>
    private const double DoublingPerUsualSecond = 2;

    private const double MostGrowth = 10;

    /// <summary>People on foot or on a bicycle wait in the open and are the first to go at red, so their wait counts for more.</summary>
    private const double ExposedFactor = 2;

    /// <summary>The usual wait is a mean over at least this many vehicles, so that a lone one does not set its own standard.</summary>
    private const double FewestVehicles = 5;

    private const double MemorySeconds = 45;

    private double usualSeconds;
    private int updatedSeconds;

    /// <summary>Follows the mean wait of the vehicles in sight.</summary>
    public void Update(JunctionView view, int nowSeconds)
    {
        var (waitedSeconds, vehicles) = (0.0, 0.0);
        foreach (var lane in view.Lanes)
        {
            foreach (var vehicle in lane.Vehicles)
            {
                waitedSeconds += vehicle.WaitedSeconds * vehicle.Likelihood;
                vehicles += vehicle.Likelihood;
            }
        }

        var weight = Math.Min(1, (nowSeconds - updatedSeconds) / MemorySeconds);
        usualSeconds = double.Lerp(usualSeconds, waitedSeconds / Math.Max(FewestVehicles, vehicles), weight);
        updatedSeconds = nowSeconds;
    }

    public double Of(TravelMode mode, double waitedSeconds)
    {
        var overdue = waitedSeconds / (DoublingSeconds + (DoublingPerUsualSecond * usualSeconds));
        var exposure = mode is TravelMode.Pedestrian or TravelMode.Bicycle ? ExposedFactor : 1;
        return exposure * riders.InCars(riders.Of(mode)) * Math.Min(MostGrowth, 1 + (overdue * overdue));
    }
}
