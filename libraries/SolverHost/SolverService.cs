using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Hosting;
using TrafficPlatform.Contracts;
using TrafficPlatform.Model;
using TrafficPlatform.ServiceDefaults;

namespace TrafficPlatform.SolverHost;

/// <summary>The Optimization service: each solver gets a queue of its own and is announced by heartbeat.</summary>
public static class SolverService
{
    /// <summary>Serves the solvers on the broker that <c>ConnectionStrings__rabbitmq</c> names, until the process is told to stop.</summary>
    /// <returns>The process's exit code.</returns>
    public static Task<int> RunAsync(string[] args, params IReadOnlyList<ISolver> solvers) =>
        ServiceHost.RunAsync(args, builder => builder.AddSolvers(solvers));

    /// <summary>Hosts those of the solvers that <c>Traffic:Solvers</c> names, or all of them if it is not set.</summary>
    public static void AddSolvers(this IHostApplicationBuilder builder, IReadOnlyList<ISolver> available)
    {
        var solvers = Choose(available, builder.Configuration["Traffic:Solvers"]);
        var concurrency = builder.Configuration.ReadNumber("Traffic:SolverConcurrency", Environment.ProcessorCount, 1, 1024);
        var role = new ServiceRole(ServiceNames.Optimization, [.. solvers.Select(SolverInfo.Of)]) { KeepsScenarios = true };
        builder.Services.AddSingleton(role);
        builder.Services.TryAddSingleton<NetworkCache>();
        if (builder.Services.All(service => service.ServiceType != typeof(Cancellations)))
        {
            builder.Services.AddSingleton<Cancellations>();
            builder.Services.AddBroadcast(Queues.Cancellations, provider => provider.GetRequiredService<Cancellations>());
        }

        foreach (var solver in solvers)
        {
            builder.Services.AddQueue(
                Queues.Solve(solver.Info.Name),
                concurrency,
                provider => ActivatorUtilities.CreateInstance<SolveConsumer>(provider, solver, concurrency, role));
        }
    }

    private static List<ISolver> Choose(IReadOnlyList<ISolver> available, string? setting)
    {
        if (available.FirstOrDefault(solver => !Queues.IsSolverName(solver.Info.Name)) is { } misnamed)
        {
            throw new InputException($"'{misnamed.Info.Name}' is not a solver name: use up to 64 lower-case letters, digits and hyphens.");
        }

        var names = setting?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [];
        return names.Length == 0
            ? [.. available]
            : [.. names.Distinct().Select(name => available.FirstOrDefault(solver => solver.Info.Name == name) ?? throw new InputException(
                $"Traffic:Solvers names '{name}', but this service has only {string.Join(", ", available.Select(solver => solver.Info.Name))}."))];
    }
}
