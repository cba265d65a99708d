using System.Numerics;
using System.Runtime.CompilerServices;
using TrafficPlatform.Model;

namespace TrafficPlatform.Control;

/// <summary>
/// Charges each vehicle's delay and stops to the movement that caused them, which is known only once it has turned. A signal's queue
/// often reaches back past a side street, so what a vehicle loses on a link that it leaves with right of way goes on with it, to the next
/// junction that holds it, if it stood there or is about to reach another line.
/// </summary>
internal sealed class TripFollower(Network network, SignalMeters signals)
{
    /// <summary>A driver starts to brake for a line from about this far away.</summary>
    private const double BrakingMetres = 50;

    private readonly bool[] holds = [.. network.Movements.Select(movement => Holds(network, movement))];
    private readonly Stack<Trip> spare = [];
    private Trip?[] trips = [];

    /// <summary>By <see cref="NetworkMovement.Index"/>.</summary>
    public Tally[] Movements { get; } = [.. network.Movements.Select(_ => new Tally())];

    /// <summary>By link, the vehicles that had not left it at the end. Complete after <see cref="Finish"/>.</summary>
    public Tally[] Unfinished { get; } = [.. network.Links.Select(_ => new Tally())];

    /// <summary>What vehicles lost that no junction caused. Complete after <see cref="Finish"/>.</summary>
    public double OtherRoadsSeconds { get; private set; }

    /// <summary>Whether a movement is at a signal or has to give way.</summary>
    public static bool Holds(Network network, NetworkMovement movement) =>
        movement.YieldsTo.Count > 0 || network.Scenario.Junctions[movement.Junction].Signal is not null;

    /// <summary>Call it after each second.</summary>
    public void Observe(IPlant plant)
    {
        var nowSeconds = plant.TimeSeconds;
        foreach (ref readonly var passage in plant.Passages)
        {
            Pass(passage, nowSeconds);
        }

        foreach (var loss in plant.Losses)
        {
            Settle(loss);
        }
    }

    /// <summary>
    /// Call it for each vehicle that stands in a queue, before <see cref="Observe"/>. One that has only just entered has no trip yet,
    /// which is as it should be: SUMO puts a vehicle on the road at rest, and that is no stop.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Stand(int vehicle, int nowSeconds) => TripOf(vehicle)?.Stand(nowSeconds);

    public void Finish(IEnumerable<TimeLoss> lastLosses)
    {
        foreach (var loss in lastLosses)
        {
            Settle(loss);
        }

        foreach (var trip in trips.OfType<Trip>())
        {
            if (trip.Link >= 0 && network.Outgoing(trip.Link).Any(movement => holds[movement.Index]))
            {
                Unfinished[trip.Link].Vehicles++;
                trip.ChargeTo(Unfinished[trip.Link]);
            }

            OtherRoadsSeconds += trip.LostSeconds;
        }
    }

    private Trip? TripOf(int vehicle) => (uint)vehicle < trips.Length ? trips[vehicle] : null;

    private void Pass(in Passage passage, int nowSeconds)
    {
        if (passage.Vehicle >= trips.Length)
        {
            Array.Resize(ref trips, (int)BitOperations.RoundUpToPowerOf2((uint)passage.Vehicle + 1));
        }

        var trip = trips[passage.Vehicle] ??= (spare.TryPop(out var used) ? used : new Trip()).Start();
        trip.Link = passage.To;
        if (passage is { From: >= 0, To: >= 0 } && network.MovementBetween(passage.From, passage.To) is { } movement)
        {
            var crossing =
                new LineCrossing(movement.Index, signals.Count(movement.Index, passage.Lane), passage.TimeSeconds, nowSeconds - 1);
            Movements[movement.Index].Vehicles++;
            if (trip.Crossed is null && holds[movement.Index])
            {
                trip.Crossed = crossing;
            }
            else
            {
                // It has right of way, or has passed two lines before the plant could tell what it lost between them.
                CountArrival(crossing, crossing.Second);
            }
        }
    }

    private void Settle(TimeLoss loss)
    {
        if (TripOf(loss.Vehicle) is not { } trip)
        {
            OtherRoadsSeconds += loss.Seconds;
            return;
        }

        trip.LostSeconds += loss.Seconds;
        if (trip.Crossed is { } crossing)
        {
            // One that had to stop arrived when it would have reached the line at free flow.
            CountArrival(crossing, trip.HasStood ? (int)(crossing.TimeSeconds - trip.LostSeconds) : crossing.Second);
            trip.ChargeTo(Movements[crossing.Movement]);
        }

        if (trip.Link < 0)
        {
            OtherRoadsSeconds += trip.LostSeconds;
            trips[loss.Vehicle] = null;
            spare.Push(trip);
        }
        else if (!trip.HasStood && network.Links[trip.Link].LengthMetres > BrakingMetres)
        {
            OtherRoadsSeconds += trip.LostSeconds;
            trip.LostSeconds = 0;
        }
    }

    private void CountArrival(in LineCrossing crossing, int second) =>
        Movements[crossing.Movement].ArrivedOnGreen += crossing.Group?.WasGreenAt(second) is true ? 1 : 0;

    /// <param name="Group">Null if no signal controls it.</param>
    /// <param name="Second">The second of the run in which it happened.</param>
    private readonly record struct LineCrossing(int Movement, GroupMeter? Group, double TimeSeconds, int Second);

    /// <summary>What has befallen a vehicle since the last junction that held it.</summary>
    private sealed class Trip
    {
        private readonly List<Standstill> standstills = [];

        /// <summary>The latest standstill, which is not in the list yet.</summary>
        private int stoodFromSeconds, stoodUntilSeconds;

        private int stops;

        /// <summary>-1 once it has arrived.</summary>
        public int Link { get; set; }

        /// <summary>The line that it has crossed, until the plant tells what it lost before it.</summary>
        public LineCrossing? Crossed { get; set; }

        public double LostSeconds { get; set; }

        public bool HasStood => standstills.Count > 0 || stoodUntilSeconds > stoodFromSeconds;

        public Trip Start()
        {
            stoodFromSeconds = stoodUntilSeconds = -1;
            Clear();
            return this;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Stand(int nowSeconds)
        {
            if (stoodUntilSeconds != nowSeconds - 1)
            {
                EndStandstill();
                (stoodFromSeconds, stops) = (nowSeconds - 1, stops + 1);
            }

            stoodUntilSeconds = nowSeconds;
        }

        public void ChargeTo(Tally tally)
        {
            EndStandstill();
            tally.DelaySeconds += LostSeconds;
            tally.Stops += stops;
            tally.Standstills.AddRange(standstills);
            Clear();
        }

        private void EndStandstill()
        {
            if (stoodUntilSeconds > stoodFromSeconds)
            {
                standstills.Add(new Standstill(stoodFromSeconds, stoodUntilSeconds));
                stoodFromSeconds = stoodUntilSeconds;
            }
        }

        private void Clear()
        {
            (Crossed, LostSeconds, stops) = (null, 0, 0);
            standstills.Clear();
        }
    }
}
