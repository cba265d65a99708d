using System.Diagnostics;
using MassTransit;
using TrafficPlatform.Contracts;
using TrafficPlatform.Model;

namespace TrafficPlatform.Platform;

/// <summary>Leaves a solver's first answer to a cycle where the plant's worker finds it, or records it as a shadow's.</summary>
internal sealed class PlanConsumer(RunStore store, PendingCycles pending, ShadowLog shadows, SolveTickets tickets)
    : IConsumer<PlanComputed>
{
    private const int MaxErrorLength = 500;

    public async Task Consume(ConsumeContext<PlanComputed> context)
    {
        // In this order, so that whoever gets the next ticket for the cycle sees that it has been answered.
        var answer = context.Message;
        await AcceptAsync(answer);
        await tickets.CloseAsync(answer.RunId, answer.Cycle, answer.Solver);
    }

    public async Task AcceptAsync(PlanComputed answer)
    {
        if (!Queues.IsSolverName(answer.Solver)
            || await store.FindAsync(answer.RunId) is not { } document
            || await store.NetworkAsync(answer.RunId, document.ScenarioHash) is not { } network)
        {
            return;
        }

        answer = Checked(network, answer);
        if (await pending.SaveAnswerAsync(answer, Sample(answer, shadow: false)))
        {
            return;
        }

        if (document.Run.Shadows.Contains(answer.Solver) && answer.Cycle >= 0 && answer.Cycle <= document.Run.Cycles)
        {
            await shadows.RecordAsync(answer.RunId, AsShadow(answer), Sample(answer, shadow: true));
        }
    }

    private static PlanComputed Checked(Network network, PlanComputed answer)
    {
        var error = answer.Plan is null
            ? answer.Error ?? "The solver gave no plan."
            : PlanCheck.Problem(network, answer.Plan) is { } problem ? $"Invalid plan: {problem}." : null;
        return answer with
        {
            Plan = error is null ? answer.Plan : null,
            WarmStart = error is null ? answer.WarmStart : null,
            Error = error is { Length: > MaxErrorLength } ? error[..MaxErrorLength] : error,
            SolveMilliseconds = Math.Max(0, answer.SolveMilliseconds),
        };
    }

    private static SolveSample Sample(PlanComputed answer, bool shadow) => new(
        answer.RunId,
        answer.Cycle,
        answer.Instance,
        DateTimeOffset.UtcNow,
        answer.SolveMilliseconds,
        shadow,
        answer.Plan?.KnownObjective,
        answer.Error,
        Activity.Current?.TraceId.ToHexString())
    {
        Overhead = answer.Overhead,
    };

    private static ShadowResult AsShadow(PlanComputed answer) =>
        new(answer.Cycle, answer.Solver, answer.SolveMilliseconds, answer.Plan?.KnownObjective, answer.Plan?.Greens, answer.Error)
        {
            Overhead = answer.Overhead,
        };
}
