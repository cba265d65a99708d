using TrafficPlatform.Model;

namespace TrafficPlatform.Optimization;

/// <summary>A solver whose headways do not depend on the queues, which makes problem (1) a convex QP.</summary>
internal sealed class ConvexSolver(string name, string description, Func<CycleProblem, Headways> headwaysOf, params string[] options)
    : MpcSolver(name, description, options)
{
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

    public override SolvedProblem Solve(SolveRequest request, Deadline deadline)
    {
        var problem = Spans.Read(request);
        var headways = headwaysOf(problem);
        var convex = new ConvexProblem(problem, Build(problem, headways), decisions => new(problem, decisions, (_, _) => headways))
        {
            // The literal model is there to be compared with the paper's optima.
            NeedsOptimum = problem.IsLiteral,
            Start = request.WarmStart,
        };
        return convex.Solve(headways, request.Network.Control.Backend, deadline);
    }
}
