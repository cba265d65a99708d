using System.Runtime.InteropServices;
using TrafficPlatform.Model;

namespace TrafficPlatform.Simulation;

/// <summary>The built-in plant: single vehicles in 0.1 s steps, with finite storage and queues outside the entries.</summary>
public sealed class MicroSimulator : IPlant
{
    private const int StepsPerSecond = 10;

    /// <summary>Once demand is over, a network in which nobody crosses a line for this long is gridlocked.</summary>
    private const int GridlockSeconds = 900;

    private const int LongestDrainSeconds = 4 * 3600;

    /// <summary>Drivers treat it as red.</summary>
    private const char RedYellow = 'u';

    private readonly IReadOnlyList<Arrival> arrivals;
    private readonly Traffic traffic;
    private readonly Disruptions disruptions;

    /// <summary>By signal, the heads of vehicles. Those of crossings come after them in a state, and stop nobody.</summary>
    private readonly Turn[][] heads;
    private readonly string[] shown;
    private readonly SortedList<int, Queue<Vehicle>> outside = [];
    private readonly List<Passage> passages = [];
    private readonly List<VehicleSighting> sightings = [];
    private readonly List<TripDelay> trips = [];
    private readonly double[] entryWaitSeconds;
    private readonly double demandEndSeconds;
    private readonly double stallSeconds;
    private RouteGuide? guide;
    private int due;
    private int entered;
    private int arrived;
    private int lastProgressSeconds;
    private (double Travel, double FreeFlow, double Metres) completed;

    public MicroSimulator(Network network, PlantOptions options)
        : this(network, Arrivals.Draw(network, options.Seed))
    {
    }

    internal MicroSimulator(Network network, IReadOnlyList<Arrival> arrivals)
    {
        this.arrivals = arrivals;
        Roads = new Roads(network);
        entryWaitSeconds = new double[network.Links.Count];
        traffic = new Traffic(Roads, new CarFollowing(network.Scenario.Vehicles), passages, Complete);
        disruptions = new Disruptions(network, Roads);
        Signals = [.. network.Signals.Select(signal => SignalLayout.Of(network, signal))];
        Turn TurnOf(SignalHead head) => Roads.ByLink[network.Movements[head.Movement].From][head.Lane].Turns.Single(turn => turn.Movement.Index == head.Movement);
        heads = [.. Signals.Select(layout => layout.Heads.TakeWhile(head => head.Movement >= 0).Select(TurnOf).ToArray())];
        shown = [.. Signals.Select(layout => new string('r', layout.Heads.Count))];
        demandEndSeconds = Math.Max(network.Scenario.DurationSeconds, arrivals.Count > 0 ? arrivals[^1].TimeSeconds : 0);
        stallSeconds = GridlockSeconds + network.Signals.Select(signal => signal.CycleSeconds).DefaultIfEmpty(0).Max()
            + Roads.Lanes.Max(lane => lane.LengthMetres / lane.SpeedLimit);
    }

    public IReadOnlyList<SignalLayout> Signals { get; }

    public bool RunsOwnSignals => false;

    public int TimeSeconds { get; private set; }

    public bool Finished => TimeSeconds >= demandEndSeconds
        && (arrived == arrivals.Count || TimeSeconds - lastProgressSeconds > stallSeconds || TimeSeconds >= demandEndSeconds + LongestDrainSeconds);

    public ReadOnlySpan<VehicleSighting> Vehicles => CollectionsMarshal.AsSpan(sightings);

    public ReadOnlySpan<Passage> Passages => CollectionsMarshal.AsSpan(passages);

    public ReadOnlySpan<TimeLoss> Losses => CollectionsMarshal.AsSpan(traffic.Losses);

    internal Roads Roads { get; }

    /// <summary>Called after each 0.1 s step.</summary>
    internal Action? Stepped { get; set; }

    private IEnumerable<Vehicle> Travelling => Roads.Lanes.SelectMany(lane => lane.Vehicles).Concat(outside.Values.SelectMany(queue => queue));

    public void Show(int signal, string state)
    {
        shown[signal] = state;
        for (var head = 0; head < heads[signal].Length; head++)
        {
            heads[signal][head].Colour = state[head] == RedYellow ? 'r' : state[head];
        }
    }

    public string Shown(int signal) => shown[signal];

    public void Guide(RouteGuide guide)
    {
        this.guide = guide;
        RerouteAll();
    }

    public void Advance()
    {
        passages.Clear();
        traffic.Losses.Clear();
        if (disruptions.Update(TimeSeconds))
        {
            RerouteAll();
        }

        disruptions.DivertThoseAtTheLine();
        for (var step = 0; step < StepsPerSecond; step++)
        {
            var time = TimeSeconds + (step * CarFollowing.StepSeconds);
            Admit(time);
            traffic.Advance(time);
            Stepped?.Invoke();
        }

        TimeSeconds++;
        if (passages.Count > 0 || disruptions.AnyActive)
        {
            lastProgressSeconds = TimeSeconds;
        }

        Observe();
    }

