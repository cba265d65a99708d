using TrafficPlatform.Signals;

namespace TrafficPlatform.Control;

/// <summary>
/// The counting loops of one site, and the vehicles that are expected at them: those sent from upstream, and those taken to be queuing
/// behind a loop that stays on.
/// </summary>
internal sealed class CountingLine(Roadside roads, LoopSite site, VirtualTraffic traffic, TurnGuesser turns)
{
    /// <summary>A loop that one vehicle keeps on for this long has a queue standing over it.</summary>
    private const int CoveredSeconds = 3;

    /// <summary>Loops that are all off for this long have no queue behind them.</summary>
    private const int ClearSeconds = 5;

    /// <summary>An expected vehicle that is this late went another way.</summary>
    private const int GivenUpSeconds = 30;

    private const double FlowMemorySeconds = 300;

    /// <summary>What each lane behind a failed loop is taken to carry.</summary>
    private const double AssumedVehiclesPerSecond = 400 / 3600.0;

    private const int MostQueuedPerLane = 30;

    private readonly LoopHistory[] loops = [.. Enumerable.Range(0, roads.Links[site.CountingLink].Lanes).Select(_ => new LoopHistory())];
    private readonly List<VirtualVehicle> expected = [];
    private readonly float limit = Driving.Limit(roads.Links[site.CountingLink]);
    private readonly RecentCount pulses = new(FlowMemorySeconds);
    private double assumed;

    /// <summary>How many are taken to queue behind the loops.</summary>
    private double backlog;

    private uint AllLanes => (1u << loops.Length) - 1;

    public void Expect(VirtualVehicle vehicle) => expected.Add(vehicle);

    /// <summary>Whether a queue stands over the loop of any of some lanes.</summary>
    public bool IsCovered(uint lanes)
    {
        for (var lane = 0; lane < loops.Length; lane++)
        {
            if ((lanes & (1u << lane)) != 0 && loops[lane] is { HeldSeconds: >= CoveredSeconds, HasFailed: false })
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Call it every second.</summary>
    /// <param name="admit">Takes each HDV that has passed the loops.</param>
    public void Update(SiteReadings readings, Action<VirtualVehicle> admit)
    {
        for (var lane = 0; lane < loops.Length; lane++)
        {
            loops[lane].Update((readings.CountingOn & (1u << lane)) != 0, (readings.CountingPulsed & (1u << lane)) != 0);
        }

        pulses.Age();
        foreach (var pulse in readings.Arrivals)
        {
            pulses.Add();
            admit(Take(pulse.Loop.Lanes, (float)(traffic.TimeSeconds - pulse.TimeSeconds)));
        }

        for (assumed += AssumedVehiclesPerSecond * loops.Count(loop => loop.HasFailed); assumed >= 1; assumed--)
        {
            admit(Take(AllLanes, 0));
        }

        GrowBacklog();
        Drive();
    }

    public void Report()
    {
        foreach (var vehicle in expected)
        {
            if (vehicle.LateSeconds == 0)
            {
                traffic.Sight(vehicle, AllLanes, vehicle.Metres);
            }
        }
    }

    private VirtualVehicle Take(uint lanes, float sinceSeconds)
    {
        if (expected.Count == 0)
        {
            turns.SentTooFew(site.CountingLink);
            expected.Add(traffic.Start(site.CountingLink, 0, limit));
        }

        var vehicle = expected[0];
        expected.RemoveAt(0);
        backlog = Math.Max(0, backlog - 1);
        (vehicle.Metres, vehicle.Speed) = (site.CountingMetres - (limit * sinceSeconds), limit);
        (vehicle.Lanes, vehicle.LateSeconds) = (lanes, 0);
        return vehicle;
    }

    /// <summary>Traffic goes on arriving while a queue hides it from the loops.</summary>
    private void GrowBacklog()
    {
        if (Array.TrueForAll(loops, loop => loop.IdleSeconds >= ClearSeconds))
        {
            backlog = 0;
        }
        else if (backlog > 0 || IsCovered(AllLanes))
        {
            var hiddenSeconds = backlog > 0 ? 1 : CoveredSeconds;
            backlog = Math.Min(backlog + (hiddenSeconds * pulses.PerSecond), MostQueuedPerLane * loops.Length);
        }

        while (expected.Count + 1 <= backlog)
        {
            expected.Add(traffic.Start(site.CountingLink, PlaceMetres(expected.Count), 0));
        }
    }

    private void Drive()
    {
        for (var place = 0; place < expected.Count; place++)
        {
            var vehicle = expected[place];
            var isQueued = backlog >= 1 || IsCovered(AllLanes);
            var room = vehicle.Metres - (isQueued ? PlaceMetres(place) : site.CountingOnLinkMetres);
            vehicle.Speed = Math.Clamp(room, 0, Driving.Faster(vehicle.Speed, limit));
            vehicle.Metres -= isQueued ? Math.Min(room, vehicle.Speed) : vehicle.Speed;
            vehicle.LateSeconds = !isQueued && room <= vehicle.Speed ? vehicle.LateSeconds + 1 : 0;
            if (vehicle.LateSeconds > GivenUpSeconds)
            {
                turns.SentTooMany(site.CountingLink);
                traffic.End(vehicle);
            }
        }

        expected.RemoveAll(vehicle => vehicle.Link < 0);
    }

    private float PlaceMetres(int place) => site.CountingOnLinkMetres + ((1 + (place / loops.Length)) * (float)roads.SpacingMetres);
}
