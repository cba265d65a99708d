using TrafficPlatform.Capacity;
using TrafficPlatform.Model;

namespace TrafficPlatform.Retiming;

/// <summary>What the search counts against one approach, in vehicles, which is seconds of delay for each second.</summary>
internal sealed class ApproachCost
{
    /// <summary>What a stop costs beyond the wait.</summary>
    private const double StopSeconds = 5;

    /// <summary>
    /// Time that other phases leave is not there in every cycle, so this share of the random delay goes by the split alone.
    /// </summary>
    private const double SplitWeight = 0.25;

    /// <summary>A busy cycle's queue over the mean one.</summary>
    private const double BusyCycleFactor = 1.3;

    /// <summary>The least and the most others that a vehicle holds up, if it has no room in its bay or on its link.</summary>
    private const double LeastHeldUp = 0.5, MostHeldUp = 5;

    /// <summary>
    /// Between the nodes of one signal, a queue that is left over stops the whole junction, so only this share is counted on.
    /// </summary>
    private const double InnerCapacityShare = 0.85;

    /// <summary>Delay beyond this much more than under the shipped plan counts so many times again.</summary>
    private const double ToleratedSeconds = 10, ToleratedShare = 0.2, WorseningWeight = 2;

    private readonly double periodHours, filtering, capacityShare;
    private readonly double limitSeconds = double.PositiveInfinity;

    /// <summary>By lane group: the vehicles that it stores, its random delay, and the queue that its greens leave behind.</summary>
    private readonly double[] storage, incrementalSeconds, overflow;

    /// <summary>By lane group, what it could carry with all the green that it may have, and with its split in full (veh/h).</summary>
    private readonly double[] available, planned;

    private readonly double[] heldUp;
    private readonly BayThroat throat;

    /// <summary>What the bays add to the delay of every vehicle.</summary>
    private double throatSeconds;

    /// <param name="approach">With its queues under the shipped plan.</param>
    public ApproachCost(Network network, Approach approach, double periodHours)
    {
        (Approach, this.periodHours, filtering) = (approach, periodHours, approach.Filtering);
        capacityShare = approach.Platoons.Any(platoon => platoon.From == approach.Signal) ? InnerCapacityShare : 1;
        var (link, vehicles) = (network.Links[approach.Link], network.Scenario.Vehicles);
        double Metres(int lane) => link.Bays?.FirstOrDefault(bay => bay.Lane == lane)?.LengthMetres
            ?? (link.From is null ? double.PositiveInfinity : link.LengthMetres);
        var spacingMetres = vehicles.LengthMetres + vehicles.StandstillGapMetres;
        storage = [.. approach.LaneSets.Select(lanes => lanes.Lanes.Sum(Metres) / spacingMetres)];

        // A full bay blocks the lane beside it, and a full link all the traffic that wants to enter it.
        double HeldVehPerHour(LaneSet lanes) => approach.VehPerHour / (Metres(lanes.Lanes[0]) < link.LengthMetres ? link.Lanes : 1);
        heldUp = [.. approach.LaneSets.Select(lanes => Math.Clamp(HeldVehPerHour(lanes) / lanes.VehPerHour, LeastHeldUp, MostHeldUp))];
        throat = new BayThroat(link, approach, spacingMetres);
        (incrementalSeconds, overflow) = (new double[storage.Length], new double[storage.Length]);
        (available, planned) = (new double[storage.Length], new double[storage.Length]);
        Refresh();
        var shipped = approach.LaneSets.Zip(incrementalSeconds, (lanes, extra) => lanes.VehPerHour * (lanes.Queue.DelaySeconds + extra));
        var shippedSeconds = (shipped.Sum() / approach.VehPerHour) + throatSeconds;
        limitSeconds = shippedSeconds + Math.Max(ToleratedSeconds, ToleratedShare * shippedSeconds);
    }

    public Approach Approach { get; }

    /// <summary>How many times its traffic counts.</summary>
    public double Weight { get; init; } = 1;

