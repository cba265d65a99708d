using System.Text;
using TrafficPlatform.Model;
using TrafficPlatform.Scenarios;
using static System.FormattableString;

namespace TrafficPlatform.Reports;

/// <summary>Turns a capacity analysis into files, and into the tables that its page and the dashboard share.</summary>
internal static class CapacityReport
{
    public const string LaneGroupsName = "lane-groups.csv", JunctionsName = "junctions.csv", WorkbookName = "capacity.xlsx";

    private const string MethodId = "capacity-method";

    /// <summary>What writes each file, by its name.</summary>
    public static IReadOnlyDictionary<string, Func<CapacityAnalysis, byte[]>> Files { get; } =
        new Dictionary<string, Func<CapacityAnalysis, byte[]>>
        {
            [LaneGroupsName] = analysis => Encoding.UTF8.GetBytes(CapacityTables.LaneGroups(analysis)),
            [JunctionsName] = analysis => Encoding.UTF8.GetBytes(CapacityTables.Junctions(analysis)),
            [WorkbookName] = CapacityTables.ToWorkbook,
            [HtmlPage.FileName] = analysis => Encoding.UTF8.GetBytes(Page(analysis)),
        };

    public static bool IsPage(string html) => html.Contains($"<section id=\"{MethodId}\">", StringComparison.Ordinal);

    /// <summary>Such as "High Street / Mill Lane (3)", or its id alone.</summary>
    public static string NameOf(JunctionCapacity junction) =>
        junction.Name is { } name ? $"{name} ({junction.Junction})" : junction.Junction;

    /// <summary>A cell with two decimals, as ratios are printed.</summary>
    public static decimal Ratio(double ratio) => decimal.Round((decimal)ratio, 2, MidpointRounding.AwayFromZero) + 0.00m;

    public static string Summary(CapacityAnalysis analysis)
    {
        var groups = analysis.Junctions.SelectMany(junction => junction.LaneGroups).ToList();
        var levels = analysis.Junctions.Select(junction => junction.LevelOfService).OfType<string>().CountBy(level => level)
            .OrderBy(level => level.Key, StringComparer.Ordinal).Select(level => Invariant($"{level.Value:N0} at {level.Key}")).ToList();
        return groups is [] ? "No traffic has to stop or give way anywhere, so there is nothing to analyse."
            : (levels is [] ? "" : $"Junctions by level of service: {string.Join(", ", levels)}. ")
                + Invariant($"Lane groups over capacity: {groups.Count(group => group.VolumeToCapacity > 1):N0} of {groups.Count:N0}. ")
                + Invariant($"Queues beyond their storage: {groups.Count(group => group.ExceedsStorage):N0}.");
    }

    public static Table LaneGroups(CapacityAnalysis analysis, JunctionCapacity junction)
    {
        static int? Whole(double? number) => number is { } known ? (int)Math.Round(known) : null;
        var unit = CapacityTables.LengthUnit(analysis);
        return new Table(
            "Lane groups. Flows are in veh/h, and a queue is that of one lane",
            [
                "Group", "Lanes", "Flow", "Saturation flow", "Green (s)", "On green (%)", "Capacity", "v/c", "Delay (s)", "Level",
                "95 % queue (veh)", $"95 % queue ({unit})", $"Storage ({unit})", "Fits",
            ],
            [
                .. junction.LaneGroups.Select(object?[] (group) =>
                [
                    group.Label, group.Lanes, Whole(group.FlowVehPerHour), Whole(group.SaturationVehPerHour), group.GreenSeconds,
                    Whole(100 * group.ArrivalsOnGreen), Whole(group.CapacityVehPerHour), Ratio(group.VolumeToCapacity), group.DelaySeconds,
                    group.LevelOfService, group.Queue95Vehicles, CapacityTables.Length(analysis, group.Queue95Metres),
                    CapacityTables.Length(analysis, group.StorageMetres), group.ExceedsStorage ? "NO" : "yes",
                ]),
            ]);
    }

    /// <summary>Its control and its delay, in a sentence or two.</summary>
    public static string Outcome(JunctionCapacity junction) => $"Control: {junction.Control}"
        + (junction.CycleSeconds is { } cycle ? Invariant($", with a mean cycle of {cycle} s. ") : ". ")
        + Invariant($"The delay is {junction.DelaySeconds:N1} s per vehicle")
        + (junction.LevelOfService is { } level
            ? $", which is level {level}."
            : ". Its main road never stops, so it has no level as a whole.");

    private static string Page(CapacityAnalysis analysis) => HtmlPage.Write(
        $"Capacity analysis: {analysis.Scenario}",
        [
            new Paragraph(Summary(analysis)) { IsLead = true }, new Paragraph(string.Join(' ', analysis.Basis)),
            new Paragraph(analysis.Credit ?? ""), Table.Of(analysis.Warnings),
        ],
        [
            new Section("levels", "Junctions", [Junctions(analysis)]),
            new Section(
                MethodId,
                "Method, and what it leaves out",
                [.. analysis.Limits.Append($"Made by TrafficPlatform {Provenance.ThisProgram}.").Select(limit => new Paragraph(limit))]),
            new Section("lane-groups", "Lane groups", [.. analysis.Junctions.Select(junction => Sheet(analysis, junction))]),
        ]);

    private static Table Junctions(CapacityAnalysis analysis) => new(
        "Delay per vehicle, and level of service",
        ["Junction", "Control", "Cycle (s)", "Flow (veh/h)", "Delay (s)", "Level", "Highest v/c", "Worst group"],
        [
            .. analysis.Junctions.Select(object?[] (junction) =>
            [
                NameOf(junction), junction.Control, junction.CycleSeconds, (int)Math.Round(junction.FlowVehPerHour), junction.DelaySeconds,
                junction.LevelOfService, Ratio(junction.HighestVolumeToCapacity),
                $"{junction.Worst.Label}: {junction.Worst.LevelOfService}",
            ]),
        ]);

    private static Together Sheet(CapacityAnalysis analysis, JunctionCapacity junction) => new(
    [
        new Heading(NameOf(junction)),
        new Paragraph(Outcome(junction)),
        LaneGroups(analysis, junction),
        new Table(
            "Phases (s)",
            ["Phase", .. junction.Phases.Select(phase => Invariant($"{phase.Phase}"))],
            junction.Phases is [] ? [] :
            [
                ["Split", .. junction.Phases.Select(object? (phase) => phase.SplitSeconds)],
                ["Mean green", .. junction.Phases.Select(object? (phase) => phase.MeanGreenSeconds)],
            ]),
    ]);
}
