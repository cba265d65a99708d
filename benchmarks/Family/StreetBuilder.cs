using TrafficPlatform.Model;

namespace TrafficPlatform.Benchmarks;

/// <summary>Turns a design into a scenario, with a fixed-time plan whose greens are in proportion to the traffic.</summary>
internal sealed class StreetBuilder(StreetDesign design)
{
    private const int DemandMinutes = 30;
    private const int CycleSeconds = 90;
    private const int ChangeSeconds = 5;
    private const double OuterMetres = 300;
    private const double MainRightShare = 0.1;
    private const double SideTurnShare = 0.3;

    /// <summary>A turn that gives way takes up as much green as this many vehicles that do not.</summary>
    private const double PermissiveEquivalent = 2;

    /// <summary>Arms in the order west, south, east and north, so that the next one is a right turn.</summary>
    private static readonly (char Name, int X, int Y)[] Arms = [('w', -1, 0), ('s', 0, -1), ('e', 1, 0), ('n', 0, 1)];

    private readonly List<Link> links = [];
    private readonly List<Junction> junctions = [];
    private readonly Dictionary<Turn, double> flows = [];
    private readonly List<DemandFlow> demand = [];

    private enum Side
    {
        Right = 1,
        Ahead = 2,
        Left = 3,
    }

    public Scenario Build()
    {
        var signals = Enumerable.Range(0, design.Signals.Length).ToArray();
        foreach (var (signal, arm) in signals.SelectMany(signal => ArmsOf(signal).Select(arm => (signal, arm))))
        {
            AddRoads(signal, arm);
            if (Neighbour(signal, arm) is null)
            {
                Send(InLink(signal, arm), signal, arm, IsMain(arm) ? 1 : design.SideShare);
            }
        }

        junctions.AddRange(signals.Select(JunctionOf));
        var perSecond = design.Load / signals.Max(Saturation);
        return new Scenario
        {
            Name = $"street-{design.Number}",
            Description = design.Description,
            DurationSeconds = 60 * DemandMinutes,
            Links = links,
            Junctions = junctions,
            Demand = [.. demand.Select(flow => flow with { VehPerHour = 3600 * perSecond * flow.VehPerHour })],
            CavShare = design.CavShare,
        };
    }

    private static bool IsMain(int arm) => Arms[arm].Y == 0;

    private static int Opposite(int arm) => (arm + (int)Side.Ahead) % Arms.Length;

    private static string InLink(int signal, int arm) => $"{signal}{Arms[arm].Name}-in";

    private IEnumerable<int> ArmsOf(int signal) =>
        Enumerable.Range(0, Arms.Length).Where(arm => Arms[arm].Y >= 0 || design.Signals[signal].HasSouthArm);

    private int? Neighbour(int signal, int arm) =>
        IsMain(arm) && signal + Arms[arm].X is >= 0 and var other && other < design.Signals.Length ? other : null;

    private bool HasBay(int signal, int arm) =>
        IsMain(arm) && design.Signals[signal].LeftTurns != LeftTurns.SharedLane && TurnsFrom(signal, arm).Any(turn => turn.IsLeft);

    private int ThroughLanes(int signal, int arm) => IsMain(arm) ? design.MainLanes : design.Signals[signal].SideLanes;

    private string StopLink(int signal, int arm) => HasBay(signal, arm) ? $"{signal}{Arms[arm].Name}-bay" : InLink(signal, arm);

    private string OutLink(int signal, int arm) =>
        Neighbour(signal, arm) is { } other ? InLink(other, Opposite(arm)) : $"{signal}{Arms[arm].Name}-out";

    private Point Place(int signal, int arm = 0, double metres = 0) =>
        new(design.Signals.Take(signal + 1).Sum(each => each.BlockMetres) + (Arms[arm].X * metres), Arms[arm].Y * metres);

    private IEnumerable<Turn> TurnsFrom(int signal, int arm) =>
        Enum.GetValues<Side>().Select(side => new Turn(signal, arm, side)).Where(turn => ArmsOf(signal).Contains(turn.Exit));

    private void AddRoads(int signal, int arm)
    {
        var (other, id, lanes) = (Neighbour(signal, arm), $"j{signal}", ThroughLanes(signal, arm));
        var metres = other is { } next ? design.Signals[Math.Max(signal, next)].BlockMetres : OuterMetres;
        void Add(string link, string? from, string? to, double startMetres, double endMetres, int width) => links.Add(new Link
        {
            Id = link,
            From = from,
            To = to,
            LengthMetres = Math.Abs(startMetres - endMetres),
            Lanes = width,
            SpeedKmh = design.SpeedKmh,
            Shape = [Place(signal, arm, startMetres), Place(signal, arm, endMetres)],
        });

        var (bayMetres, fork) = HasBay(signal, arm) ? (design.Signals[signal].BayMetres, $"{id}{Arms[arm].Name}") : (0, id);
        Add(InLink(signal, arm), other is null ? null : $"j{other}", fork, metres, bayMetres, lanes);
        if (HasBay(signal, arm))
        {
            Add(StopLink(signal, arm), fork, id, bayMetres, 0, lanes + 1);
            junctions.Add(new Junction { Id = fork, X = Place(signal, arm, bayMetres).X });
        }

        if (other is null)
        {
            Add(OutLink(signal, arm), id, null, 0, metres, lanes);
        }
    }

