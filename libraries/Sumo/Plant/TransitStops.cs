namespace TrafficPlatform.Sumo;

/// <summary>A stop that a bus or a tram has yet to make, or is making.</summary>
/// <param name="ToEdgeEndMetres">From where its front comes to stand.</param>
/// <param name="DurationSeconds">The least that it has still to stand there.</param>
/// <param name="UntilSeconds">The time of the run before which it may not leave.</param>
internal readonly record struct PlannedStop(SumoEdge Edge, double ToEdgeEndMetres, double DurationSeconds, double UntilSeconds);

/// <summary>What the timetable of one bus or tram holds for the rest of its trip.</summary>
internal sealed class TransitStops
{
    private const int ReachedFlag = 1;

    /// <summary>Keeps the time to a stop finite on a lane whose limit is 0.</summary>
    private const double SlowestMetresPerSecond = 1;

    private readonly List<PlannedStop> stops = [];

    public bool IsAtStop { get; private set; }

    /// <summary>Reads the value of <see cref="TraciVariable.VarNextStops"/>, in which a time that is not given is far below 0.</summary>
    public void Read(ref TraciReader value, IdTable<LanePlace> lanes, double beginSeconds)
    {
        stops.Clear();
        IsAtStop = false;
        value.Int();
        for (var left = value.WholeValue(); left > 0; left--)
        {
            var place = lanes.Find(value.TextValue());
            var endMetres = value.Value();
            value.TextValue();
            IsAtStop |= (value.WholeValue() & ReachedFlag) != 0;
            var duration = Math.Max(0, value.Value());
            var until = value.Value() - beginSeconds;
            if (place is not null)
            {
                stops.Add(new PlannedStop(place.Lane.Edge, place.ToEdgeEndMetres - endMetres, duration, until));
            }
        }
    }

    /// <summary>
    /// The time that it expects to stand at stops before its next signal, or 0 if no signal is left on its route. For a stop with
    /// a time of departure, it expects to get there at the speed limit.
    /// </summary>
    public double DwellSeconds(SumoVehicle vehicle, int timeSeconds)
    {
        var (dwell, clock, next) = (0.0, (double)timeSeconds, 0);
        var toEdgeEnd = vehicle.ToEdgeEndMetres;
        for (var leg = vehicle.Leg; leg < vehicle.Route.Length - 1 && stops.Count > 0; leg++)
        {
            var edge = vehicle.Route[leg];
            var speed = Math.Max(SlowestMetresPerSecond, edge.Lanes.Max(lane => lane.SpeedMetresPerSecond));
            for (; next < stops.Count && stops[next].Edge == edge; next++)
            {
                clock += Math.Max(0, toEdgeEnd - stops[next].ToEdgeEndMetres) / speed;
                var stands = Math.Max(stops[next].DurationSeconds, stops[next].UntilSeconds - clock);
                (dwell, clock, toEdgeEnd) = (dwell + stands, clock + stands, stops[next].ToEdgeEndMetres);
            }

            var way = edge.ConnectionTo(vehicle.Route[leg + 1]);
            if (way?.Signal is not null)
            {
                return dwell;
            }

            clock += toEdgeEnd / speed;
            toEdgeEnd = (way?.LengthMetres ?? 0) + vehicle.Route[leg + 1].LengthMetres;
        }

        return 0;
    }
}
