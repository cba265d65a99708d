using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;

namespace TrafficPlatform.Model;

/// <summary>A place where links meet.</summary>
public sealed record Junction
{
    [Description("Unique name.")]
    public required string Id { get; init; }

    [Description("Position east (m), for maps.")]
    public double X { get; init; }

    [Description("Position north (m), for maps.")]
    public double Y { get; init; }

    [Description("Allowed turns. Default: from every incoming to every outgoing link, except U-turns.")]
    public IReadOnlyList<Movement>? Movements { get; init; }

    [Description("Its traffic signal. Leave out for an unsignalised junction.")]
    public Signal? Signal { get; init; }
}

/// <summary>A turn from one link into another. Other parts of a scenario name it <c>from&gt;to</c>.</summary>
public sealed record Movement
{
    /// <summary>What <see cref="Turn"/> can be, from left to right. A turn with a 2 is the sharper of two.</summary>
    public static IReadOnlyList<string> Turns { get; } = ["U", "L2", "L", "T", "R", "R2"];

    [Description("Incoming link.")]
    public required string From { get; init; }

    [Description("Outgoing link.")]
    public required string To { get; init; }

    [Description("What counts and reports call it: U, L2, L, T, R or R2. Default: from the map.")]
    public string? Turn { get; init; }

    [Description("Lanes of the incoming link that it may use. Default: all.")]
    public IReadOnlyList<int>? Lanes { get; init; }

    [Description("Links or movements (from>to) that it gives way to when it has no protected green. Default: at a signal, the protected movements of other links in the phases that permit it; elsewhere, none.")]
    public IReadOnlyList<string>? YieldsTo { get; init; }

    [Description("True for a turn that bypasses its junction's signal.")]
    public bool Unsignalled { get; init; }

    [Description("True if drivers may stop and then turn at red. They give way to 'yieldsTo', or else to all who join the same link.")]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool TurnsOnRed { get; init; }

    [Description("True if drivers stop before they give way. Two such turns that give way to each other go in the order of their stops.")]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool StopSign { get; init; }

    [Description("Saturation flow of HDVs in the built-in simulator (veh/h in each lane). Default: what follows from 'vehicles'.")]
    [Range(100.0, 3000.0)]
    public double? SaturationVehPerHour { get; init; }

    [Description("Its counted volume, and what else a capacity analysis asks about it.")]
    public MovementConditions? Conditions { get; init; }

    /// <summary>The usual angle of one of <see cref="Turns"/>, clockwise from straight ahead, on whichever side traffic drives.</summary>
    public static double DegreesOf(string turn) => turn switch { "L2" => -135, "L" => -90, "R" => 90, "R2" => 135, "U" => 180, _ => 0 };
}
