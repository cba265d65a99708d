using System.Diagnostics;

namespace TrafficPlatform.Benchmarks;

/// <summary>Medians over the repeats of one measurement.</summary>
/// <param name="CpuMilliseconds">Of this process alone, so not of SUMO. Other load on the machine disturbs it less than wall time.</param>
/// <param name="AllocatedMegabytes">Managed memory only.</param>
internal sealed record Timing<T>(T Result, double Milliseconds, double CpuMilliseconds, double AllocatedMegabytes);

/// <summary>What a suite measures and reports with.</summary>
/// <param name="dataFolder">Reference states and cities, which the repository does not hold.</param>
internal sealed class Bench(TextWriter output, bool quick, string? dataFolder)
{
    public bool Quick => quick;

    public int Missed { get; private set; }

    public static double PeakMegabytes
    {
        get
        {
            using var process = Process.GetCurrentProcess();
            return process.PeakWorkingSet64 / 1e6;
        }
    }

    /// <summary>A build of an earlier release, to compare with.</summary>
    public string? ReleaseFolder { get; init; }

    public static Timing<T> Once<T>(Func<T> work)
    {
        var (bytes, cpu, start) = (GC.GetTotalAllocatedBytes(), Environment.CpuUsage.TotalTime, Stopwatch.GetTimestamp());
        var result = work();
        var (elapsed, used) = (Stopwatch.GetElapsedTime(start), Environment.CpuUsage.TotalTime - cpu);
        return new Timing<T>(result, elapsed.TotalMilliseconds, used.TotalMilliseconds, (GC.GetTotalAllocatedBytes() - bytes) / 1e6);
    }

    /// <returns>Null if there is no such file or folder.</returns>
    public string? Data(params string[] parts) => dataFolder is not null && Path.Combine([dataFolder, .. parts]) is var path && Path.Exists(path) ? path : null;

    /// <summary>Repeats work and keeps its last result. Run it once beforehand if compiling it would matter.</summary>
    public Timing<T> Time<T>(Func<T> work, int repeats = 1)
    {
        GC.Collect();
        List<Timing<T>> timings = [];
        for (var repeat = 0; repeat < (quick ? 1 : repeats); repeat++)
        {
            timings.Add(Once(work));
        }

        double Median(Func<Timing<T>, double> figure) => Control.Statistics.Median([.. timings.Select(figure)]);
        return new Timing<T>(timings[^1].Result, Median(timing => timing.Milliseconds), Median(timing => timing.CpuMilliseconds), Median(timing => timing.AllocatedMegabytes));
    }

    public void Note(string text) => output.WriteLine($"\n{text}");

    /// <summary>Starts a table.</summary>
    public void Header(params string[] columns)
    {
        output.WriteLine();
        Row(columns);
        output.WriteLine(string.Concat(columns.Select(_ => "|---")) + "|");
    }

    public void Row(params string[] cells) => output.WriteLine($"| {string.Join(" | ", cells)} |");

    public void AtLeast(string what, double measured, double target) => Judge(what, measured, $"at least {target}", measured >= target);

    public void AtMost(string what, double measured, double target) => Judge(what, measured, $"at most {target}", measured <= target);

    private void Judge(string what, double measured, string target, bool met)
    {
        Missed += met || quick ? 0 : 1;
        Note($"- {what}: **{measured:#,0.###}** (target {target}: {(quick ? "not judged" : met ? "met" : "MISSED")})");
    }
}
