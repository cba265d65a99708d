using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Capacity.Tests;

/// <summary>One junction of four arms, built turn by turn. A turn is named as on a count sheet, such as NBL.</summary>
internal sealed class Crossroads
{
    /// <summary>Clockwise.</summary>
    private static readonly string[] Bounds = ["NB", "EB", "SB", "WB"];

    private readonly OrderedDictionary<string, Movement> turns = [];
    private readonly List<SignalPhase> phases = [];
    private readonly List<Split> splits = [];

    public double SpeedKmh { get; init; } = 56;

    public static MovementConditions Volume(double vehPerHour) => new() { VehPerHour = vehPerHour, IdealVehPerHour = 1800 };

    public static string Opposite(string bound) => Turned(bound, 2);

    /// <param name="lanes">From 0 at the kerb.</param>
    /// <param name="yieldsTo">Turns that are not there are passed over.</param>
    public Crossroads Turn(
        string name, int[] lanes, MovementConditions conditions, string yieldsTo = "", Func<Movement, Movement> edit = null)
    {
        var ends = IdOf(name).Split('>');
        var movement = new Movement
        {
            From = ends[0],
            To = ends[1],
            Turn = name[2..],
            Lanes = lanes,
            Conditions = conditions,
            YieldsTo = Ids(yieldsTo),
        };
        turns[name] = edit?.Invoke(movement) ?? movement;
        return this;
    }

    /// <summary>Phases 1 to 4 are in the first ring, and 1, 2, 5 and 6 before the barrier. They run in the order of these calls.</summary>
    public Crossroads Phase(
        int number, double split, double clearance, string serves, string permits = "", Func<SignalPhase, SignalPhase> edit = null)
    {
        var phase = new SignalPhase
        {
            Number = number,
            Ring = number <= 4 ? 1 : 2,
            Barrier = (number - 1) % 4 < 2 ? 1 : 2,
            YellowSeconds = 3,
            AllRedSeconds = Math.Round(clearance - 3, 1),
            Serves = Ids(serves),
            Permits = Ids(permits),
        };
        phases.Add(edit?.Invoke(phase) ?? phase);
        splits.Add(new Split { Phase = number, Seconds = split });
        return this;
    }

    public Scenario Scenario(ControlType type = ControlType.Pretimed)
    {
        string[] Known(IEnumerable<string> ids) => [.. ids.Intersect(turns.Keys.Select(IdOf))];
        var design = new SignalDesign
        {
            Phases = [.. phases.Select(phase => phase with { Serves = Known(phase.Serves), Permits = Known(phase.Permits) })],
        };
        var plan = new SignalPlan
        {
            Type = type,
            CycleSeconds = 1,
            Splits = splits,
            ReferencePhases = [.. phases.Select(phase => phase.Number).Where(number => number is 2 or 6)],
        };
        var junction = new Junction
        {
            Id = "1",
            Movements = [.. turns.Values.Select(turn => turn with { YieldsTo = Known(turn.YieldsTo) })],
            Signal = phases is [] ? null : Signal.Of(design, [plan with { CycleSeconds = plan.SequenceSeconds(design) }]),
        };
        return ScenarioValidator.Ensure(new Scenario
        {
            Version = Model.Scenario.DesignVersion,
            Name = "crossroads",
            Junctions = [junction],
            Links = [.. Bounds.SelectMany(Arms)],
            Control = new ControlSettings { HdvHeadwaySeconds = 2, CavHeadwaySeconds = 1.2, MinGreenSeconds = 5 },
        });
    }

    public JunctionCapacity Analyse(ControlType type = ControlType.Pretimed) =>
        CapacityAnalyser.AtPeak(new Network(Scenario(type))).Analyse().Junctions.Single();

    private static string Turned(string bound, int quarters) => Bounds[(Array.IndexOf(Bounds, bound) + quarters) % 4];

    private static string IdOf(string turn) => $"{turn[..2]}>{Turned(turn[..2], "TRUL".IndexOf(turn[2]))}-out";

    private static string[] Ids(string turns) => [.. turns.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(IdOf)];

    private IEnumerable<Link> Arms(string bound)
    {
        var (sine, cosine) = Math.SinCos(Array.IndexOf(Bounds, bound) * Math.PI / 2);
        var (ahead, middle) = (new Point(Math.Round(300 * sine), Math.Round(300 * cosine)), new Point(0, 0));
        var road = new Link { Id = bound, Heading = bound, LengthMetres = 300, SpeedKmh = SpeedKmh };
        if (turns.Values.Where(turn => turn.From == bound).SelectMany(turn => turn.Lanes).ToList() is [_, ..] lanes)
        {
            yield return road with { To = "1", Lanes = lanes.Max() + 1, Shape = [new(-ahead.X, -ahead.Y), middle] };
        }

        if (turns.Values.Any(turn => turn.To == $"{bound}-out"))
        {
            yield return road with { Id = $"{bound}-out", From = "1", Lanes = 2, Shape = [middle, ahead] };
        }
    }
}
