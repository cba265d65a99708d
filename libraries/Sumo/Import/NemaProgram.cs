using System.Globalization;

namespace TrafficPlatform.Sumo;

/// <summary>The rings and the times of a NEMA program, as phases that serve no movement yet and their plan.</summary>
internal sealed class NemaProgram
{
    /// <summary>SUMO puts the first two places of a ring before its barrier, and the other two after it.</summary>
    private const int PlacesOnASide = 2;

    private const int HighestNumber = 999, LongestClearanceSeconds = 120;
    private const double RoundingSeconds = 1e-6;

    /// <summary>SUMO's default.</summary>
    private const string UsualMinRecall = "1,2,3,4,5,6,7,8";

    private readonly SumoProgram program;
    private readonly double beginSeconds;
    private readonly (int Number, int Ring, int Barrier)[] places;

    public NemaProgram(SumoProgram program, double beginSeconds)
    {
        (this.program, this.beginSeconds) = (program, beginSeconds);
        IEnumerable<(int Number, int Ring, int Barrier)> Ring(int ring) =>
            Numbers($"ring{ring}").Select((number, place) => (Number: number, ring, 1 + (place / PlacesOnASide)))
                .Where(place => place.Number != 0);

        // A ring that has no phase of its own on one side repeats the other's.
        places = [.. Ring(1).Concat(Ring(2)).DistinctBy(place => (place.Number, place.Barrier)).OrderBy(place => place.Barrier)];
        Doubt = places.Length == 0 || places.Any(place => place.Barrier > 2) || places.CountBy(place => place.Number).Any(n => n.Value > 1)
                || !places.All(place => place.Number is > 0 and <= HighestNumber && program.States.Any(state => Is(state, place.Number)))
                || Coordinated.Length is not (1 or 2) || Coordinated.Except(places.Select(place => place.Number)).Any()
            ? "its rings and barriers are not understood"
            : !places.All(place => IsTimed(StateOf(place.Number))) ? "one of its phases lacks a usable minDur, maxDur, yellow or red"
            : null;
        Phases = Doubt is null ? [.. places.Select(Describe)] : [];
        var seconds = Phases.GroupBy(phase => phase.Barrier).Sum(SideSeconds);
        Doubt ??= seconds > StagePlan.LongestCycleSeconds ? "its cycle is longer than an hour"
            : IsCoordinated && !(Math.Abs(seconds - (StatedCycleSeconds ?? 0)) < RoundingSeconds) ? "its splits do not fill its cycle"
            : null;
    }

    /// <summary>Why it cannot be read, as a clause. Null if it can.</summary>
    public string? Doubt { get; }

    /// <summary>In running order within each ring, with one side of the barriers before the other.</summary>
    public IReadOnlyList<SignalPhase> Phases { get; }

    private int[] Coordinated => [.. Numbers(Has("coordinatePhases") ? "coordinatePhases" : "barrier2Phases").Distinct()];

    private bool IsCoordinated => Text("coordinate-mode").ToLowerInvariant() is "true" or "1" or "yes" or "on" or "x" or "t";

    private double? StatedCycleSeconds => SumoXml.ParseNumber(Text("total-cycle-length", Text("cycle-length", Text("cycleTime", "60"))));

    public ProgramState StateOf(int number) => program.States.First(state => Is(state, number));

    /// <summary>Each split is a maximum green with its clearance. The last phase of the shorter ring waits at the barrier.</summary>
    public SignalPlan Plan()
    {
        var sides = Phases.GroupBy(phase => phase.Barrier).ToDictionary(side => side.Key, SideSeconds);
        Split SplitOf(SignalPhase phase)
        {
            var ring = Phases.Where(other => (other.Ring, other.Barrier) == (phase.Ring, phase.Barrier)).ToList();
            var spare = ring[^1] == phase ? Exact(sides[phase.Barrier] - ring.Sum(SplitSeconds)) : 0;
            var most = spare > 0 ? MaxGreenSeconds(phase) : (double?)null;
            return new Split { Phase = phase.Number, Seconds = Exact(SplitSeconds(phase) + spare), MaxGreenSeconds = most };
        }

        var plan = new SignalPlan
        {
            Type = ControlType.Actuated,
            CycleSeconds = Exact(sides.Values.Sum()),
            Splits = [.. Phases.Select(SplitOf)],
        };
        return !IsCoordinated ? plan : (plan with
        {
            Type = ControlType.Coordinated,
            ReferencePhases = Coordinated,

            // SUMO's manual has a Type 170 count from the yellow, but SUMO 1.15 runs it from the end of the all-red.
            ReferencedTo =
                Text("controllerType").Contains("170", StringComparison.Ordinal) ? OffsetReference.Red : OffsetReference.FirstGreen,
        }).Shifted((program.OffsetSeconds ?? beginSeconds) - beginSeconds);
    }

    private static double Exact(double seconds) => Math.Round(seconds, 3);

    private static bool Is(ProgramState state, int number) => SumoXml.ParseNumber(state.Name) == number;

    private static bool IsTimed(ProgramState state) => state is
    {
        MinSeconds: >= 0,
        MaxSeconds: >= 1,
        YellowSeconds: >= 0 and <= LongestClearanceSeconds,
        RedSeconds: >= 0 and <= LongestClearanceSeconds,
        PassageSeconds: null or (>= 0 and <= StagePlan.LongestCycleSeconds),
    };

    private SignalPhase Describe((int Number, int Ring, int Barrier) place)
    {
        var state = StateOf(place.Number);
        return new SignalPhase
        {
            Number = place.Number,
            Ring = place.Ring,
            Barrier = place.Barrier,
            MinGreenSeconds = state.MinSeconds,
            YellowSeconds = state.YellowSeconds!.Value,
            AllRedSeconds = state.RedSeconds!.Value,
            PassageSeconds = state.PassageSeconds,
            Recall = Numbers("maxRecall").Contains(place.Number) ? Recall.Maximum
                : Numbers("minRecall", UsualMinRecall).Contains(place.Number) ? Recall.Minimum
                : Recall.None,
            DualEntry = Coordinated.Concat(Numbers("barrierPhases")).Contains(place.Number),
            StaysGappedOut = true,
        };
    }

    private double MaxGreenSeconds(SignalPhase phase) => Math.Max(phase.NeededGreenSeconds, StateOf(phase.Number).MaxSeconds!.Value);

    private double SplitSeconds(SignalPhase phase) => MaxGreenSeconds(phase) + phase.ClearanceSeconds;

    private double SideSeconds(IEnumerable<SignalPhase> side) => side.GroupBy(phase => phase.Ring).Max(ring => ring.Sum(SplitSeconds));

    private bool Has(string key) => program.Parameters.ContainsKey(key);

    private string Text(string key, string otherwise = "") => program.Parameters.GetValueOrDefault(key, otherwise);

    /// <summary>Whatever is no number becomes -1, which no phase has.</summary>
    private IEnumerable<int> Numbers(string key, string otherwise = "") =>
        Text(key, otherwise).Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            .Select(word => int.TryParse(word, CultureInfo.InvariantCulture, out var number) ? number : -1);
}
