using System.Diagnostics;
using TrafficPlatform.Model;
using TrafficPlatform.Sumo;

namespace TrafficPlatform.Benchmarks;

/// <summary>SUMO's own tools. The two that retime have their defaults, and the routes that a city's vehicles take in one run.</summary>
internal sealed class SumoTools(Network network, string folder)
{
    /// <summary>It is none of those that the results are measured on.</summary>
    private const int RouteSeed = 9001;

    /// <summary>Many times a city's own vehicles, so that the sampler has routes for every turn.</summary>
    private const int CandidateTrips = 20_000;

    private static readonly string Home = Environment.GetEnvironmentVariable("SUMO_HOME") ?? "/usr/share/sumo";

    private readonly SumoConfig config = SumoConfig.Read(network.Scenario.SumoConfig!);

    private string Routes => field ??= RecordRoutes();

    /// <returns>The file of programs, or null if the tool failed.</returns>
    public string? CycleAdaptation() => Run("tlsCycleAdaptation", "-b", $"{config.BeginSeconds:0}");

    /// <inheritdoc cref="CycleAdaptation"/>
    public string? Coordinator() =>
        config.Files.GetValueOrDefault(SumoConfig.Additional)?.LastOrDefault(HasPrograms) is { } programs
            ? Run("tlsCoordinator", "-a", programs)
            : Run("tlsCoordinator");

    /// <summary>Has routeSampler.py choose among random trips, as SUMO's documentation shows it.</summary>
    /// <param name="turnCounts">A file of <c>edgeRelation</c> counts.</param>
    /// <param name="more">Further arguments for the sampler.</param>
    /// <returns>The file of vehicles, or null if a tool failed.</returns>
    public string? Sample(string turnCounts, params string[] more)
    {
        var (candidates, output) = (Path.Combine(folder, "candidates.rou.xml"), Path.Combine(folder, "sampled.rou.xml"));
        string[] trips = ["-n", config.NetFile, "-r", candidates, "-e", $"{CandidateTrips}", "--fringe-factor", "10", "--seed", "1"];
        return (File.Exists(candidates) || Python("randomTrips", trips))
            && Python("routeSampler", ["-r", candidates, "--turn-files", turnCounts, "-o", output, .. more]) ? output : null;
    }

    private static bool HasPrograms(string file) => File.ReadLines(file).Any(line => line.Contains("<tlLogic", StringComparison.Ordinal));

    private string RecordRoutes()
    {
        var routes = Path.Combine(folder, "routes.xml");
        PlainSumo.Run(
            network, RouteSeed, programs: null, "--vehroute-output", routes, "--vehroute-output.last-route", "--vehroute-output.sorted",
            "--vehroute-output.write-unfinished");
        return routes;
    }

    private string? Run(string tool, params string[] more)
    {
        var output = Path.Combine(folder, $"{tool}.add.xml");
        return Python(tool, ["-n", config.NetFile, "-r", Routes, "-o", output, .. more]) ? output : null;
    }

    private bool Python(string tool, string[] arguments)
    {
        using var python = Process.Start(new ProcessStartInfo("python3", [Path.Combine(Home, "tools", $"{tool}.py"), .. arguments])
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            Environment = { ["SUMO_HOME"] = Home },
        })!;
        python.StandardOutput.ReadToEnd();
        python.WaitForExit();
        return python.ExitCode == 0;
    }
}
