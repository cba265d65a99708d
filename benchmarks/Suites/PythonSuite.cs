using System.Diagnostics;
using System.Text.Json;

namespace TrafficPlatform.Benchmarks;

internal sealed class PythonSuite : ISuite
{
    private const double TargetRatio = 1.5;

    /// <summary>Debian installs SUMO's library for this interpreter, which need not be the first on the PATH.</summary>
    private const string SystemPython = "/usr/bin/python3";

    public string Name => "python";

    public string Description => "A step of the Python environment on cologne8, against plain TraCI loops through the same traffic.";

    public void Run(Bench bench)
    {
        if (bench.Data("cities", "cologne8") is not { } city)
        {
            bench.Note("Skipped: the folder of cities has no cologne8.");
            return;
        }

        bench.Header(
            "Interval (s)", "Environment (ms)", "First episode (ms)", "Asking (ms)", "Vehicles subscribed (ms)", "Lanes subscribed (ms)");
        var rows = Measure(Directory.GetFiles(city, "*.sumocfg")[0], repeats: bench.Quick ? 1 : 3);
        foreach (var row in rows)
        {
            bench.Row(
                $"{row.Interval}", $"{row.Environment:F2}", $"{row.First:F2}", $"{row.Asking:F2}", $"{row.Vehicles:F2}", $"{row.Lanes:F2}");
        }

        foreach (var row in rows)
        {
            var quickest = Math.Min(row.Asking, Math.Min(row.Vehicles, row.Lanes));
            bench.AtMost($"A step of {row.Interval} s, over the quickest loop", row.Environment / quickest, TargetRatio);
        }
    }

    private static Row[] Measure(string config, int repeats)
    {
        var root = LivePlatform.RepositoryRoot();
        string[] arguments = [Path.Combine(root, "benchmarks", "step_cost.py"), config, $"{repeats}"];
        var start =
            new ProcessStartInfo(File.Exists(SystemPython) ? SystemPython : "python3", arguments) { RedirectStandardOutput = true };
        start.Environment["PYTHONPATH"] = Path.Combine(root, "python");
        start.Environment.TryAdd("TRAFFIC_COMMAND", Path.Combine(root, "cli", "bin", "Debug", "net10.0", "traffic"));
        using var python = Process.Start(start)!;
        var output = python.StandardOutput.ReadToEnd();
        python.WaitForExit();
        return python.ExitCode == 0
            ? JsonSerializer.Deserialize<Row[]>(output, JsonSerializerOptions.Web)!
            : throw new InvalidOperationException("The measurement failed. It needs SUMO's traci, and a build of the command line.");
    }

    /// <summary>Milliseconds for each step.</summary>
    private sealed record Row(int Interval, double Environment, double First, double Asking, double Vehicles, double Lanes);
}
