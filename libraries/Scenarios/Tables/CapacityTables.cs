using TrafficPlatform.Model;

namespace TrafficPlatform.Scenarios;

/// <summary>A capacity analysis as tidy tables, the same from the command line, the API and the dashboard.</summary>
public static class CapacityTables
{
    public static string Junctions(CapacityAnalysis analysis) => Csv(JunctionRows(analysis));

    public static string LaneGroups(CapacityAnalysis analysis) => Csv(LaneGroupRows(analysis));

    /// <summary>Both tables, the greens, and what the analysis says about itself, as an .xlsx file.</summary>
    public static byte[] ToWorkbook(CapacityAnalysis analysis) => Workbook.Write(
    [
        ("Junctions", JunctionRows(analysis)), ("Lane groups", LaneGroupRows(analysis)), ("Phases", PhaseRows(analysis)),
        ("Notes", analysis.Basis.Concat(analysis.Limits).Concat(analysis.Warnings.Select(warning => $"{warning}"))
            .Prepend($"Capacity analysis of {analysis.Scenario}").Select(object?[] (note) => [note])),
    ]);

    /// <summary>A length in whole feet or metres, whichever the analysis is reported in.</summary>
    public static int Length(CapacityAnalysis analysis, double metres) =>
        (int)Math.Round(analysis.UsesFeet ? metres / AnalysisSettings.MetresPerFoot : metres);

    /// <summary>The unit of <see cref="Length"/>.</summary>
    public static string LengthUnit(CapacityAnalysis analysis) => analysis.UsesFeet ? "ft" : "m";

    private static string Csv(IEnumerable<object?[]> rows) => string.Concat(rows.Select(row => CsvExport.Row(row)));

    private static IEnumerable<object?[]> JunctionRows(CapacityAnalysis analysis) =>
    [
        [
            "junction", "name", "control", "cycle_s", "flow", "delay_seconds", "level_of_service", "highest_volume_to_capacity",
            "worst_lane_group", "worst_level_of_service", "queues_beyond_storage",
        ],
        .. analysis.Junctions.Select(object?[] (junction) =>
        [
            junction.Junction, junction.Name, junction.Control, junction.CycleSeconds, junction.FlowVehPerHour, junction.DelaySeconds,
            junction.LevelOfService, junction.HighestVolumeToCapacity, junction.Worst.Label, junction.Worst.LevelOfService,
            junction.LaneGroups.Count(group => group.ExceedsStorage),
        ]),
    ];

    private static IEnumerable<object?[]> LaneGroupRows(CapacityAnalysis analysis) =>
    [
        [
            "junction", "node", "link", "lane_group", "lanes", "flow", "saturation_flow", "green_s", "arrivals_on_green", "capacity",
            "volume_to_capacity", "delay_seconds", "level_of_service", "queue_95_vehicles", "queue_95_length", "storage_length",
            "length_unit", "exceeds_storage",
        ],
        .. analysis.Junctions.SelectMany(junction => junction.LaneGroups, object?[] (junction, group) =>
        [
            junction.Junction, group.Node, group.Link, group.LaneGroup, group.Lanes, group.FlowVehPerHour, group.SaturationVehPerHour,
            group.GreenSeconds, group.ArrivalsOnGreen, group.CapacityVehPerHour, group.VolumeToCapacity, group.DelaySeconds,
            group.LevelOfService, group.Queue95Vehicles, Length(analysis, group.Queue95Metres), Length(analysis, group.StorageMetres),
            LengthUnit(analysis), group.ExceedsStorage,
        ]),
    ];

    private static IEnumerable<object?[]> PhaseRows(CapacityAnalysis analysis) =>
    [
        ["junction", "phase", "ring", "split_s", "mean_green_s"],
        .. analysis.Junctions.SelectMany(junction => junction.Phases, object?[] (junction, phase) =>
            [junction.Junction, phase.Phase, phase.Ring, phase.SplitSeconds, phase.MeanGreenSeconds]),
    ];
}
