using System.Diagnostics;
using MassTransit;
using TrafficPlatform.Contracts;
using TrafficPlatform.Model;

namespace TrafficPlatform.Platform;

/// <summary>Leaves a solver's first answer to a cycle where the plant's worker finds it, or records it as a shadow's.</summary>
internal sealed class PlanConsumer(RunStore store, ChangeFeed changes) : IConsumer<PlanComputed>
{
    private const int KeptSolves = 1000;
    private const int MaxErrorLength = 500;

    public static string Awaited(int cycle, string? solver) => $"{cycle}:{solver}";

    public Task Consume(ConsumeContext<PlanComputed> context) => AcceptAsync(context.Message);

    public async Task AcceptAsync(PlanComputed answer)
    {
        if (!Queues.IsSolverName(answer.Solver)
            || await store.FindAsync(answer.RunId) is not { } document
            || await store.NetworkAsync(answer.RunId, document.ScenarioHash) is not { } network)
        {
            return;
        }

        answer = Checked(network, answer);
        var key = Keys.Run(answer.RunId);
        var writes = Sample(answer, shadow: false).Add("HSET", key, RunFields.Answer, Packed.Pack(answer)).Add("HDEL", key, RunFields.Awaited);
        if (await writes.CommitIfAsync(store.Database, key, RunFields.Awaited, Awaited(answer.Cycle, answer.Solver)))
        {
            changes.Announce(answer.RunId, Change.Answer);
        }
        else if (document.Run.Shadows.Contains(answer.Solver) && answer.Cycle >= 0 && answer.Cycle <= document.Run.Cycles)
        {
            await RecordShadowAsync(answer);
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
            Error = error is { Length: > MaxErrorLength } ? error[..MaxErrorLength] : error,
            SolveMilliseconds = Math.Max(0, answer.SolveMilliseconds),
        };
    }

    private static Writes Sample(PlanComputed answer, bool shadow)
    {
        var sample = new SolveSample(
            answer.RunId,
            answer.Cycle,
            answer.Instance,
            DateTimeOffset.UtcNow,
            answer.SolveMilliseconds,
            shadow,
            answer.Plan?.Objective,
            answer.Error,
            Activity.Current?.TraceId.ToHexString());
        return new Writes().Add("LPUSH", Keys.Solves(answer.Solver), Packed.Pack(sample)).Add("LTRIM", Keys.Solves(answer.Solver), 0, KeptSolves - 1);
    }

    private async Task RecordShadowAsync(PlanComputed answer)
    {
        var (key, field) = (Keys.Shadows(answer.RunId), ShadowLog.Field(answer.Cycle, answer.Solver));
        var result = new ShadowResult(answer.Cycle, answer.Solver, answer.SolveMilliseconds, answer.Plan?.Objective, answer.Plan?.Greens, answer.Error);
        if (!await Sample(answer, shadow: true).Add("HSET", key, field, Packed.Pack(result)).CommitIfAsync(store.Database, key, field, ""))
        {
            return;
        }

        changes.Announce(answer.RunId, Change.Progress);
        if (!await store.Database.KeyExistsAsync(Keys.Run(answer.RunId)))
        {
            // The run was deleted meanwhile, and nothing else would remove this.
            await store.Database.KeyDeleteAsync(key);
        }
    }
}