    public PlantTotals Finish()
    {
        var (travel, freeFlow, metres) = completed;
        List<TripDelay> unfinished = [];
        List<TimeLoss> losses = [];
        double[] waits = [.. entryWaitSeconds];
        LinkDelay[] links = [.. Roads.ByLink.Select(lanes => lanes.Aggregate(default(LinkDelay), (sum, lane) => sum + lane.Delay))];
        foreach (var vehicle in Travelling)
        {
            var onLink = vehicle.Lane is { } lane ? lane.LengthMetres - vehicle.ToLine : 0;
            var freeOnLink = onLink / (vehicle.Lane?.SpeedLimit ?? 1);
            travel += TimeSeconds - vehicle.DueSeconds;
            freeFlow += vehicle.FreeFlowSeconds + freeOnLink;
            metres += vehicle.DrivenMetres + onLink;
            unfinished.Add(new TripDelay(TravelMode.Car, TimeSeconds - vehicle.DueSeconds - vehicle.FreeFlowSeconds - freeOnLink));
            var lostSeconds = TimeSeconds - vehicle.OnLinkSinceSeconds - freeOnLink;
            links[vehicle.Route[vehicle.Leg]] += new LinkDelay(1, lostSeconds);
            if (vehicle.Lane is null)
            {
                waits[vehicle.Route[0]] += lostSeconds;
            }
            else
            {
                losses.Add(new TimeLoss(vehicle.Id, lostSeconds - vehicle.EntryWaitSeconds));
            }
        }

        var counts = new VehicleCounts(due, arrived, Roads.Lanes.Sum(lane => lane.Vehicles.Count), outside.Values.Sum(queue => queue.Count), 0);
        return new PlantTotals(counts, travel, travel - freeFlow, metres / 1000)
        {
            Trips = [.. trips, .. unfinished],
            Links = links,
            LastLosses = losses,
            EntryWaitSeconds = waits,
        };
    }

    public void Dispose()
    {
    }

    private void Admit(double timeSeconds)
    {
        for (; due < arrivals.Count && arrivals[due].TimeSeconds <= timeSeconds; due++)
        {
            var vehicle = new Vehicle(due, arrivals[due]);
            Reroute(vehicle);
            if (!outside.TryGetValue(vehicle.Route[0], out var queue))
            {
                outside[vehicle.Route[0]] = queue = [];
            }

            queue.Enqueue(vehicle);
        }

        for (var origin = 0; entered < due && origin < outside.Count; origin++)
        {
            var queue = outside.GetValueAtIndex(origin);
            while (queue.TryPeek(out var vehicle) && traffic.TryEnter(vehicle, timeSeconds))
            {
                queue.Dequeue();
                entered++;
                vehicle.EntryWaitSeconds = timeSeconds - vehicle.DueSeconds;
                entryWaitSeconds[vehicle.Route[0]] += vehicle.EntryWaitSeconds;
            }
        }
    }

    private void RerouteAll()
    {
        foreach (var vehicle in Travelling)
        {
            Reroute(vehicle);
        }
    }

    private void Reroute(Vehicle vehicle)
    {
        if (guide is { } current && vehicle.Class == VehicleClass.Cav)
        {
            Roads.Reroute(vehicle, leg => current.Route(vehicle.Id, vehicle.Route[leg], vehicle.Route[^1], vehicle.Route.AsSpan(0, leg)));
        }

        disruptions.Divert(vehicle);
    }

    private void Complete(Vehicle vehicle, double timeSeconds)
    {
        arrived++;
        trips.Add(new TripDelay(TravelMode.Car, timeSeconds - vehicle.DueSeconds - vehicle.FreeFlowSeconds));
        completed = (completed.Travel + timeSeconds - vehicle.DueSeconds, completed.FreeFlow + vehicle.FreeFlowSeconds, completed.Metres + vehicle.DrivenMetres);
    }

    private void Observe()
    {
        sightings.Clear();
        foreach (var lane in Roads.Lanes)
        {
            foreach (var vehicle in lane.Vehicles)
            {
                Sight(vehicle, 1u << lane.Index, vehicle.ToLine);
            }
        }

        for (var origin = 0; entered < due && origin < outside.Count; origin++)
        {
            foreach (var vehicle in outside.GetValueAtIndex(origin))
            {
                Sight(vehicle, 0, Roads.ByLink[vehicle.Route[0]][0].LengthMetres);
            }
        }
    }

    private void Sight(Vehicle vehicle, uint lanes, double metres)
    {
        var next = vehicle.Class == VehicleClass.Cav && vehicle.Leg + 1 < vehicle.Route.Length ? vehicle.Route[vehicle.Leg + 1] : -1;
        sightings.Add(new VehicleSighting(
            vehicle.Id, vehicle.Class, vehicle.Route[vehicle.Leg], lanes, (float)metres, (float)vehicle.Speed, vehicle.ReportedDestination, next));
    }
}
