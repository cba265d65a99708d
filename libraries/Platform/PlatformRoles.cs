using System.ComponentModel.DataAnnotations;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Options;
using TrafficPlatform.Contracts;
using TrafficPlatform.Model;
using TrafficPlatform.ServiceDefaults;

namespace TrafficPlatform.Platform;

/// <summary>The parts that a process can play. A service has one of them, and the single-process mode has them all.</summary>
public static class PlatformRoles
{
    // These consumers mostly wait for the store and the broker.
    private const int Concurrency = 16;

    public static void AddEstimation(this IHostApplicationBuilder builder)
    {
        var role = builder.AddRole(ServiceNames.Estimation);
        builder.Services.AddQueue(Queues.Estimation, Concurrency, provider => provider.Create<EstimationConsumer>(role));
    }

    public static void AddRouting(this IHostApplicationBuilder builder)
    {
        var role = builder.AddRole(ServiceNames.Routing);
        builder.Services.AddQueue(Queues.Routing, Concurrency, provider => provider.Create<RoutingConsumer>(role));
    }

    public static void AddSimulation(this IHostApplicationBuilder builder)
    {
        var role = builder.AddRole(ServiceNames.Simulation);
        builder.AddPlanExchange();
        builder.Services
            .AddSingleton<RunLeases>()
            .AddSingleton(provider => provider.Create<RunDriver>(role))
            .AddHostedService<SimulationWorker>();
    }

    /// <summary>The services that the API and the dashboard call.</summary>
    public static void AddApplication(this IHostApplicationBuilder builder)
    {
        builder.AddRole(ServiceNames.Web);
        builder.AddPlanExchange();
        builder.Services
            .AddSingleton<ReplicaRegistry>()
            .AddSingleton<ScenarioIntake>()
            .AddSingleton<RunIntake>()
            .AddSingleton<StatusService>()
            .AddScoped<Caller>()
            .AddScoped<RunService>()
            .AddScoped<ScenarioService>()
            .AddScoped<SessionService>()
            .AddSingleton<ExperimentStore>()
            .AddScoped<ExperimentService>()
            .AddHostedService<ExperimentConductor>()
            .AddHostedService<Retention>()
            .AddQueue(Queues.Heartbeats, 1, provider => provider.GetRequiredService<ReplicaRegistry>());
    }

    /// <exception cref="InputException">A setting is malformed or out of range.</exception>
    public static PlatformOptions ReadPlatformOptions(this IConfiguration configuration)
    {
        var options = new PlatformOptions();
        try
        {
            configuration.GetSection("Traffic").Bind(options);
        }
        catch (InvalidOperationException error)
        {
            throw new InputException(error.Message);
        }

        List<InputProblem> problems = [.. Problems(options, "Traffic"), .. Problems(options.Limits, "Traffic:Limits")];
        return problems.Count == 0 ? options : throw new InputException(problems);
    }

    private static IEnumerable<InputProblem> Problems(object settings, string section)
    {
        List<ValidationResult> results = [];
        Validator.TryValidateObject(settings, new ValidationContext(settings), results, validateAllProperties: true);
        return results.Select(result => new InputProblem(null, $"{section}:{result.MemberNames.First()}", result.ErrorMessage!));
    }

    private static ServiceRole AddRole(this IHostApplicationBuilder builder, string service)
    {
        if (!builder.Has<RunStore>())
        {
            builder.Services
                .AddSingleton(Options.Create(builder.Configuration.ReadPlatformOptions()))
                .AddSingleton<NetworkCache>()
                .AddSingleton<ChangeFeed>()
                .AddSingleton<RunStore>()
                .AddSingleton<UploadStore>()
                .AddHostedService(provider => provider.GetRequiredService<ChangeFeed>());
        }

        var role = new ServiceRole(service);
        builder.Services.AddSingleton(role);
        return role;
    }

    /// <summary>Whoever waits for plans also takes them off their queue, so live sessions work without any Simulation replica.</summary>
    private static void AddPlanExchange(this IHostApplicationBuilder builder)
    {
        if (!builder.Has<PlanExchange>())
        {
            builder.Services.AddSingleton<PlanExchange>().AddQueue(Queues.Plans, Concurrency, provider => provider.Create<PlanConsumer>());
        }
    }

    private static bool Has<T>(this IHostApplicationBuilder builder) => builder.Services.Any(service => service.ServiceType == typeof(T));

    private static T Create<T>(this IServiceProvider provider, params object[] arguments) => ActivatorUtilities.CreateInstance<T>(provider, arguments);
}
