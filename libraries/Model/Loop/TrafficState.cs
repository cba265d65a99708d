using System.Text.Json.Serialization;

namespace TrafficPlatform.Model;

/// <summary>The estimated traffic at the start of a cycle: a solver's input, and the content of a state file.</summary>
public sealed record TrafficState
{
    public const int CurrentVersion = 1;

    public int Version { get; init; } = CurrentVersion;

    public double TimeSeconds { get; init; }

    /// <summary>x at k = 0. A commodity left out is empty.</summary>
    public IReadOnlyList<QueueLength> Queues { get; init; } = [];

    /// <summary>Of the HDVs that go on from a link, the share for each next link. A link left out splits evenly.</summary>
    public IReadOnlyList<TurningRate> HdvTurningRates { get; init; } = [];

    /// <summary>By link id, the share of its HDVs whose trip ends there. A link left out has none, unless it is an exit.</summary>
    public IReadOnlyDictionary<string, double> HdvExitRates { get; init; } = new Dictionary<string, double>();

    /// <summary>The greens last applied, by junction id. A junction left out ran its fixed-time greens.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<double>> PreviousGreens { get; init; } = new Dictionary<string, IReadOnlyList<double>>();

    /// <summary>The calibrated headway, or null for the scenario's.</summary>
    public double? CavHeadwaySeconds { get; init; }

    /// <summary>The calibrated headway, or null for the scenario's.</summary>
    public double? HdvHeadwaySeconds { get; init; }

    /// <summary>Whether split control is on (13). When it is off, the plan's routes apply and its greens do not.</summary>
    public bool Active { get; init; } = true;

    /// <summary>Smoothed flows of all classes, where they have been measured.</summary>
    public IReadOnlyList<MovementFlow> Flows { get; init; } = [];

    /// <summary>Expected arrivals over the whole horizon, or null for the scenario's published demand.</summary>
    public IReadOnlyList<EntryRate>? Demand { get; init; }

    /// <summary>By link id, the travel time that routing uses. A link left out takes its free-flow time.</summary>
    public IReadOnlyDictionary<string, double> TravelSeconds { get; init; } = new Dictionary<string, double>();

    /// <summary>By link id, the share of normal discharge capacity that is left. A link left out has all of it.</summary>
    public IReadOnlyDictionary<string, double> CapacityFactors { get; init; } = new Dictionary<string, double>();

    public IReadOnlyList<string> ClosedLinks { get; init; } = [];

    /// <summary>The cycle's own measurement, for a solver that sets cycles and offsets. It comes from its second cycle on.</summary>
    public Measurement? Measurement { get; init; }

    /// <summary>Smoothed counts of entering vehicles, whatever the forecast is set to. They come with <see cref="Measurement"/>.</summary>
    public IReadOnlyList<EntryRate>? MeasuredDemand { get; init; }
}

/// <param name="Destination">A CAV destination, or null for HDVs.</param>
public sealed record QueueLength(string Link, string? Destination, double Vehicles);

public sealed record TurningRate(string From, string To, double Rate);

public sealed record MovementFlow(string From, string To, double VehPerHour)
{
    /// <summary>The people in the buses and trams of that flow.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public double TransitRidersPerHour { get; init; }
}

/// <param name="Destination">A CAV destination, or null for HDVs.</param>
public sealed record EntryRate(string Link, string? Destination, double VehPerHour);
