using System.Diagnostics;
using TrafficPlatform.Model;

namespace TrafficPlatform.Optimization;

/// <summary>The spans of one plan: <c>plan</c>, and inside it <c>read state</c> and each <c>build model</c> and <c>solve model</c>.</summary>
internal static class Spans
{
    public static ControlPlan Plan(string solver, Func<ControlPlan> plan) => Record("plan", span =>
    {
        span?.SetTag("solver", solver);
        var result = plan();
        span?.SetTag("variables", result.Variables).SetTag("constraints", result.Constraints)
            .SetTag("status", result.Status.ToString()).SetTag("gap", result.Gap).SetTag("objective", result.Objective);
        return result;
    });

    public static CycleProblem Read(SolveRequest request, bool keepsEmptyCells = false) => Record("read state", _ => new CycleProblem(request, keepsEmptyCells));

    public static QueueModel Build(Func<QueueModel> build) => Record("build model", span =>
    {
        var model = build();
        Describe(span, model.Program);
        return model;
    });

    public static ProgramSolution? Solve(QuadraticProgram program, Func<ProgramSolution?> solve) => Record("solve model", span =>
    {
        Describe(span, program);
        var solution = solve();
        span?.SetTag("method", solution?.Method).SetTag("iterations", solution?.Iterations)
            .SetTag("status", solution is null ? "NoSolution" : solution.Converged ? nameof(SolveStatus.Optimal) : nameof(SolveStatus.TimeLimit))
            .SetTag("gap", solution?.GapAt(program.Objective(solution.Values)))
            .SetTag("primal_residual", solution?.PrimalResidual).SetTag("dual_residual", solution?.DualResidual);
        return solution;
    });

    private static void Describe(Activity? span, QuadraticProgram program) =>
        span?.SetTag("solver", span.Parent?.GetTagItem("solver")).SetTag("variables", program.Variables.Count).SetTag("constraints", program.RowCount);

    private static T Record<T>(string name, Func<Activity?, T> work)
    {
        using var span = TrafficTelemetry.Source.StartActivity(name);
        try
        {
            return work(span);
        }
        catch (Exception error) when (span is not null)
        {
            span.SetStatus(ActivityStatusCode.Error, error.Message);
            throw;
        }
    }
}
