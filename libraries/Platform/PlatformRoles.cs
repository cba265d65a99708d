using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Hosting;

namespace TrafficPlatform.Platform;

/// <summary>The parts that a process can play. A service has one of them, and the single-process mode has them all.</summary>
public static class PlatformRoles
{
    public static void AddEstimation(this IHostApplicationBuilder builder) => LoopRoles.AddEstimation(builder);

    public static void AddRouting(this IHostApplicationBuilder builder) => LoopRoles.AddRouting(builder);

    public static void AddSimulation(this IHostApplicationBuilder builder) => SimulationRole.Add(builder);

    /// <summary>The services that the API and the dashboard call.</summary>
    public static void AddApplication(this IHostApplicationBuilder builder) => ApplicationRole.Add(builder);

    /// <inheritdoc cref="OptionsReader.Read"/>
    public static PlatformOptions ReadPlatformOptions(this IConfiguration configuration) => OptionsReader.Read(configuration);
}
