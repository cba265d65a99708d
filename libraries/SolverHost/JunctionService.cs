using MassTransit;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using TrafficPlatform.Contracts;
using TrafficPlatform.Model;
using TrafficPlatform.ServiceDefaults;

namespace TrafficPlatform.SolverHost;

/// <summary>Hosts a junction controller, as <see cref="SolverService"/> does a solver.</summary>
public static class JunctionService
{
    /// <summary>Serves the command line that has started this program as a plugin, or else the broker, until it is told to stop.</summary>
    /// <returns>The process's exit code.</returns>
    public static Task<int> RunAsync(string[] args, IPhaseController controller) => StandardStreams.AreWanted
        ? Task.FromResult(StandardStreams.Serve(controller))
        : ServiceHost.RunAsync(args, builder => builder.AddJunctionController(controller));

    public static void AddJunctionController(this IHostApplicationBuilder builder, IPhaseController controller)
    {
        SolverService.CheckName(controller.Info);
        var role = new ServiceRole(ServiceNames.Optimization)
        {
            PresentJunctionControllers = () => [SolverInfo.OfJunctions(controller)],
            KeepsScenarios = true,
        };
        builder.Services.AddSingleton(role);
        builder.Services.AddQueue(
            Queues.Choose(controller.Info.Name), SolverService.Concurrency(builder.Configuration), _ => new Consumer(controller));
    }

    private sealed class Consumer(IPhaseController controller) : IConsumer<ChoosePhases>
    {
        public async Task Consume(ConsumeContext<ChoosePhases> context)
        {
            if (context.Message.Deadline > DateTimeOffset.UtcNow)
            {
                var answer = await Compute.RunAsync(() => context.Message.AnswerBy(controller, context.CancellationToken));
                await context.SendToAsync(Queues.Phases, answer, context.CancellationToken);
            }
        }
    }
}
