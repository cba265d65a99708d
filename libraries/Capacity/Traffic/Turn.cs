namespace TrafficPlatform.Capacity;

/// <summary>A movement with its traffic, and with the saturation flow of chapter 19 of the Highway Capacity Manual.</summary>
internal sealed class Turn
{
    /// <summary>How many through cars take as long as one protected turn.</summary>
    private const double NearEquivalent = 1.18, FarEquivalent = 1.05;

    private const double NarrowMetres = 3, NarrowFactor = 0.96, WideMetres = 3.95, WideFactor = 1.04, CentralFactor = 0.9;

    /// <summary>
    /// What each per cent of heavy vehicles and of grade takes from the flow, on a slope down and on any other road (%).
    /// </summary>
    private const double HeavyDownhill = 0.79, GradeDownhill = 2.07, HeavyUphill = 0.78, GradeSquaredUphill = 0.31;

    /// <summary>The grades that the Manual's factor holds for, and the least that is left of the flow.</summary>
    private const double SteepestDownPercent = -4, SteepestUpPercent = 10, LeastFactor = 0.1;

    private static readonly MovementConditions Usual = new();

    public Turn(Network network, NetworkMovement movement, TurnName name, TurnVolumes volumes, Assumptions assumptions)
    {
        (Movement, Name, Conditions) = (movement, name, movement.Conditions ?? Usual);
        var onRed = volumes.AreCounted ? Conditions.OnRedVehPerHour : null;
        VehPerHour = Math.Max(0, volumes.FlowVehPerHour(movement.Index) - ((onRed ?? 0) / volumes.PeakHourFactors[movement.Index]));
        MayTurnOnRed = movement.TurnsOnRed && onRed is null;
        ExtraLostSeconds = assumptions.IsAsSimulated ? Math.Max(0, Conditions.ExtraLostSeconds ?? 0) : Conditions.ExtraLostSeconds ?? 0;
        HasSpareExitLane = network.Links[movement.To].Lanes > Lanes;

        var control = network.Control;
        var headwaySeconds = double.Lerp(control.HdvHeadwaySeconds, control.CavHeadwaySeconds, volumes.CavShares[movement.Index]);
        var stated = assumptions.IsAsSimulated || Conditions.IdealVehPerHour is null ? movement.SaturationVehPerHour : null;
        HasStatedFlow = stated is not null;
        Adjustment = (HasStatedFlow ? 1 : SiteFactor(Conditions)) * control.HdvHeadwaySeconds / headwaySeconds;
        ThroughVehPerHour = Adjustment * (stated ?? Conditions.IdealVehPerHour ?? (3600 / control.HdvHeadwaySeconds));
        Equivalent = HasStatedFlow ? 1 : Kind switch { TurnKind.Near => NearEquivalent, TurnKind.Far => FarEquivalent, _ => 1 };
    }

    public NetworkMovement Movement { get; }

    public TurnName Name { get; }

    public TurnKind Kind => Name.Kind;

    public MovementConditions Conditions { get; }

    public int Lanes => System.Numerics.BitOperations.PopCount(Movement.Lanes);

    /// <summary>The rate that is analysed. Those who were counted turning on red are not in it.</summary>
    public double VehPerHour { get; }

    /// <summary>Whether its turns on red have to be estimated.</summary>
    public bool MayTurnOnRed { get; }

    /// <inheritdoc cref="MovementConditions.ExtraLostSeconds"/>
    public double ExtraLostSeconds { get; }

    /// <summary>Whether its drivers can steer round pedestrians.</summary>
    public bool HasSpareExitLane { get; }

    /// <summary>Whether its saturation flow is given whole, so that no factor for turning or for its lanes applies.</summary>
    public bool HasStatedFlow { get; }

    /// <summary>What its site and its vehicles, CAVs included, make of any base flow.</summary>
    public double Adjustment { get; }

    /// <summary>The saturation flow of one of its lanes, if all there went straight on.</summary>
    public double ThroughVehPerHour { get; }

    /// <summary>How many through vehicles take as long as one of its own in a protected green.</summary>
    public double Equivalent { get; }

    private static double SiteFactor(MovementConditions site)
    {
        var (heavy, grade) = (site.HeavyPercent ?? 0, Math.Clamp(site.GradePercent ?? 0, SteepestDownPercent, SteepestUpPercent));
        var lostPercent = grade < 0
            ? (HeavyDownhill * heavy) + (GradeDownhill * grade)
            : (HeavyUphill * heavy) + (GradeSquaredUphill * grade * grade);
        var width = site.LaneWidthMetres switch { < NarrowMetres => NarrowFactor, > WideMetres => WideFactor, _ => 1 };
        var area = site.IsCentral is true ? CentralFactor : 1;
        return Math.Max(LeastFactor, 1 - (lostPercent / 100)) * width * area * (site.LocalFactor ?? 1);
    }
}
