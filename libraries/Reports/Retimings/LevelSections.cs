using TrafficPlatform.Model;
using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Reports;

/// <summary>The parts of a retiming's report that give the capacity analysis before and after.</summary>
internal sealed class LevelSections(IReadOnlyList<PeriodStreets> periods, bool isImproved)
{
    private readonly (string During, CapacityAnalysis Before, CapacityAnalysis After)[] analyses =
    [
        .. from period in periods
           let both = period.Analyse()
           select (periods.Count > 1 ? $", {period.Times}" : "", both.Before, both.After),
    ];

    public Section Junctions() => new("levels", "Levels of service",
    [
        new Paragraph("These come from the capacity analysis of the busiest 15 minutes, and so differ from the simulated delays above."),
        .. analyses.SelectMany(IEnumerable<Block> (each) =>
            [new Paragraph(string.Join(' ', each.After.Basis)), JunctionsOf(each.During, each.Before, each.After)]),
        .. analyses.SelectMany(each => each.After.Limits).Distinct().Select(limit => new Paragraph(limit)),
    ]);

    public Section LaneGroups() => new("lane-groups", "Lane groups",
    [
        .. from each in analyses
           from pair in Paired(each.Before, each.After)
           select new Together([LaneGroupsOf($"{CapacityReport.NameOf(pair.Before)}{each.During}", each.After, pair.Before, pair.After)]),
    ]);

    private static IEnumerable<(JunctionCapacity Before, JunctionCapacity After)> Paired(
        CapacityAnalysis before, CapacityAnalysis after) =>
        before.Junctions.Where(junction => junction.CycleSeconds is not null)
            .Join(after.Junctions, junction => junction.Junction, junction => junction.Junction, (was, now) => (was, now));

    /// <summary>Where the shipped plan is kept, there is only one of each.</summary>
    private string[] Twice(string heading) => isImproved ? [$"{heading}, shipped", $"{heading}, new"] : [heading];

    private object?[] Twice<T>(T before, T after, Func<T, object?> cell) => isImproved ? [cell(before), cell(after)] : [cell(before)];

    private Table JunctionsOf(string during, CapacityAnalysis before, CapacityAnalysis after) => new(
        $"Delay per vehicle and level of service at each signal{during}",
        ["Signal", .. Twice("Delay (s)"), .. Twice("Level"), .. Twice("Highest v/c")],
        [
            .. Paired(before, after).Select(object?[] (pair) =>
            [
                CapacityReport.NameOf(pair.Before), .. Twice(pair.Before, pair.After, junction => junction.DelaySeconds),
                .. Twice(pair.Before, pair.After, junction => junction.LevelOfService),
                .. Twice(pair.Before, pair.After, junction => CapacityReport.Ratio(junction.HighestVolumeToCapacity)),
            ]),
        ]);

    private Table LaneGroupsOf(string title, CapacityAnalysis analysis, JunctionCapacity before, JunctionCapacity after)
    {
        var unit = CapacityTables.LengthUnit(analysis);
        return new Table(
            title,
            [
                "Group", "Flow (veh/h)", .. Twice("v/c"), .. Twice("Delay (s)"), .. Twice("Level"), .. Twice($"95 % queue ({unit})"),
                $"Storage ({unit})",
            ],
            [
                .. before.LaneGroups.Zip(after.LaneGroups, object?[] (was, now) =>
                [
                    was.Label, (int)Math.Round(was.FlowVehPerHour),
                    .. Twice(was, now, group => CapacityReport.Ratio(group.VolumeToCapacity)),
                    .. Twice(was, now, group => group.DelaySeconds), .. Twice(was, now, group => group.LevelOfService),
                    .. Twice(was, now, group => CapacityTables.Length(analysis, group.Queue95Metres)),
                    CapacityTables.Length(analysis, was.StorageMetres),
                ]),
            ]);
    }
}
