using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Hosting;
using TrafficPlatform.Contracts;
using TrafficPlatform.ServiceDefaults;
using TrafficPlatform.Sumo;

namespace TrafficPlatform.Platform;

/// <summary>Makes a process a worker, which takes runs from the store and drives their plants.</summary>
public static class SimulationRole
{
    public static void Add(IHostApplicationBuilder builder)
    {
        builder.AddRole(ServiceNames.Simulation);
        builder.AddPlanExchange();
        builder.Services.TryAddSingleton<UploadStore>();
        builder.Services.AddSingleton(new ServiceRole(ServiceNames.Simulation) { SumoVersion = SumoPlant.InstalledVersion });
        builder.Services
            .AddSingleton<IDocumentStore<RunDocument>>(provider => provider.Get<RunStore>())
            .AddSingleton<Leases<RunDocument>>()
            .AddSingleton<RunLeases>()
            .AddSingleton<RunDriver>()
            .AddHostedService<ScratchSweeper>()
            .AddHostedService<SimulationWorker>();
    }
}
