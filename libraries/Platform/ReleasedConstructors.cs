using System.ComponentModel;
using MassTransit;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Options;
using StackExchange.Redis;
using TrafficPlatform.ServiceDefaults;

namespace TrafficPlatform.Platform;

// Version 0.1.0 released these constructors, so they stay for the programs that call them. The platform itself does not:
// ApplicationRole hands each service its dependencies.
public sealed partial class RunService
{
    [EditorBrowsable(EditorBrowsableState.Never)]
    public RunService(IServiceProvider services, Caller caller, IOptions<PlatformOptions> options)
        : this(
            services.Get<RunStore>(),
            services.Get<CycleLog>(),
            services.Get<ShadowLog>(),
            services.Get<RunIntake>(),
            services.Get<Stalls>(),
            caller,
            options)
    {
    }
}

public sealed partial class ScenarioService
{
    [EditorBrowsable(EditorBrowsableState.Never)]
    public ScenarioService(IServiceProvider services, Caller caller)
        : this(
            services.Get<ScenarioIntake>(), services.Get<UploadStore>(), services.Get<RunStore>(), services.Get<DeletedUploads>(), caller)
    {
    }
}

public sealed partial class SessionService
{
    [EditorBrowsable(EditorBrowsableState.Never)]
    public SessionService(IServiceProvider services, Caller caller, IOptions<PlatformOptions> options)
        : this(
            services.Get<RunStore>(), services.Get<ShadowLog>(), services.Get<RunIntake>(), services.Get<SessionCycles>(), caller, options)
    {
    }
}

public sealed partial class ExperimentService
{
    [EditorBrowsable(EditorBrowsableState.Never)]
    public ExperimentService(IServiceProvider services, Caller caller, IOptions<PlatformOptions> options)
        : this(
            services.Get<ExperimentStore>(),
            services.Get<Retimings>(),
            services.Get<RunStore>(),
            services.Get<ReplicaRegistry>(),
            services.Get<Stalls>(),
            services.Get<DeletedUploads>(),
            caller,
            options)
    {
    }
}

public sealed partial class StatusService
{
    [EditorBrowsable(EditorBrowsableState.Never)]
    public StatusService(
        IServiceProvider services,
        IConnectionMultiplexer redis,
        IBusControl bus,
        IConfiguration configuration,
        IOptions<PlatformOptions> options)
        : this(
            services.Get<ReplicaRegistry>(),
            services.Get<RunStore>(),
            new SolveLog(redis),
            services.Get<SolveTickets>(),
            services.Get<StoreWatch>(),
            bus,
            configuration,
            options)
    {
    }
}
