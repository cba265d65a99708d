using TrafficPlatform.Model;

namespace TrafficPlatform.Optimization;

/// <summary>One QP of a cycle, and the choice of the method that solves it.</summary>
/// <param name="Play">Turns a point's decisions into a feasible plan.</param>
internal sealed record ConvexProblem(CycleProblem Problem, QueueModel Model, Func<Decisions, Trajectory> Play)
{
    /// <summary>The proven distance from the optimum at which the first-order method stops.</summary>
    public const double FirstOrderGap = 0.009;

    /// <summary>Whether to use the interior-point method wherever it is practical, and not only where it is cheap.</summary>
    public bool NeedsOptimum { get; init; }

    /// <summary>The <see cref="SolvedProblem.WarmStart"/> of a similar problem.</summary>
    public string? Start { get; init; }

    /// <param name="first">What the model assumes for the coming cycle.</param>
    /// <exception cref="TimeoutException">OR-Tools had no solution within the time limit.</exception>
    public SolvedProblem Solve(Headways first, SolverBackend backend, Deadline deadline)
    {
        var program = Model.Program;
        ProgramSolution? SolveOwn() =>
            MethodChoice.InteriorPointFor(program, NeedsOptimum) is { } method ? method.Solve(deadline) : SolveFirstOrder(deadline);

        var solution = backend == SolverBackend.Auto ? Spans.Solve(program, SolveOwn) : null;
        var outside = backend == SolverBackend.Auto ? SolverBackend.Clp : backend;
        solution ??= Spans.Solve(program, () => LinearBackend.Solve(program, outside, deadline))
            ?? throw new TimeoutException($"No plan was found within the time limit of {Problem.Network.Control.TimeLimitSeconds} s.");
        return new SolvedProblem(Problem, program, solution, Play(Model.Read(solution.Values)), first)
        {
            // The other methods cannot use one, and the next cycle will most likely choose as this one did.
            WarmStart = solution.Method == FirstOrder.Name ? WarmStartText.Write(WarmStart.Of(Problem, Model, solution)) : null,
        };
    }

    /// <param name="threads">Null for as many as are free and of use.</param>
    public ProgramSolution SolveFirstOrder(Deadline deadline, int? threads = null)
    {
        var method = new FirstOrder(Model.Program, Model.Balances(), values => Play(Model.Read(values)).Objective);
        var start = WarmStartText.Read(Problem, Start) ?? new WarmStart(Problem);
        using var crew = threads is { } given ? new Crew(given - 1) : method.HireCrew();
        return method.Solve(start.Values(Problem, Model), start.Duals(Model), FirstOrderGap, crew, deadline);
    }
}
