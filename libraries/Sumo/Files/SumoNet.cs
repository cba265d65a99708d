namespace TrafficPlatform.Sumo;

/// <summary>A SUMO network, without its crossings and walking areas.</summary>
/// <param name="Lanes">By id, those inside junctions included.</param>
/// <param name="SignalLinks">By signal id, crossings included.</param>
/// <param name="NamesOutputs">Whether the file holds something that would make SUMO write beside it.</param>
internal sealed record SumoNet(
    IReadOnlyList<SumoEdge> Edges,
    IReadOnlyDictionary<string, SumoEdge> EdgesById,
    IReadOnlyDictionary<string, SumoLane> Lanes,
    IReadOnlyDictionary<string, Point> Nodes,
    SumoPrograms Programs,
    ILookup<string, SignalLink> SignalLinks,
    bool NamesOutputs,
    NewerClasses NewerClasses)
{
    /// <summary>Null unless the file places the network on the earth in a way that is known here.</summary>
    public UtmProjection? Projection { get; init; }

    /// <summary>The nodes of each.</summary>
    public IReadOnlyList<string[]> Roundabouts { get; init; } = [];

    public bool IsLeftHand { get; init; }

    /// <summary>A head over links of several kinds, or over none, counts as one for vehicles.</summary>
    public SignalGroupKind KindOfHead(string signal, int head) =>
        SignalLinks[signal].Where(link => link.Head == head).Select(link => link.Kind).Distinct().ToList() is [var kind]
            ? kind
            : SignalGroupKind.Vehicle;
}

internal sealed class SumoEdge(int index, string id, string from, string to)
{
    public int Index => index;

    public string Id => id;

    public string From => from;

    public string To => to;

    /// <summary>Of its street, if the file gives one.</summary>
    public string? Name { get; init; }

    /// <summary>Such as <c>highway.primary</c>, if the file gives one.</summary>
    public string? Type { get; init; }

    public List<SumoLane> Lanes { get; } = [];

    public List<SumoConnection> Outgoing { get; } = [];

    public List<SumoConnection> Incoming { get; } = [];

    public double LengthMetres => Lanes[0].LengthMetres;

    /// <summary>A connection to the next edge, from the given lane if there is one.</summary>
    public SumoConnection? ConnectionTo(SumoEdge next, SumoLane? lane = null)
    {
        SumoConnection? found = null;
        foreach (var connection in Outgoing)
        {
            if (connection.To.Edge == next && (found is null || connection.From == lane))
            {
                found = connection;
            }
        }

        return found;
    }
}

/// <param name="edge">Null inside a junction.</param>
internal sealed class SumoLane(string id, SumoEdge? edge, int index, double lengthMetres, double speed, VehicleKinds allowed, string? shape)
{
    public string Id => id;

    public SumoEdge Edge => edge!;

    public bool IsInternal => edge is null;

    public int Index => index;

    public double LengthMetres => lengthMetres;

    public double SpeedMetresPerSecond => speed;

    public VehicleKinds Allowed => allowed;

    public string? Shape => shape;
}

internal sealed class SumoConnection(SumoLane from, SumoLane to)
{
    public SumoLane From => from;

    public SumoLane To => to;

    /// <summary>The lanes that cross the junction, in order.</summary>
    public List<SumoLane> Via { get; } = [];

    public required bool IsUTurn { get; init; }

    public required bool IsStraight { get; init; }

    public required string? Signal { get; init; }

    /// <summary>Its character in the signal's state.</summary>
    public required int Head { get; init; }

    public List<SumoConnection> YieldsTo { get; } = [];

    public VehicleKinds Allowed { get; set; }

    public double LengthMetres { get; set; }
}
