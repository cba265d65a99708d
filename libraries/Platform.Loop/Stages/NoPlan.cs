using MassTransit;
using TrafficPlatform.Contracts;
using TrafficPlatform.ServiceDefaults;

namespace TrafficPlatform.Platform;

internal static class NoPlan
{
    /// <summary>Answers in the place of a solver that cannot be asked, so that the cycle falls back at once and says why.</summary>
    public static Task SendNoPlanAsync(this Messenger messenger, ConsumeContext<CycleMessage> context, string solver, string reason)
    {
        var answer = new PlanComputed
        {
            RunId = context.Message.RunId,
            Cycle = context.Message.Cycle,
            Solver = solver,
            Instance = ServiceRole.Instance,
            Error = reason,
        };
        return messenger.SendAsync(context, Queues.Plans, answer, mayCompress: false, context.CancellationToken);
    }
}
