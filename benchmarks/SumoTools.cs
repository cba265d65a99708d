using System.Diagnostics;
using TrafficPlatform.Model;
using TrafficPlatform.Sumo;

namespace TrafficPlatform.Benchmarks;

/// <summary>SUMO's own two retiming tools, with their defaults, on the routes that a city's vehicles take in one run.</summary>
internal sealed class SumoTools(Network network, string folder)
{
    /// <summary>It is none of those that the results are measured on.</summary>
    private const int RouteSeed = 9001;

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
        string[] arguments = [Path.Combine(Home, "tools", $"{tool}.py"), "-n", config.NetFile, "-r", Routes, "-o", output, .. more];
        using var python = Process.Start(new ProcessStartInfo("python3", arguments) { RedirectStandardOutput = true })!;
        python.StandardOutput.ReadToEnd();
        python.WaitForExit();
        return python.ExitCode == 0 ? output : null;
    }
}
