using TrafficPlatform.Model;
using TrafficPlatform.Scenarios;
using TrafficPlatform.Sumo;

namespace TrafficPlatform.Experiments;

/// <summary>Turns a retiming into files.</summary>
public static class RetimeReport
{
    /// <summary>The scenario with the plan's timings.</summary>
    public const string PlanName = "plan.json";

    /// <summary>The plan as an additional file for plain SUMO.</summary>
    public const string ProgramsName = "plan.add.xml";

    public const string TableName = "timing.csv";

    /// <summary>The name of every file that any retiming has.</summary>
    public static IReadOnlyList<string> FileNames { get; } = [ExperimentReport.PageName, PlanName, TableName, ProgramsName];

    /// <summary>The columns of <see cref="TableName"/>.</summary>
    public static IReadOnlyList<string> TableHeader { get; } =
    [
        "period", "from_s", "to_s", "junction", "group", "cycle_s", "offset_s", "phase", "phase_name", "serves", "green_s", "yellow_s",
        "all_red_s", "min_green_s", "shipped_cycle_s", "shipped_offset_s", "shipped_green_s", "kept_because",
    ];

    /// <summary><see cref="ProgramsName"/> is among them if the plan names SUMO files on which SUMO can run it.</summary>
    /// <param name="sumoConfig">Where <see cref="PlanName"/> is to say that those files are. Null for where they are now.</param>
    /// <returns>The content of each file, by its name.</returns>
    public static IReadOnlyDictionary<string, string> Files(RetimeResult result, string? sumoConfig = null)
    {
        var (network, plan) = (new Network(result.Shipped), result.Plan);
        var config = plan.SumoConfig is null ? null : sumoConfig ?? plan.SumoConfig;
        Dictionary<string, string> files = new()
        {
            [PlanName] = ScenarioFile.ToJson(plan with { SumoConfig = config, SumoHash = null }),
            [TableName] = CsvExport.Table(TableHeader, Rows(result, network)),
        };
        if (ProgramsOf(plan) is { } programs)
        {
            files[ProgramsName] = programs;
        }

        files[ExperimentReport.PageName] = RetimePage.Write(result, network, hasPrograms: files.ContainsKey(ProgramsName));
        return files;
    }

    private static string? ProgramsOf(Scenario plan)
    {
        try
        {
            return plan.SumoConfig is null ? null : SumoImporter.EditedPrograms(plan);
        }
        catch (InputException)
        {
            // The built-in simulator runs an import whose files are gone or would overrule an edit. The page says that there is no file.
            return null;
        }
    }

    private static IEnumerable<object?[]> Rows(RetimeResult result, Network network)
    {
        var compass = new Compass(network);
        return
            from period in result.Periods.Index()
            from signal in network.Signals
            let timing = period.Item.Timings[signal.Index]
            let joined = period.Item.Groups[signal.Index]
            from phase in signal.Phases.Index()
            select new object?[]
            {
                period.Index + 1, period.Item.FromSeconds, period.Item.ToSeconds, signal.Id, joined == 0 ? null : joined,
                timing.CycleSeconds, timing.OffsetSeconds, phase.Index + 1, phase.Item.Name,
                string.Join("; ", compass.Served(signal, phase.Index)), timing.GreenSeconds[phase.Index], phase.Item.YellowSeconds,
                phase.Item.AllRedSeconds, signal.MinGreenSeconds[phase.Index], signal.CycleSeconds, signal.Timing.OffsetSeconds,
                signal.FixedGreenSeconds[phase.Index], result.Kept.GetValueOrDefault(signal.Id),
            };
    }
}
