using TrafficPlatform.Model;

namespace TrafficPlatform.Optimization;

/// <summary>A solver whose headways do not depend on the queues, which makes problem (1) a convex QP.</summary>
internal sealed class ConvexSolver(string name, string description, Func<CycleProblem, Headways> headwaysOf, params string[] options)
    : MpcSolver(name, description, options)
{
    /// <summary>The most rows that are ordered for factoring. The ordering takes rows^2 / 8 bytes.</summary>
    private const int MaxFactoredRows = 20_000;

    /// <summary>Multiplications in one factorisation, per entry of the matrix, beyond which the first-order method is quicker.</summary>
    private const double MaxOperationsPerEntry = 2_000;

    public static QueueModel Build(CycleProblem problem, IReadOnlyList<Headways> byStep) => Spans.Build(() =>
    {
        var model = new QueueModel(problem, byStep.Min(headways => Math.Min(headways.Cav.Min(), headways.Hdv.Min())));
        for (var step = 0; step < problem.Horizon; step++)
        {
            foreach (var supply in problem.Supplies)
            {
                model.LimitOutflow(step, supply, byStep[step]);
            }
        }

        return model;
    });

    /// <exception cref="TimeoutException">OR-Tools had no solution within the time limit.</exception>
    public static SolvedProblem Solve(CycleProblem problem, IReadOnlyList<Headways> byStep, SolverBackend backend, Deadline deadline)
    {
        var model = Build(problem, byStep);
        var program = model.Program;
        Trajectory Play(double[] values) => new(problem, model.Read(values), (step, _) => byStep[step]);

        ProgramSolution? solution = null;
        if (backend == SolverBackend.Auto)
        {
            solution = Spans.Solve(program, () => InteriorPoint.Prepare(program, double.MaxValue)!.Solve(deadline));
        }

        solution ??= Spans.Solve(program, () => OrToolsBackend.Solve(program, backend == SolverBackend.Auto ? SolverBackend.Clp : backend, deadline))
            ?? throw new TimeoutException($"No plan was found within the time limit of {problem.Network.Control.TimeLimitSeconds} s.");
        return new SolvedProblem(problem, program, solution, Play(solution.Values), byStep[0]);
    }

    public override SolvedProblem Solve(SolveRequest request, Deadline deadline)
    {
        var problem = Spans.Read(request);
        return Solve(problem, [.. Enumerable.Repeat(headwaysOf(problem), problem.Horizon)], request.Network.Control.Backend, deadline);
    }
}
