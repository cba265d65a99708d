using TrafficPlatform.Model;

namespace TrafficPlatform.Optimization;

/// <summary>What the built-in solvers share: their description, time limit and span.</summary>
/// <param name="options">The settings that it reads beyond those that all of them do.</param>
internal abstract class MpcSolver(string name, string description, params string[] options) : ISolver
{
    public SolverInfo Info { get; } = new(
        name, typeof(MpcSolver).Assembly.GetName().Version!.ToString(3), description, ["horizon", "literal", "weights", "maxGreenChangeSeconds", "timeLimitSeconds", "backend", .. options]);

    public ControlPlan Solve(SolveRequest request, CancellationToken cancellation) =>
        Spans.Plan(name, () => Solve(request, new Deadline(request.Network.Control.TimeLimitSeconds, cancellation)).ToPlan());

    public abstract SolvedProblem Solve(SolveRequest request, Deadline deadline);
}