    /// <summary>Call it when its signal's greens have changed.</summary>
    public void Refresh()
    {
        var meanSeconds = 0.0;
        for (var index = 0; index < storage.Length; index++)
        {
            var lanes = Approach.LaneSets[index];
            available[index] = capacityShare * Approach.Signal.AvailableVehPerHour(lanes);
            planned[index] = capacityShare * PlannedVehPerHour(Approach.Signal, lanes);
            incrementalSeconds[index] = RandomSeconds(lanes.VehPerHour, available[index], planned[index]);
            overflow[index] = lanes.VehPerHour * RandomSeconds(lanes.VehPerHour, available[index], available[index]) / 3600;
            meanSeconds += incrementalSeconds[index] * lanes.VehPerHour / Approach.VehPerHour;
        }

        throatSeconds = throat.Exists
            ? Math.Max(0, RandomSeconds(Approach.VehPerHour, throat.VehPerHour(available), throat.VehPerHour(planned)) - meanSeconds)
            : 0;
    }

    /// <summary>A lane group's flow over what its split could carry.</summary>
    public double Load(int laneSet) => Math.Max(
        Approach.LaneSets[laneSet].VehPerHour / planned[laneSet], throat.Holds(laneSet)
            ? Approach.VehPerHour / throat.VehPerHour(planned)
            : 0);

    /// <param name="moved">A signal before it that is taken to run so much later.</param>
    public double WithPlatoons(SignalModel? moved = null, int laterSeconds = 0)
    {
        Span<float> arrivals = stackalloc float[CyclicQueue.StepsOf(Approach.Signal.Cycle.CycleSeconds)];
        Approach.Gather(arrivals, moved, laterSeconds);
        return Under(arrivals);
    }

    public double WithEvenArrivals()
    {
        Span<float> arrivals = stackalloc float[CyclicQueue.StepsOf(Approach.Signal.Cycle.CycleSeconds)];
        arrivals.Fill(1);
        return Under(arrivals);
    }

    /// <summary>What a lane group could carry if every split were run in full (veh/h).</summary>
    private static double PlannedVehPerHour(SignalModel signal, LaneSet lanes)
    {
        var extraSeconds = 0.0;
        foreach (var phase in lanes.Busiest.Main.Phases)
        {
            extraSeconds += signal.Layout.GreenSeconds[phase] - signal.Cycle.GreenSeconds[phase];
        }

        var perCycle = (lanes.CapacityVehPerHour * signal.Cycle.CycleSeconds) + (lanes.SaturationVehPerHour * extraSeconds);
        return Math.Max(1, perCycle / signal.Layout.CycleSeconds);
    }

    /// <summary>The delay of random arrivals and overload, mostly by the one capacity and in part by the other.</summary>
    private double RandomSeconds(double vehPerHour, double availableVehPerHour, double plannedVehPerHour)
    {
        double Under(double capacity) =>
            ControlDelay.IncrementalSeconds(vehPerHour / capacity, capacity, ControlDelay.FixedGreen * filtering, periodHours);
        return double.Lerp(Under(availableVehPerHour), Under(plannedVehPerHour), SplitWeight);
    }

    private double Under(ReadOnlySpan<float> arrivals)
    {
        var (waiting, others) = (0.0, 0.0);
        for (var index = 0; index < storage.Length; index++)
        {
            var lanes = Approach.LaneSets[index];
            var (delaySeconds, stoppedShare, longest) = lanes.Queue.Try(arrivals);
            var blockers = Math.Max(0, (BusyCycleFactor * longest) + overflow[index] - storage[index]);
            waiting += lanes.VehPerHour / 3600 * (delaySeconds + incrementalSeconds[index] + throatSeconds);
            others += (lanes.VehPerHour / 3600 * StopSeconds * stoppedShare) + (heldUp[index] * blockers);
        }

        return (Weight * (waiting + others)) + (WorseningWeight * Math.Max(0, waiting - (Approach.VehPerHour / 3600 * limitSeconds)));
    }
}
