using TrafficPlatform.Model;
using static System.FormattableString;

namespace TrafficPlatform.Experiments;

/// <summary>The parts of a retiming's report that describe the plan itself.</summary>
internal sealed class PlanSections(RetimeResult result, Network network)
{
    /// <summary>Of each period, where no corridor is named.</summary>
    private const int MostChains = 4;

    private readonly Compass compass = new(network);

    public Section Overview() => new("signals", "Signals and groups",
    [
        new Paragraph(
            "The signals of a group share a cycle, or run half of it, so their offsets hold against each other. "
            + (HasRings
                ? "A ring controller's own offset refers to its coordinated phases, so this report gives none. It gives when its first "
                    + "stage starts, and each sheet when every phase does, from the start of the scenario and modulo the cycle."
                : "An offset is the time from the start of the scenario, modulo the cycle, at which phase 1 turns green.")
            + (result.Periods.Count > 1 ? " A signal moves to each period's timing over a few cycles." : "")),
        .. result.Periods.GroupBy(period => string.Join(' ', period.Groups)).Select(MapOf),
        .. result.Periods.Select(GroupsOf),
        new Table(
            "Signals that keep their shipped timing",
            ["Signal", "Why"],
            [.. result.Kept.Select(kept => new object?[] { kept.Key, $"Because {kept.Value}." })]),
    ]);

    public Section Diagrams()
    {
        Block[] diagrams = [.. result.Periods.SelectMany(DiagramsOf)];
        var note = diagrams is []
            ? "No traffic runs between signals that share a cycle, so there is no diagram. Name a corridor to get one."
            : "Each bar is the signal of the through movement. On a two-way road, a direction has the bar that it meets first. A line "
                + "is a vehicle that leaves as its green starts, at the measured cruise speed, and traffic in a shaded band arrives on "
                + "green. The through band is the part of a cycle that passes every signal without a stop.";
        return new Section("diagrams", "Time-space diagrams", [new Paragraph(note), .. diagrams]);
    }

    public Section Sheets() => new("sheets", "Timing sheets", [.. network.Signals.Select(SheetOf)]);

    private bool HasRings => network.Signals.Any(signal => signal.RingPhases.Count > 0);

    private static string Minutes(RetimePeriod period) =>
        Invariant($"{period.FromSeconds / 60.0:0.#} to {period.ToSeconds / 60.0:0.#} min");

    private string During(RetimePeriod period) => result.Periods.Count > 1 ? $", {Minutes(period)}" : "";

    private SignalMap MapOf(IGrouping<string, RetimePeriod> alike) => new(
        "Where the signals are, by the numbers of their sheets. North is up"
            + (alike.Count() < result.Periods.Count ? $". Groups of {string.Join(" and ", alike.Select(Minutes))}" : ""),
        [.. network.Links.Select(compass.RoadOf)],
        [.. network.Signals.Select(compass.PlaceOf)],
        alike.First().Groups);

    private Table GroupsOf(RetimePeriod period) => new(
        $"Groups, cycles and offsets (s){During(period)}",
        ["Sheet", "Signal", "Group", "Cycle", HasRings ? "Start" : "Offset", "Shipped cycle", $"Shipped {(HasRings ? "start" : "offset")}"],
        [
            .. from signal in network.Signals
               let timing = period.Timings[signal.Index]
               orderby period.Groups[signal.Index] == 0, period.Groups[signal.Index]
               select new object?[]
               {
                   signal.Index + 1, signal.Id, GroupOf(period, signal), timing.CycleSeconds, timing.OffsetSeconds, signal.CycleSeconds,
                   signal.Timing.OffsetSeconds,
               },
        ]);

    private static string GroupOf(RetimePeriod period, NetworkSignal signal)
    {
        var (group, cycle) = (period.Groups[signal.Index], period.Timings[signal.Index].CycleSeconds);
        var isHalf = period.Timings.Where((_, other) => period.Groups[other] == group).Any(timing => timing.CycleSeconds == 2 * cycle);
        return group == 0 ? "alone" : Invariant($"{group}{(isHalf ? " (half)" : "")}");
    }

    private IEnumerable<Block> DiagramsOf(RetimePeriod period)
    {
        var corridors = new CorridorFinder(network, compass, period);
        Block Diagram(Corridor corridor)
        {
            var (from, to) = (corridor.Signals[0], corridor.Signals[^1]);
            var sheets = string.Join(", ", corridor.Signals.Select(signal => signal.Index + 1));
            return TimeSpaceDiagram.Of($"From {from.Id} to {to.Id} (sheets {sheets}){During(period)}", corridor, period, compass);
        }

        return result.Options.Corridors is { Count: > 0 } named
            ? named.Select(ids => corridors.Along(ids) is { } corridor
                ? Diagram(corridor)
                : new Paragraph($"There is no diagram of {string.Join(", ", ids)}, because no road joins two of its neighbours."))
            : corridors.Busiest().Take(MostChains).Select(Diagram);
    }

    private Together SheetOf(NetworkSignal signal)
    {
        var kept = result.Kept.GetValueOrDefault(signal.Id);
        var planned = result.Periods.Where(_ => result.Improved && kept is null)
            .Select(period => (Name: $"New{During(period)}", Timing: period.Timings[signal.Index]));
        (string Name, SignalTiming Timing)[] timings = [("Shipped", signal.Timing), .. planned];
        var hasTimetable = network.Scenario.Junctions[signal.Junction].Signal is { Timetable.Count: > 0 };
        var (phases, hasRings) = (SheetPhase.Of(signal, signal.Timing), signal.RingPhases.Count > 0);
        var streets = Link.NameOfMeeting(signal.Movements.Select(movement => network.Links[network.Movements[movement].From]));
        Table Times(string title, string column, Func<SheetPhase, SignalTiming, int> seconds) => new(
            title,
            ["Plan", "Cycle", hasRings ? "Start" : "Offset", .. phases.Select(phase => Invariant($"{column} {phase.Number}"))],
            [
                .. timings.Select(object?[] (row) =>
                [
                    row.Name, row.Timing.CycleSeconds, row.Timing.OffsetSeconds,
                    .. SheetPhase.Of(signal, row.Timing).Select(phase => seconds(phase, row.Timing)),
                ]),
            ]);
        Block[] times = !hasRings ? [Times("Timings (s)", "Green", (phase, _) => phase.GreenSeconds)] :
        [
            Times("Splits, which include the yellow and the all-red (s)", "Phase", (phase, _) => phase.SplitSeconds),
            Times("When each green starts on the system clock (s)", "Phase", (phase, timing) => phase.ClockSeconds(timing)),
        ];
        return new Together(
        [
            new Heading(Invariant($"Sheet {signal.Index + 1}: signal {signal.Id}{(streets is null ? "" : $", {streets}")}")),
            new Paragraph(kept is null ? "" : $"It keeps its shipped timing, because {kept}."),
            new Paragraph(hasTimetable ? "It was shipped with a timetable. The shipped timing here is the one that it starts with." : ""),
            new PhaseBars(signal, timings),
            .. times,
            new Table(
                $"Phases (s). A turn with {Compass.GivesWay} gives way",
                ["Phase", "Serves", "Minimum green", "Yellow", "All-red"],
                [
                    .. phases.Select(phase => new object?[]
                    {
                        Invariant($"{phase.Number} {phase.Name}"),
                        string.Join('\n', compass.Served(signal, phase.ProtectedIn, phase.PermittedIn).DefaultIfEmpty("No vehicles")),
                        phase.MinGreenSeconds, phase.YellowSeconds, phase.AllRedSeconds,
                    }),
                ]),
        ]);
    }
}
