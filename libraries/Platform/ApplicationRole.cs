using MassTransit;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Options;
using TrafficPlatform.Contracts;
using TrafficPlatform.ServiceDefaults;

namespace TrafficPlatform.Platform;

/// <summary>Wires what stands behind the API and the dashboard.</summary>
internal static class ApplicationRole
{
    public static void Add(IHostApplicationBuilder builder)
    {
        builder.AddRole(ServiceNames.Web);
        builder.AddPlanExchange();
        builder.Services.TryAddSingleton<UploadStore>();
        builder.Services
            .AddSingleton<ScenarioIntake>()
            .AddSingleton<RunIntake>()
            .AddSingleton<ExperimentStore>()
            .AddSingleton<IDocumentStore<ExperimentDocument>>(provider => provider.Get<ExperimentStore>())
            .AddSingleton<Leases<ExperimentDocument>>()
            .AddSingleton<Retimings>()
            .AddSingleton<ExperimentDriver>()
            .AddHostedService<ExperimentConductor>()
            .AddHostedService<Retention>()
            .AddSingleton<DeletedUploads>()
            .AddHostedService(provider => provider.Get<DeletedUploads>())
            .AddHostedService<ScratchSweeper>()
            .AddSingleton<LogStore>()
            .AddSingleton<EventStore>()
            .AddSingleton<SignOuts>()
            .AddSingleton<RequestSizes>()
            .AddSingleton<StoreRoom>()
            .AddSingleton<Stalls>()
            .AddSingleton<SessionCycles>()
            .AddScoped<SessionStreams>()
            .AddConsumer<ReplicaRegistry, Heartbeat>(Queues.Heartbeats, concurrency: 1);
        AddPublicServices(builder.Services);
    }

    /// <summary>These depend on internal types, so their constructors are internal too, and need a factory.</summary>
    private static void AddPublicServices(IServiceCollection services) => services
        .AddScoped<Caller>()
        .AddScoped(provider => new RunService(
            provider.Get<RunStore>(),
            provider.Get<CycleLog>(),
            provider.Get<ShadowLog>(),
            provider.Get<RunIntake>(),
            provider.Get<Stalls>(),
            provider.Get<Caller>(),
            provider.Get<IOptions<PlatformOptions>>()))
        .AddScoped(provider => new ScenarioService(
            provider.Get<ScenarioIntake>(),
            provider.Get<UploadStore>(),
            provider.Get<RunStore>(),
            provider.Get<DeletedUploads>(),
            provider.Get<Caller>()))
        .AddScoped(provider => new SessionService(
            provider.Get<RunStore>(),
            provider.Get<ShadowLog>(),
            provider.Get<RunIntake>(),
            provider.Get<SessionCycles>(),
            provider.Get<Caller>(),
            provider.Get<IOptions<PlatformOptions>>()))
        .AddScoped(provider => new ExperimentService(
            provider.Get<ExperimentStore>(),
            provider.Get<Retimings>(),
            provider.Get<RunStore>(),
            provider.Get<ReplicaRegistry>(),
            provider.Get<Stalls>(),
            provider.Get<DeletedUploads>(),
            provider.Get<Caller>(),
            provider.Get<IOptions<PlatformOptions>>()))
        .AddSingleton(provider => new StatusService(
            provider.Get<ReplicaRegistry>(),
            provider.Get<RunStore>(),
            provider.Get<SolveLog>(),
            provider.Get<SolveTickets>(),
            provider.Get<StoreWatch>(),
            provider.Get<IBusControl>(),
            provider.Get<IConfiguration>(),
            provider.Get<IOptions<PlatformOptions>>()));
}
