using System.Runtime.InteropServices;

namespace TrafficPlatform.Sumo;

/// <summary>
/// Shares out SUMO's own time losses among modes and links. A vehicle is asked for its loss so far whenever it has cleared a junction,
/// and its record in tripinfo.xml settles the rest, so the links' delays add up to the run's.
/// </summary>
internal sealed class DelayLedger(TraciConnection traci, RoadMap map, PushButtons buttons)
{
    private readonly Dictionary<string, DelayAccount> accounts = [];
    private readonly Dictionary<string, TravelMode> modeOfType = [];
    private readonly List<SumoVehicle> movedOn = [];
    private readonly List<TripDelay> trips = [];
    private readonly LinkDelay[] links = new LinkDelay[map.Links.Count];
    private readonly double[] entryWaitSeconds = new double[map.Links.Count];
    private readonly List<TimeLoss> losses = [];
    private readonly List<TimeLoss> lastLosses = [];

    /// <summary>By person, the time lost on walks that ended, and whether one did not.</summary>
    private readonly Dictionary<string, (double Seconds, bool IsUnderWay)> walkers = [];
    private string person = "";

    public IReadOnlyList<TripDelay> Trips =>
    [
        .. trips,

        // SUMO gives no loss for a walk that has not ended, so the wait at kerbs stands in for it.
        .. walkers.Select(walker => new TripDelay(
            TravelMode.Pedestrian, Math.Max(walker.Value.Seconds, walker.Value.IsUnderWay ? buttons.WaitedSeconds(walker.Key) : 0))),
    ];

    public IReadOnlyList<LinkDelay> Links => links;

    public IReadOnlyList<double> EntryWaitSeconds => entryWaitSeconds;

    public ReadOnlySpan<TimeLoss> Losses => CollectionsMarshal.AsSpan(losses);

    public IReadOnlyList<TimeLoss> LastLosses => lastLosses;

    /// <summary>Call it before the first second, for the vehicles of a loaded state, and after each.</summary>
    public void Update(Fleet fleet, ReadOnlySpan<Passage> passages, int timeSeconds)
    {
        fleet.Newcomers.ForEach(vehicle => accounts[vehicle.Id] = vehicle.Account);
        foreach (ref readonly var passage in passages)
        {
            Charge(passage.From >= 0 ? passage.To : -1, new LinkDelay(1, 0));
        }

        movedOn.Clear();
        losses.Clear();
        foreach (var vehicle in fleet.Vehicles)
        {
            Follow(vehicle, timeSeconds);
        }

        if (movedOn.Count > 0)
        {
            SettleLinks();
        }
    }

    /// <summary>Call it at the end, with each element of tripinfo.xml.</summary>
    public void Read(SumoXml element)
    {
        switch (element.Name)
        {
            case "tripinfo":
                ReadTrip(element);
                break;
            case "personinfo":
                person = element.Required("id");
                break;
            case "walk" when element.Time("depart") >= 0:
                var seconds = walkers.GetValueOrDefault(person).Seconds + Math.Max(0, element.Time("timeLoss") ?? 0);
                walkers[person] = (seconds, IsUnderWay: element.Time("arrival") is not >= 0);
                break;
        }
    }

    private void Follow(SumoVehicle vehicle, int timeSeconds)
    {
        var account = vehicle.Account;
        if (account.FirstLink < 0 && vehicle.Route.Length > 0)
        {
            account.FirstLink = account.Link = vehicle.Place?.Link ?? map.LinkOf(vehicle.Route[0]);
        }

        if (vehicle is { HasLeft: true, HasDeparted: false })
        {
            Close(account, account.Mode, waitSeconds: timeSeconds - vehicle.DueSeconds, lostSeconds: 0);
        }
        else if (vehicle is { HasLeft: false, Place: { Crossing: null } place } && place.Link != account.Link)
        {
            movedOn.Add(vehicle);
        }
    }

    private void SettleLinks()
    {
        movedOn.ForEach(vehicle => traci.Ask(TraciVariable.VarTimeloss, vehicle.Id));
        var reply = traci.Exchange();
        foreach (var vehicle in movedOn)
        {
            var (account, lostSeconds) = (vehicle.Account, reply.Answer(TraciVariable.VarTimeloss, TraciType.TypeDouble).Double());
            Charge(account.Link, new LinkDelay(0, lostSeconds - account.SettledSeconds));
            losses.Add(new TimeLoss(account.Vehicle, lostSeconds - account.SettledSeconds));
            (account.Link, account.SettledSeconds) = (vehicle.Place!.Link, lostSeconds);
        }
    }

    /// <summary>A vehicle that was due in the run's last moment was never seen, and has the mode of others of its type.</summary>
    private void ReadTrip(SumoXml trip)
    {
        var (account, type) = (accounts.GetValueOrDefault(trip.Required("id")), trip["vType"] ?? "");
        var mode = modeOfType[type] = account?.Mode ?? modeOfType.GetValueOrDefault(type);
        Close(account ?? new DelayAccount(vehicle: -1), mode, RunFiles.WaitSeconds(trip), RunFiles.LostSeconds(trip));
    }

    private void Close(DelayAccount account, TravelMode mode, double waitSeconds, double lostSeconds)
    {
        trips.Add(new TripDelay(mode, waitSeconds + lostSeconds));
        Charge(account.FirstLink, new LinkDelay(1, waitSeconds));
        Charge(account.Link, new LinkDelay(0, lostSeconds - account.SettledSeconds));
        lastLosses.Add(new TimeLoss(account.Vehicle, lostSeconds - account.SettledSeconds));
        if (account.FirstLink >= 0)
        {
            entryWaitSeconds[account.FirstLink] += waitSeconds;
        }
    }

    private void Charge(int link, LinkDelay delay)
    {
        if (link >= 0)
        {
            links[link] += delay;
        }
    }
}

/// <summary>What has to be kept of a vehicle until the end of the run.</summary>
internal sealed class DelayAccount(int vehicle)
{
    /// <summary>Its number in sightings, or -1 if it was never seen.</summary>
    public int Vehicle => vehicle;

    public TravelMode Mode { get; set; }

    /// <summary>-1 until it has a route.</summary>
    public int FirstLink { get; set; } = -1;

    /// <summary>The link that it is on or, in a junction, has come from.</summary>
    public int Link { get; set; } = -1;

    /// <summary>The time that it lost on earlier links.</summary>
    public double SettledSeconds { get; set; }
}
