using TrafficPlatform.Model;

namespace TrafficPlatform.Optimization;

/// <summary>A solver whose headways do not depend on the queues, which makes problem (1) a convex QP.</summary>
internal sealed class ConvexSolver(string name, string description, Func<CycleProblem, Headways> headwaysOf, params string[] options)
    : MpcSolver(name, description, options)
{
    /// <summary>The most rows that are ordered for factoring. The ordering takes rows^2 / 8 bytes.</summary>
    private const int MaxFactoredRows = 12_000;

    /// <summary>Multiplications in one factorisation, beyond which exactness is no longer worth its time.</summary>
    private const double MaxOperations = 3e8;

    /// <summary>The proven distance from the optimum at which the first-order method stops.</summary>
    private const double FirstOrderGap = 0.009;

    /// <summary>The QP in which the same headways hold at every step.</summary>
    public static QueueModel Build(CycleProblem problem, Headways headways) => Spans.Build(() =>
    {
        var model = new QueueModel(problem, Math.Min(headways.Cav.Min(), headways.Hdv.Min()));
        for (var step = 0; step < problem.Horizon; step++)
        {
            foreach (var supply in problem.Supplies)
            {
                model.LimitOutflow(step, supply, headways);
            }
        }

        return model;
    });

    /// <param name="play">Turns a point's decisions into a feasible plan.</param>
    /// <exception cref="TimeoutException">OR-Tools had no solution within the time limit.</exception>
    public static SolvedProblem Solve(CycleProblem problem, QueueModel model, Func<Decisions, Trajectory> play, Headways first, SolverBackend backend, Deadline deadline)
    {
        var program = model.Program;
        ProgramSolution? SolveOwn() => program.RowCount <= MaxFactoredRows && InteriorPoint.Prepare(program, MaxOperations) is { } method
            ? method.Solve(deadline)
            : SolveFirstOrder(problem, model, play, deadline);

        var solution = backend == SolverBackend.Auto ? Spans.Solve(program, SolveOwn) : null;
        solution ??= Spans.Solve(program, () => OrToolsBackend.Solve(program, backend == SolverBackend.Auto ? SolverBackend.Clp : backend, deadline))
            ?? throw new TimeoutException($"No plan was found within the time limit of {problem.Network.Control.TimeLimitSeconds} s.");
        return new SolvedProblem(problem, program, solution, play(model.Read(solution.Values)), first);
    }

    public static ProgramSolution SolveFirstOrder(CycleProblem problem, QueueModel model, Func<Decisions, Trajectory> play, Deadline deadline) =>
        new FirstOrder(model.Program, model.Write(play(FreeFlowStart.Of(problem))), model.FlowsFromDestination())
            .Solve(values => play(model.Read(values)).Objective, FirstOrderGap, deadline);

    public override SolvedProblem Solve(SolveRequest request, Deadline deadline)
    {
        var problem = Spans.Read(request);
        var headways = headwaysOf(problem);
        return Solve(problem, Build(problem, headways), decisions => new Trajectory(problem, decisions, (_, _) => headways), headways, request.Network.Control.Backend, deadline);
    }
}