    /// <summary>Follows an entry's traffic to every exit, in units of the main road's flow.</summary>
    private void Send(string origin, int signal, int arm, double flow)
    {
        var left = design.Signals[signal].LeftShare;
        double Weight(Turn turn) => (IsMain(arm), turn.Side) switch
        {
            (true, Side.Left) => left,
            (true, Side.Right) => MainRightShare,
            (true, _) => 1 - left - MainRightShare,
            (false, Side.Ahead) => 1 - (2 * SideTurnShare),
            _ => SideTurnShare,
        };

        foreach (var turn in TurnsFrom(signal, arm))
        {
            var part = flow * Weight(turn) / TurnsFrom(signal, arm).Sum(Weight);
            flows[turn] = flows.GetValueOrDefault(turn) + part;
            if (Neighbour(signal, turn.Exit) is { } next)
            {
                Send(origin, next, Opposite(turn.Exit), part);
            }
            else
            {
                var trips = new DemandFlow { Class = VehicleClass.Hdv, Origin = origin, ToMin = DemandMinutes, VehPerHour = part };
                demand.Add(trips with { Destination = OutLink(signal, turn.Exit) });
            }
        }
    }

    private bool IsProtectedLeft(Turn turn) =>
        turn.IsLeft && HasBay(turn.Signal, turn.Arm) && design.Signals[turn.Signal].LeftTurns == LeftTurns.ProtectedBay;

    private bool GivesWay(Turn turn) => turn.IsLeft && !IsProtectedLeft(turn) && ArmsOf(turn.Signal).Contains(Opposite(turn.Arm));

    /// <summary>The main road, its protected left turns if it has any, and the side streets.</summary>
    private Turn[][] Stages(int signal) =>
    [
        .. ArmsOf(signal).SelectMany(arm => TurnsFrom(signal, arm))
            .GroupBy(turn => !IsMain(turn.Arm) ? 2 : IsProtectedLeft(turn) ? 1 : 0).OrderBy(stage => stage.Key)
            .Select(stage => stage.ToArray()),
    ];

    /// <summary>The flow in a stage's busiest lane.</summary>
    private double CriticalFlow(Turn[] stage) => stage
        .GroupBy(turn => (turn.Arm, InBay: turn.IsLeft && HasBay(turn.Signal, turn.Arm)))
        .Max(group => group.Sum(turn => flows[turn] * (GivesWay(turn) ? PermissiveEquivalent : 1))
            / (group.Key.InBay ? 1 : ThroughLanes(stage[0].Signal, group.Key.Arm)));

    /// <summary>The degree of saturation if one vehicle a second entered each end of the main road.</summary>
    private double Saturation(int signal)
    {
        var (stages, usual) = (Stages(signal), new ControlSettings());
        var headway = double.Lerp(usual.HdvHeadwaySeconds, usual.CavHeadwaySeconds, design.CavShare);
        return stages.Sum(CriticalFlow) * headway * CycleSeconds / (CycleSeconds - (stages.Length * ChangeSeconds));
    }

    private Junction JunctionOf(int signal)
    {
        var stages = Stages(signal);
        var spareSeconds = CycleSeconds - (stages.Length * (ChangeSeconds + ControlSettings.DefaultMinGreenSeconds));
        int[] extras = [.. stages.Select(stage => (int)(spareSeconds * CriticalFlow(stage) / stages.Sum(CriticalFlow)))];
        extras[0] += spareSeconds - extras.Sum();
        string Name(Turn turn) => $"{StopLink(signal, turn.Arm)}>{OutLink(signal, turn.Exit)}";
        Phase PhaseOf(Turn[] stage, int extraSeconds) => new()
        {
            Serves = [.. stage.Where(turn => !GivesWay(turn)).Select(Name)],
            Permits = [.. stage.Where(GivesWay).Select(Name)],
            GreenSeconds = ControlSettings.DefaultMinGreenSeconds + extraSeconds,
        };

        return new Junction
        {
            Id = $"j{signal}",
            X = Place(signal).X,
            Movements = [.. stages.SelectMany(stage => stage).Select(MovementOf)],
            Signal = new Signal { CycleSeconds = CycleSeconds, Phases = [.. stages.Zip(extras, PhaseOf)] },
        };
    }

    private Movement MovementOf(Turn turn)
    {
        var lanes = ThroughLanes(turn.Signal, turn.Arm);
        return new Movement
        {
            From = StopLink(turn.Signal, turn.Arm),
            To = OutLink(turn.Signal, turn.Exit),
            Lanes = turn.Side switch
            {
                Side.Right => [0],
                Side.Left => [HasBay(turn.Signal, turn.Arm) ? lanes : lanes - 1],
                _ => [.. Enumerable.Range(0, lanes)],
            },
        };
    }

    private sealed record Turn(int Signal, int Arm, Side Side)
    {
        public int Exit => (Arm + (int)Side) % Arms.Length;

        public bool IsLeft => Side == Side.Left;
    }
}
