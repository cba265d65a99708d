using TrafficPlatform.Model;

namespace TrafficPlatform.Signals;

/// <summary>
/// The detectors of a signal's design. Each tells only how long ago a vehicle was last over it. Vehicles are seen once a second, so
/// the moment at which one left is worked out from its speed.
/// </summary>
internal sealed class ZoneDetectors
{
    /// <summary>A first vehicle may stop this far short of the line. A zone at the line is laid so that it is still seen.</summary>
    private const double StopsShortMetres = 3;

    /// <summary>A vehicle's speed is not known once it has crossed the line. This is usual there, in m/s.</summary>
    private const double CrossingSpeed = 10;

    private readonly double vehicleMetres;
    private readonly ZoneStretch[][] places;
    private readonly double[] gapSeconds;
    private readonly int[] occupiedSeconds;

    public ZoneDetectors(Network network, IReadOnlyList<Detector> detectors)
    {
        (All, vehicleMetres) = (detectors, network.Scenario.Vehicles.LengthMetres);
        places = [.. detectors.Select(detector => ZoneStretch.Of(network, detector, FarMetres(detector)))];
        gapSeconds = [.. detectors.Select(_ => double.PositiveInfinity)];
        occupiedSeconds = new int[detectors.Count];
    }

    public IReadOnlyList<Detector> All { get; }

    /// <summary>The links on which they see vehicles, each with how far from its end.</summary>
    public IEnumerable<(int Link, double Metres)> Reaches =>
        All.Zip(places).SelectMany(zone => zone.Second, (zone, stretch) => (stretch.Link, FarMetres(zone.First) - stretch.OffsetMetres));

    /// <summary>How long it has been clear. It is 0 while a vehicle is over it.</summary>
    public double GapSeconds(int detector) => gapSeconds[detector];

    /// <summary>For how many seconds in a row it has seen a vehicle.</summary>
    public int OccupiedSeconds(int detector) => occupiedSeconds[detector];

    /// <summary>Call it once for each second.</summary>
    /// <param name="timeSeconds">The end of that second, on the clock of the passages.</param>
    public void Update(NearLines traffic, int timeSeconds)
    {
        for (var detector = 0; detector < All.Count; detector++)
        {
            var (link, lanes, _) = places[detector][0];
            var nearMetres = All[detector].SetbackMetres;
            var gap = gapSeconds[detector] + 1;
            foreach (var stretch in places[detector])
            {
                gap = Math.Min(gap, GapOn(stretch, All[detector], traffic));
            }

            foreach (ref readonly var passage in traffic.Leaving(link))
            {
                if ((lanes & (1u << passage.Lane)) != 0)
                {
                    var leftSeconds = passage.TimeSeconds + ((vehicleMetres - nearMetres) / CrossingSpeed);
                    gap = Math.Min(gap, Since(Math.Max(0, timeSeconds - leftSeconds)));
                }
            }

            occupiedSeconds[detector] = gap < 1 ? occupiedSeconds[detector] + 1 : 0;
            gapSeconds[detector] = gap;
        }
    }

    private static double FarMetres(Detector detector) => Math.Max(detector.SetbackMetres + detector.LengthMetres, StopsShortMetres);

    /// <summary>A vehicle that left longer ago than a second was counted then.</summary>
    private static double Since(double seconds) => seconds < 1 ? seconds : double.PositiveInfinity;

    /// <summary>How long ago the vehicles that are now on one stretch were last over its detector.</summary>
    private double GapOn(ZoneStretch stretch, Detector detector, NearLines traffic)
    {
        var gap = double.PositiveInfinity;
        foreach (ref readonly var vehicle in traffic.On(stretch.Link))
        {
            var frontMetres = stretch.OffsetMetres + vehicle.DistanceMetres;
            if ((vehicle.Lanes & stretch.Lanes) != 0 && frontMetres <= FarMetres(detector))
            {
                var pastMetres = detector.SetbackMetres - frontMetres - vehicleMetres;
                gap = Math.Min(gap, pastMetres <= 0 ? 0 : Since(pastMetres / vehicle.SpeedMetresPerSecond));
            }
        }

        return gap;
    }
}
