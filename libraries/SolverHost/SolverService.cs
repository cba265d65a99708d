using Microsoft.Extensions.Configuration;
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
    /// <remarks>A program that <c>--plugin</c> has started serves its first solver on its standard streams instead.</remarks>
    /// <returns>The process's exit code.</returns>
    public static Task<int> RunAsync(string[] args, params IReadOnlyList<ISolver> solvers) => StandardStreams.AreWanted
        ? Task.FromResult(StandardStreams.Serve(solvers[0]))
        : ServiceHost.RunAsync(args, builder => builder.AddSolvers(solvers));

    /// <summary>Hosts those of the solvers that <c>Traffic:Solvers</c> names, or all of them if it is not set.</summary>
    public static void AddSolvers(this IHostApplicationBuilder builder, IReadOnlyList<ISolver> available)
    {
        var solvers = Choose(available, builder.Configuration["Traffic:Solvers"]);
        var concurrency = Concurrency(builder.Configuration);
        var role = new ServiceRole(ServiceNames.Optimization)
        {
            PresentSolvers = () => [.. solvers.Select(SolverInfo.Of)],
            KeepsScenarios = true,
        };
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

    internal static int Concurrency(IConfiguration configuration) =>
        configuration.ReadNumber("Traffic:SolverConcurrency", Environment.ProcessorCount, 1, 1024);

    internal static void CheckName(SolverInfo info)
    {
        if (!Queues.IsSolverName(info.Name))
        {
            throw new InputException($"'{info.Name}' is not a solver name: use up to 64 lower-case letters, digits and hyphens.");
        }
    }

    private static List<ISolver> Choose(IReadOnlyList<ISolver> available, string? setting)
    {
        foreach (var solver in available)
        {
            CheckName(solver.Info);
        }

        var names = setting?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [];
        return names.Length == 0
            ? [.. available]
            : [.. names.Distinct().Select(name => available.FirstOrDefault(solver => solver.Info.Name == name) ?? throw new InputException(
                $"Traffic:Solvers names '{name}', but this service has only {string.Join(", ", available.Select(solver => solver.Info.Name))}."))];
    }
}
