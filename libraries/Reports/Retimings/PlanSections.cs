using TrafficPlatform.Experiments;
using TrafficPlatform.Model;
using static System.FormattableString;

namespace TrafficPlatform.Reports;

/// <summary>The parts of a retiming's report that describe the plan itself.</summary>
internal sealed class PlanSections(RetimeResult result, Network network, PeriodStreets[] periods)
{
    /// <summary>Of each period, where no corridor is named.</summary>
    private const int MostChains = 4;

    private readonly Compass compass = new(network);
    private readonly TimingSheet[] shipped = TimingSheet.Of(network);

    /// <summary>By period and signal.</summary>
    private readonly TimingSheet[][] planned = [.. periods.Select(period => period.Sheets)];

    public Section Overview() => new("signals", "Signals and groups",
    [
        new Paragraph(
            "The signals of a group share a cycle, or run half of it, so their offsets hold against each other. "
            + "An offset is a time from the start of the scenario, modulo the cycle. Each sheet says which moment of its signal that is."
            + (result.Periods.Count > 1 ? " A signal moves to each period's timing over a few cycles." : "")),
        .. result.Periods.GroupBy(period => string.Join(' ', period.Groups)).Select(MapOf),
        .. result.Periods.Zip(planned, GroupsOf),
        new Table(
            "Signals that keep their shipped timing",
            ["Signal", "Why"],
            [
                .. network.Signals.Where(signal => result.Kept.ContainsKey(signal.Id))
                    .Select(signal => new object?[] { compass.NameOf(signal), $"Because {result.Kept[signal.Id]}." }),
            ]),
    ]);

    public Section Diagrams()
    {
        Block[] diagrams = [.. periods.SelectMany(DiagramsOf)];
        var note = diagrams is []
            ? "No traffic runs between signals that share a cycle, so there is no diagram. Name a corridor to get one."
            : "Each bar is the signal of the through movement. On a two-way road, a direction has the bar that it meets first. A line "
                + "is a vehicle that leaves as its green starts, at cruise speed, and traffic in a shaded band arrives on "
                + "green. The through band is the part of a cycle that passes every signal without a stop. An actuated "
                + "signal is drawn with its splits in full, and its main street often starts earlier.";
        return new Section("diagrams", "Time-space diagrams", [new Paragraph(note), .. diagrams]);
    }

    public Section Sheets() => new("sheets", "Timing sheets", [.. network.Signals.Select(SheetOf)]);

    private string Minutes(RetimePeriod period) => Array.Find(periods, each => ReferenceEquals(each.Period, period))!.Times;

    private string During(RetimePeriod period) => result.Periods.Count > 1 ? $", {Minutes(period)}" : "";

    private SignalMap MapOf(IGrouping<string, RetimePeriod> alike) => new(
        "Where the signals are, by the numbers of their sheets. North is up"
            + (alike.Count() < result.Periods.Count ? $". Groups of {string.Join(" and ", alike.Select(Minutes))}" : ""),
        [.. network.Links.Select(compass.Geometry.RoadOf)],
        [.. network.Signals.Select(compass.PlaceOf)],
        alike.First().Groups);

    private Table GroupsOf(RetimePeriod period, TimingSheet[] sheets) => new(
        $"Groups, cycles and offsets (s){During(period)}",
        ["Sheet", "Signal", "Group", "Cycle", "Offset", "Shipped cycle", "Shipped offset"],
        [
            .. from signal in network.Signals
               let now = sheets[signal.Index]
               let before = shipped[signal.Index]
               orderby period.Groups[signal.Index] == 0, period.Groups[signal.Index]
               select new object?[]
               {
                   signal.Index + 1, compass.NameOf(signal), GroupOf(period, signal), TimingSheet.Cell(now.CycleSeconds),
                   TimingSheet.Cell(now.OffsetSeconds), TimingSheet.Cell(before.CycleSeconds), TimingSheet.Cell(before.OffsetSeconds),
               },
        ]);

    private static string GroupOf(RetimePeriod period, NetworkSignal signal)
    {
        var (group, cycle) = (period.Groups[signal.Index], period.Timings[signal.Index].CycleSeconds);
        var isHalf = period.Timings.Where((_, other) => period.Groups[other] == group).Any(timing => timing.CycleSeconds == 2 * cycle);
        return group == 0 ? "alone" : Invariant($"{group}{(isHalf ? " (half)" : "")}");
    }

    private IEnumerable<Block> DiagramsOf(PeriodStreets streets)
    {
        var (period, shippedPeriod) =
            (streets.Period, streets.Period with { Timings = [.. streets.Before.Signals.Select(each => each.Timing)] });
        var (corridors, shippedCorridors) =
            (new CorridorFinder(streets.After, compass, period), new CorridorFinder(streets.Before, compass, period));
        Block[] Diagrams(Corridor corridor)
        {
            var (from, to) = (corridor.Signals[0], corridor.Signals[^1]);
            var sheets = string.Join(", ", corridor.Signals.Select(signal => signal.Index + 1));
            var title = $"From {compass.NameOf(from)} to {compass.NameOf(to)}, sheets {sheets}{During(period)}";
            var usesFeet = network.Scenario.Analysis?.UsesFeet ?? false;
            Block Diagram(string plan, Corridor own, RetimePeriod timed) =>
                TimeSpaceDiagram.Of($"{plan}. {title}", own, timed, compass) with { UsesFeet = usesFeet };
            var before = Diagram("Shipped", shippedCorridors.Along([.. corridor.Signals.Select(signal => signal.Id)])!, shippedPeriod);
            return result.Improved ? [before, Diagram("New", corridor, period)] : [before];
        }

        return result.Options.Corridors is { Count: > 0 } named
            ? named.SelectMany(ids => corridors.Along(ids) is { } corridor
                ? Diagrams(corridor)
                : [new Paragraph($"There is no diagram of {string.Join(", ", ids)}, because no road joins two of its neighbours.")])
            : corridors.Busiest().Take(MostChains).SelectMany(Diagrams);
    }

    private Together SheetOf(NetworkSignal signal)
    {
        var kept = result.Kept.GetValueOrDefault(signal.Id);
        var plans = result.Periods.Zip(planned, (period, sheets) => ($"New{During(period)}", sheets[signal.Index]))
            .Where(_ => result.Improved && kept is null);
        var hasTimetable = network.Scenario.Junctions[signal.Junction].Signal is { Timetable.Count: > 0 };
        string?[] notes =
        [
            PlanWarnings.LacksController(network.Scenario, signal) ? PlanWarnings.DoNotKeyIn : null,
            kept is null ? null : $"It keeps its shipped timing, because {kept}.",
            hasTimetable ? "It was shipped with a timetable. The shipped timing here is the one that it starts with." : null,
        ];
        return new SignalSheet([("Shipped", shipped[signal.Index]), .. plans], compass).ToBlock(notes.OfType<string>());
    }
}
