using TrafficPlatform.Import;
using TrafficPlatform.Model;
using TrafficPlatform.Reports;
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
    public static IReadOnlyList<string> FileNames { get; } = [HtmlPage.FileName, PlanName, TableName, ProgramsName];

    /// <summary>The columns of <see cref="TableName"/>.</summary>
    public static IReadOnlyList<string> TableHeader { get; } =
    [
        "period", "from_s", "to_s", "junction", "group", "cycle_s", "offset_s", "phase", "phase_name", "serves", "green_s", "yellow_s",
        "all_red_s", "min_green_s", "shipped_cycle_s", "shipped_offset_s", "shipped_green_s", "kept_because", "ring", "split_s",
        "green_starts_s", "controller_offset_s", "offset_reference", "shipped_controller_offset_s", "walk_s", "dont_walk_s", "control",
        "name", "from_clock", "to_clock",
    ];

    /// <summary><see cref="ProgramsName"/> is among them if the plan names SUMO files on which SUMO can run it.</summary>
    /// <param name="sumoConfig">Where <see cref="PlanName"/> is to say that those files are. Null for where they are now.</param>
    /// <returns>The content of each file, by its name.</returns>
    public static IReadOnlyDictionary<string, string> Files(RetimeResult result, string? sumoConfig = null)
    {
        var (network, plan) = (new Network(result.Shipped), result.Plan);
        var periods = PeriodStreets.Of(result, network);
        var config = plan.SumoConfig is null ? null : sumoConfig ?? plan.SumoConfig;
        Dictionary<string, string> files = new()
        {
            [PlanName] = ScenarioFile.ToJson(plan with { SumoConfig = config, SumoHash = null }),
            [TableName] = CsvExport.Table(TableHeader, Rows(result, network, periods)),
        };
        if (ProgramsOf(plan) is { } programs)
        {
            files[ProgramsName] = programs;
        }

        files[HtmlPage.FileName] = RetimePage.Write(result, network, periods, hasPrograms: files.ContainsKey(ProgramsName));
        return files;
    }

    /// <summary>The name of the copy of a Synchro file that holds the plan of a period, counted from 1.</summary>
    public static string SynchroName(int period) => period == 1 ? "plan.utdf.csv" : $"plan-{period}.utdf.csv";

    /// <summary>A copy of the Synchro file that the scenario came from for each period, with that period's plan and volumes.</summary>
    /// <returns>The content of each file, by its name.</returns>
    /// <exception cref="InputException">The file is damaged, or its signals are not those of the scenario.</exception>
    public static IReadOnlyDictionary<string, byte[]> SynchroFiles(RetimeResult result, byte[] original, string fileName)
    {
        Scenario PlanOf(PeriodStreets period) => result.Improved && period.OwnVolumes(result.Periods.Count) is { } volumes
            ? WithVolumes(period.After, volumes)
            : period.After.Scenario;
        return PeriodStreets.Of(result, new Network(result.Shipped)).Index().ToDictionary(
            period => SynchroName(period.Index + 1), period => SynchroExport.WithPlan(original, fileName, PlanOf(period.Item)));
    }

    /// <summary>The warning that takes the place of <see cref="SynchroFiles"/> when it fails.</summary>
    public static RunWarning SynchroNotWritten(InputException cause) =>
        new(WarningCodes.SynchroNotWritten, $"The plan is not written into a copy of the Synchro file. {cause.Problems[0]}", "synchroFile");

    /// <param name="vehPerHour">By movement.</param>
    private static Scenario WithVolumes(Network network, IReadOnlyList<double> vehPerHour)
    {
        Movement Counted(Movement movement)
        {
            var index = network.MovementBetween(network.IndexOf(movement.From), network.IndexOf(movement.To))!.Index;
            return movement with { Conditions = (movement.Conditions ?? new()) with { VehPerHour = vehPerHour[index] } };
        }

        var junctions =
            network.Scenario.Junctions.Select(junction => junction with { Movements = junction.Movements?.Select(Counted).ToList() });
        return network.Scenario with { Junctions = [.. junctions] };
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

    private static IEnumerable<object?[]> Rows(RetimeResult result, Network network, PeriodStreets[] periods)
    {
        var (compass, shipped) = (new Compass(network), TimingSheet.Of(network));
        return
            from period in result.Periods.Index()
            let streets = periods[period.Index]
            from sheet in streets.Sheets
            let signal = sheet.Signal
            let before = shipped[signal.Index]
            let joined = period.Item.Groups[signal.Index]
            from pair in sheet.Phases.Zip(before.Phases)
            let times = pair.First.Times
            let phase = times.Phase
            select new object?[]
            {
                period.Index + 1, period.Item.FromSeconds, period.Item.ToSeconds, signal.Id, joined == 0 ? null : joined,
                sheet.CycleSeconds, sheet.Timing.OffsetSeconds, phase.Number, phase.Name,
                string.Join("; ", compass.Served(signal, pair.First)), times.GreenSeconds, phase.YellowSeconds, phase.AllRedSeconds,
                phase.MinGreenSeconds, before.CycleSeconds, before.Timing.OffsetSeconds, pair.Second.Times.GreenSeconds,
                result.Kept.GetValueOrDefault(signal.Id), phase.Ring, times.SplitSeconds, times.StartSeconds, sheet.OffsetSeconds,
                sheet.OffsetReference, before.OffsetSeconds, phase.WalkSeconds, phase.DontWalkSeconds, sheet.Control,
                compass.StreetsOf(signal), streets.ClockAt(period.Item.FromSeconds), streets.ClockAt(period.Item.ToSeconds),
            };
    }
}
