namespace TrafficPlatform.Model;

/// <summary>
/// A valid scenario with names resolved to indices and defaults filled in. Links and junctions keep the scenario's
/// order. It is immutable, so runs and threads can share it.
/// </summary>
public sealed class Network
{
    /// <summary>A shorter measurement is mostly noise.</summary>
    private const int ShortestStepSeconds = 30;

    private readonly Dictionary<string, int> linkIndex;
    private readonly NetworkMovement[][] outgoing;
    private readonly NetworkMovement[][] incoming;
    private readonly int[] destinationSlot;
    private Network? known;

    public Network(Scenario scenario)
    {
        Scenario = scenario;
        linkIndex = scenario.Links.Select((link, index) => (link.Id, index)).ToDictionary(StringComparer.Ordinal);
        (Movements, Signals) = JunctionResolver.Resolve(scenario, IndexOf);
        outgoing = ByLink(movement => movement.From);
        incoming = ByLink(movement => movement.To);
        LaneGroups = LaneGrouping.Find(this);
        Demand = DemandResolver.Resolve(this);
        Destinations = DemandResolver.RoutedDestinations(Demand, Control.MaxDestinations);
        destinationSlot = [.. Links.Select(_ => -1)];
        for (var slot = 0; slot < Destinations.Count; slot++)
        {
            destinationSlot[Destinations[slot]] = slot;
        }

        StepSeconds = Control.StepSeconds ?? Signals.Select(signal => signal.CycleSeconds).DefaultIfEmpty(90).Max();
    }

    public Scenario Scenario { get; }

    public ControlSettings Control => Scenario.Control;

    public IReadOnlyList<Link> Links => Scenario.Links;

    public IReadOnlyList<NetworkMovement> Movements { get; }

    public IReadOnlyList<NetworkSignal> Signals { get; }

    public IReadOnlyList<LaneGroup> LaneGroups { get; }

    /// <summary>The published demand, with <see cref="Scenario.CavShare"/> applied and without surges.</summary>
    public IReadOnlyList<NetworkFlow> Demand { get; }

    /// <summary>The links that CAVs are routed to, in link order: the CAV commodities.</summary>
    public IReadOnlyList<int> Destinations { get; }

    /// <summary>The time between plans, which is one step of the model.</summary>
    public int StepSeconds { get; }

    /// <summary>
    /// The time between plans while the signals run other cycles than the shipped ones. Unless the scenario sets it, it is the
    /// median of those, so that most signals still get new greens for each cycle.
    /// </summary>
    public int StepSecondsFor(IEnumerable<int> cycles)
    {
        int[] ordered = [.. cycles.Order()];
        var median = ordered.Length == 0 ? StepSeconds : ordered[(ordered.Length - 1) / 2];
        return Control.StepSeconds ?? Math.Min(StepSeconds, Math.Max(ShortestStepSeconds, median));
    }

    /// <summary>The same network, from <see cref="Scenario.AsKnownToControl"/>.</summary>
    internal Network AsKnownToControl() =>
        known ??= Scenario.AsKnownToControl() is var scenario && ReferenceEquals(scenario, Scenario) ? this : new Network(scenario);

    /// <exception cref="InputException">The scenario has no such link.</exception>
    public int IndexOf(string link) =>
        linkIndex.TryGetValue(link, out var index) ? index : throw new InputException($"There is no link '{link}'.");

    public bool TryIndexOf(string link, out int index) => linkIndex.TryGetValue(link, out index);

    /// <summary>A link's position in <see cref="Destinations"/>, or -1. The link may be -1 too.</summary>
    public int DestinationSlot(int link) => link < 0 ? -1 : destinationSlot[link];

    public IReadOnlyList<NetworkMovement> Outgoing(int link) => outgoing[link];

    public IReadOnlyList<NetworkMovement> Incoming(int link) => incoming[link];

    public NetworkMovement? MovementBetween(int from, int to)
    {
        foreach (var movement in outgoing[from])
        {
            if (movement.To == to)
            {
                return movement;
            }
        }

        return null;
    }

    /// <summary>A movement as a scenario names it: <c>from&gt;to</c>.</summary>
    public string NameOf(NetworkMovement movement) => $"{Links[movement.From].Id}>{Links[movement.To].Id}";

    /// <summary>The streets that lead to a signal, such as "High Street / Mill Lane". Null if none has a name.</summary>
    public string? StreetsOf(NetworkSignal signal) =>
        Link.NameOfMeeting(signal.Movements.Select(movement => Movements[movement].From).Order().Select(link => Links[link]));

    /// <summary>Whether every vehicle leaves the network at the link's end.</summary>
    public bool IsExit(int link) => outgoing[link].Length == 0;

    public double FreeFlowSeconds(int link) => Links[link].LengthMetres / (Links[link].SpeedKmh / 3.6);

    public double StorageVehicles(int link) => Links[link].StorageVehicles ?? Math.Max(
        1,
        LaneMetres(Links[link]) / (Scenario.Vehicles.LengthMetres + Scenario.Vehicles.StandstillGapMetres));

    /// <summary>For each link, whether a vehicle on <paramref name="origin"/> can get there.</summary>
    public bool[] ReachableFrom(int origin)
    {
        var reached = new bool[Links.Count];
        var pending = new Stack<int>([origin]);
        reached[origin] = true;
        while (pending.TryPop(out var link))
        {
            foreach (var movement in outgoing[link])
            {
                if (!reached[movement.To])
                {
                    reached[movement.To] = true;
                    pending.Push(movement.To);
                }
            }
        }

        return reached;
    }

    public IReadOnlyList<int> ExitsFrom(int origin)
    {
        var reached = ReachableFrom(origin);
        return [.. Enumerable.Range(0, Links.Count).Where(link => reached[link] && IsExit(link))];
    }

    private static double LaneMetres(Link link) =>
        (link.Lanes * link.LengthMetres) - (link.Bays?.Sum(bay => link.LengthMetres - bay.LengthMetres) ?? 0);

    private NetworkMovement[][] ByLink(Func<NetworkMovement, int> key)
    {
        var lookup = Movements.ToLookup(key);
        return [.. Enumerable.Range(0, Links.Count).Select(link => lookup[link].ToArray())];
    }
}
