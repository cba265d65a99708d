using System.Diagnostics;
using TrafficPlatform.Field;

namespace TrafficPlatform.Benchmarks;

internal sealed class LogSuite : ISuite
{
    private const int PollMilliseconds = 10, Rounds = 3;

    public string Name => "logs";

    public string Description => "Reading a day of a city's events and making all its tables, against only reading it, in CPU time.";

    public void Run(Bench bench)
    {
        var folder = Directory.CreateTempSubdirectory("traffic-benchmark-");
        try
        {
            bench.Header(
                "Signals", "Events (million)", "Only reading (s)", "With measures (s)", "Ratio", "`traffic logs` (s)", "Its peak (MB)");
            int[] sizes = bench.Quick ? [1, 2] : [18, 35, 70];
            var rows = Array.ConvertAll(sizes, signals => Measure(bench, folder.FullName, signals));
            bench.AtMost("Reading and measuring, against only reading", rows[^1].Ratio, 3);
            bench.AtMost("Peak memory (MB)", rows[^1].Megabytes, 1000);
            bench.AtMost("Time per event of the largest log, against the smallest", rows[^1].Nanoseconds / rows[0].Nanoseconds, 1.2);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    /// <summary>The two take turns, and the quickest of each counts, since other work on the machine only ever adds time.</summary>
    private static (double Ratio, double Nanoseconds, double Megabytes) Measure(Bench bench, string folder, int signals)
    {
        var (events, detectors) = (Path.Combine(folder, "events.parquet"), Path.Combine(folder, "detectors.csv"));
        SyntheticLog.WriteAsync(events, signals).GetAwaiter().GetResult();
        File.WriteAllText(detectors, SyntheticLog.Detectors(signals));
        var source = new LogSource([.. LogFile.At(events)]) { Detectors = LogFile.At(detectors).Single() };
        int Tables()
        {
            var log = MeasuredLog.Read(source);
            return LogTables.All.Values.Sum(table => table(log).Length);
        }

        var rounds = Enumerable.Range(0, bench.Quick ? 1 : Rounds)
            .Select(_ => (
                Read: bench.Time(() => SyntheticLog.OnlyReadAsync(events).GetAwaiter().GetResult()),
                Measured: bench.Time(Tables)))
            .ToList();
        var readSeconds = rounds.Min(round => round.Read.CpuMilliseconds) / 1000;
        var (rows, seconds) = (rounds[0].Read.Result, rounds.Min(round => round.Measured.CpuMilliseconds) / 1000);
        var (wholeSeconds, megabytes) = Command("logs", events, "--detectors", detectors, "--out", Path.Combine(folder, "out"));
        var ratio = seconds / readSeconds;
        bench.Row(
            $"{signals}", $"{rows / 1e6:N1}", $"{readSeconds:N2}", $"{seconds:N2}", $"{ratio:N1}",
            $"{wholeSeconds:N1}", $"{megabytes:N0}");
        return (ratio, 1e9 * seconds / rows, megabytes);
    }

    /// <summary>The whole command, with its start and its report. A process of its own has a peak of its own.</summary>
    private static (double Seconds, double Megabytes) Command(params string[] arguments)
    {
        var start = new ProcessStartInfo("dotnet", [Path.Combine(AppContext.BaseDirectory, "traffic.dll"), .. arguments])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using var process = Process.Start(start)!;
        var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        var (seconds, megabytes) = (0.0, 0.0);
        while (!process.WaitForExit(PollMilliseconds))
        {
            try
            {
                process.Refresh();
                (seconds, megabytes) = (process.TotalProcessorTime.TotalSeconds, Math.Max(megabytes, process.PeakWorkingSet64 / 1e6));
            }
            catch (Exception gone) when (gone is InvalidOperationException or System.ComponentModel.Win32Exception)
            {
                // It ended between the two questions.
            }
        }

        return process.ExitCode == 0 ? (seconds, megabytes) : throw new InvalidOperationException(output.Result + error.Result);
    }
}
