using System.CommandLine;
using TrafficPlatform.Control;
using TrafficPlatform.Experiments;
using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Cli;

internal static class ReportCommand
{
    public static Command Create(Terminal terminal)
    {
        var folder = new Argument<string>("folder") { Description = "What run or compare wrote with --out." };
        var command = new Command("report", "Make one page to print or pass on, from the folder of a run or a comparison.") { folder };
        command.SetWork((parsed, _) =>
        {
            var runs = StoredRuns.Read(parsed.GetRequiredValue(folder));
            var (path, page) = (Path.Combine(parsed.GetRequiredValue(folder), ExperimentReport.PageName), RunReport.Write(runs));
            if (File.Exists(path) && !ResultFolder.IsRunReport(path))
            {
                OutputFile.Keep(path, terminal);
            }

            TextFile.Write(path, page);
            var warnings = RunWarnings.Together(runs.Select(run => run.Result));
            terminal.Warn(warnings);
            terminal.Result(new { Report = path, Runs = runs.Count, Warnings = warnings }, $"The report is {path}.");
        });
        return command;
    }
}
