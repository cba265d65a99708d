namespace TrafficPlatform.Capacity;

/// <summary>
/// What an actuated phase is asked for, by chapter 31 of the Highway Capacity Manual: how often it is called, and a green that serves
/// the queue and then lasts until the first gap.
/// </summary>
internal sealed class PhaseDemand
{
    private const double UsualPassageSeconds = 3, UsualZoneMetres = 15, VehicleMetres = 5.2;

    /// <summary>The speed at which a queue's tail crosses the detectors, as a share of the limit.</summary>
    private const double PassingSpeedShare = 0.9;

    /// <summary>Cowan's bunched arrivals, in one lane, two and more: the headway within a bunch, and how readily bunches form.</summary>
    private static readonly (double HeadwaySeconds, double Bunching)[] Bunches = [(1.5, 0.6), (0.5, 0.5), (0.5, 0.8)];

    /// <summary>The share of the time that bunches can fill.</summary>
    private const double MostBunched = 0.98;

    private readonly SignalPhase phase;
    private readonly int position;
    private readonly LaneSet[] detected;

    /// <summary>The chance that the next vehicle comes before the gap has run out.</summary>
    private readonly double extending;

    public PhaseDemand(Network network, SignalDesign design, int position, IEnumerable<LaneSet> laneSets)
    {
        (phase, this.position) = (design.Phases[position], position);
        detected = [.. laneSets.Where(lanes => IsDetected(network, design, lanes))];
        VehPerSecond = detected.Sum(lanes => lanes.VehPerHour) / 3600;
        if (detected.MaxBy(lanes => lanes.VehPerHour) is not { } busiest)
        {
            return;
        }

        var zones = DetectorsOf(network, design, busiest).Where(zone => zone.Extends && zone.Phases.Contains(phase.Number)).ToList();
        var zoneMetres = zones is [] ? UsualZoneMetres
            : zones.Max(zone => zone.SetbackMetres + zone.LengthMetres) - zones.Min(zone => zone.SetbackMetres);
        var speed = PassingSpeedShare * network.Links[busiest.Busiest.Turn.Movement.From].SpeedKmh / 3.6;
        var allowedSeconds = PassageSeconds + ((zoneMetres + VehicleMetres) / speed);
        var (headway, bunching) = Bunches[Math.Min(Bunches.Length, detected.Sum(lanes => lanes.Lanes.Length)) - 1];
        var flow = Math.Min(VehPerSecond, MostBunched / headway);
        var freeShare = Math.Exp(-bunching * headway * flow);
        var decay = freeShare * flow / (1 - (headway * flow));
        extending = Math.Min(MostBunched, 1 - (freeShare * Math.Exp(-decay * Math.Max(0, allowedSeconds - headway))));
    }

    /// <summary>The traffic that calls it.</summary>
    public double VehPerSecond { get; }

    public double PassageSeconds => phase.PassageSeconds ?? UsualPassageSeconds;

    /// <summary>Whether it runs to its maximum whatever comes.</summary>
    public bool IsFixed => phase.Recall == Recall.Maximum || phase.KeepsItsGreen;

    /// <param name="enteringPerSecond">The traffic of other rings that brings it on too.</param>
    /// <returns>The share of cycles in which it is served, and its green in those.</returns>
    public (double ServedShare, double GreenSeconds) In(MeanCycle cycle, bool isMain, double enteringPerSecond)
    {
        var available = cycle.AvailableSeconds[position];
        if (IsFixed)
        {
            return (1, available);
        }

        var isRecalled = isMain || phase.EveryCycle || phase.Recall != Recall.None;
        var byVehicle = isRecalled ? 1 : 1 - Math.Exp(-(VehPerSecond + enteringPerSecond) * cycle.CycleSeconds);
        var byWalker = phase.CrossingSeconds == 0 ? 0
            : phase.PedestrianCallsPerHour is not { } calls || phase.Recall is Recall.Pedestrian or Recall.RestInWalk ? 1
            : 1 - Math.Exp(-calls * cycle.CycleSeconds / 3600);
        var served = 1 - ((1 - byVehicle) * (1 - byWalker));
        var queueSeconds = Greens.StartUpSeconds + QueueSeconds(cycle);
        var least = phase.MinGreenSeconds ?? ControlSettings.DefaultMinGreenSeconds;
        var forVehicles = Math.Min(available, Math.Max(least, queueSeconds + ExtensionSeconds(available - queueSeconds)));
        var forWalkers = Math.Min(available, Math.Max(forVehicles, phase.CrossingSeconds));
        return (served, served > 0 ? double.Lerp(forVehicles, forWalkers, byWalker / served) : 0);
    }

    private static IEnumerable<Detector> DetectorsOf(Network network, SignalDesign design, LaneSet lanes) => design.Detectors.Where(
        zone => zone.Link == network.Links[lanes.Busiest.Turn.Movement.From].Id && (zone.Lanes?.Any(lanes.Lanes.Contains) ?? true));

    /// <summary>Lanes without detectors of their own are taken to call the phases that serve them.</summary>
    private bool IsDetected(Network network, SignalDesign design, LaneSet lanes)
    {
        var zones = DetectorsOf(network, design, lanes).ToList();
        return zones is []
            ? lanes.Turns.Any(turn => turn.Main.Phases.Contains(position))
            : zones.Exists(zone => zone.Phases.Contains(phase.Number))
                && lanes.Turns.Any(turn => turn.Protected.Phases.Contains(position) || turn.Permitted.Phases.Contains(position));
    }

    private double QueueSeconds(MeanCycle cycle)
    {
        var longest = 0.0;
        foreach (var lanes in detected)
        {
            var later = lanes.Busiest.Protected.Phases.Contains(position) ? lanes.Busiest.Protected.LaterSeconds : 0;
            var start = cycle.StartSeconds[position] + Greens.StartUpSeconds + later;
            longest = Math.Max(longest, lanes.SecondsToClear(start, cycle.GreenSeconds[position]));
        }

        return longest;
    }

    private double ExtensionSeconds(double roomSeconds) => extending > 0 && roomSeconds > 0
        ? extending * extending * (1 - Math.Pow(extending, VehPerSecond * roomSeconds)) / (VehPerSecond * (1 - extending))
        : 0;
}
