using Microsoft.Extensions.Hosting;
using TrafficPlatform.Contracts;

namespace TrafficPlatform.Platform;

/// <summary>The stages between a measurement and its solver, for a process that needs no simulator and no solver.</summary>
public static class LoopRoles
{
    public static void AddEstimation(IHostApplicationBuilder builder)
    {
        builder.AddRole(ServiceNames.Estimation);
        builder.Services.AddConsumer<EstimationConsumer, TrafficMeasured>(Queues.Estimation);
    }

    public static void AddRouting(IHostApplicationBuilder builder)
    {
        builder.AddRole(ServiceNames.Routing);
        builder.Services.AddConsumer<RoutingConsumer, StateEstimated>(Queues.Routing);
    }
}
