using System.CommandLine;
using Spectre.Console;
using TrafficPlatform.Model;
using TrafficPlatform.Reports;
using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Cli;

internal static class CapacityCommand
{
    /// <summary>The terminal lists so many junctions, those with the most delay.</summary>
    private const int MostListed = 30;

    public static Command Create(Terminal terminal)
    {
        var folder = new Option<string>("--out") { Description = "For the tables and the report.", HelpName = "FOLDER" };
        var from = new Option<double?>("--from")
        {
            Description = "Analyse the 15 minutes of the demand that start at this minute. Default: the busiest.",
            HelpName = "MIN",
        };
        var volumes = new Option<string[]>("--volume")
        {
            Description = "Try another volume, such as 12:NBL=250. May be repeated.",
            HelpName = "JUNCTION:TURN=VEH_PER_HOUR",
        };
        var splits = new Option<string[]>("--split")
        {
            Description = "Try another split, such as 12:4=35. Other phases give up the time. May be repeated.",
            HelpName = "JUNCTION:PHASE=SECONDS",
        };
        var command = new Command("capacity", "Work out capacity, delay, level of service and queues, without a simulation.")
        {
            folder, from, volumes, splits,
        };
        var source = new ScenarioOptions(command);
        command.SetWork((parsed, _) =>
        {
            using var input = source.Open(parsed);
            var changes = new CapacityChanges(parsed.GetValue(volumes) ?? [], parsed.GetValue(splits) ?? [], CavShare: null);
            var analysis = new CapacityStudy(input.Scenario, parsed.GetValue(from)).Analyse(changes);
            terminal.WarnOfInput(analysis.Warnings);
            var files = parsed.GetValue(folder) is { } path ? Write(analysis, path, input.Files, terminal) : [];
            terminal.Result(analysis, () => View(analysis, files));
        });
        return command;
    }

    /// <summary>An earlier analysis is replaced. Any other file with one of the names gets a backup.</summary>
    private static string[] Write(CapacityAnalysis analysis, string folder, InputFiles inputs, Terminal terminal)
    {
        string PathOf(string name) => Path.Combine(folder, name);
        string[] paths = [.. CapacityReport.Files.Keys.Select(PathOf)];
        inputs.Protect(paths);
        var replaces = File.Exists(PathOf(HtmlPage.FileName)) && CapacityReport.IsPage(File.ReadAllText(PathOf(HtmlPage.FileName)));
        foreach (var (name, write) in CapacityReport.Files)
        {
            if (!replaces && File.Exists(PathOf(name)))
            {
                OutputFile.Keep(PathOf(name), terminal);
            }

            TextFile.WriteBytes(PathOf(name), write(analysis));
        }

        return paths;
    }

    private static Rows View(CapacityAnalysis analysis, string[] files)
    {
        var table = Tables.Create("Junction", "Delay (s)", "Level", "Highest v/c", "Worst group");
        var listed = analysis.Junctions.OrderByDescending(junction => junction.DelaySeconds).Take(MostListed).ToHashSet();
        foreach (var junction in analysis.Junctions.Where(listed.Contains))
        {
            table.Row(
                CapacityReport.NameOf(junction), $"{junction.DelaySeconds:N1}", junction.LevelOfService ?? "",
                $"{CapacityReport.Ratio(junction.HighestVolumeToCapacity)}", $"{junction.Worst.Label}: {junction.Worst.LevelOfService}");
        }

        var cut = listed.Count < analysis.Junctions.Count ? $" These are the {listed.Count} junctions with the most delay." : "";
        return new Rows(
            Tables.Text(CapacityReport.Summary(analysis) + cut),
            table,
            Tables.WithNotes(string.Join(' ', analysis.Basis), analysis.Limits),
            Tables.Text(
                files is [] ? "Add --out FOLDER for every lane group, and a report to print." : $"Wrote {string.Join(", ", files)}."));
    }
}
