using TrafficPlatform.Model;

namespace TrafficPlatform.Optimization;

/// <summary>
/// The non-convex problem as a sequence of QPs. The first holds each saturation flow at its measured value; the later
/// ones linearise s * G around the best plan so far. Each is played through the true dynamics, so every plan is feasible.
/// </summary>
internal sealed class FastDynamicSolver() : MpcSolver(
    "dynamic-sf-fast", "Saturation flow follows each queue's mix of CAVs and HDVs; a short sequence of convex QPs.", "cavHeadwaySeconds", "hdvHeadwaySeconds")
{
    private const int MaxRounds = 10;

    /// <summary>The search ends when a QP promises less than this share of the objective.</summary>
    private const double LeastGain = 1e-3;

    /// <summary>Added to phi where s is differentiated, because its slope has no bound as a link empties (s).</summary>
    private const double DampingSeconds = 4;

    /// <summary>It doubles whenever a round delivers less than half of what it promised.</summary>
    private const double FirstStiffness = 0.03;

    /// <summary>Plays decisions through the non-convex dynamics.</summary>
    public static Trajectory Play(CycleProblem problem, Decisions decisions) => new(problem, decisions, (_, queues) => Headways.OfQueues(problem, queues));

    public static SolvedProblem Solve(CycleProblem problem, SolverBackend backend, string? warmStart, Deadline deadline)
    {
        var measured = Headways.OfQueues(problem, [.. problem.Cells.Select(cell => cell.Initial)]);
        SolvedProblem Round(Trajectory? around, double stiffness)
        {
            var model = Spans.Build(() => Linearise(problem, measured, around, stiffness));

            // Rounds are told apart by gains far smaller than the gap of the first-order method.
            var convex = new ConvexProblem(problem, model, decisions => Play(problem, decisions))
            {
                NeedsOptimum = true,
                Start = warmStart,
            };
            var solved = convex.Solve(measured, backend, deadline);
            warmStart = solved.WarmStart;
            return solved;
        }

        var (best, stiffness) = (Round(null, 0), FirstStiffness);
        var (converged, last) = (best.Solution.Converged, best.Trajectory);
        for (var round = 1; converged && round < MaxRounds && problem.Horizon > 1 && problem.HasBothClasses; round++)
        {
            SolvedProblem next;
            try
            {
                next = Round(last, stiffness);
            }
            catch (TimeoutException)
            {
                converged = false;
                break;
            }

            var promised = last.Objective - next.Program.Objective(next.Solution.Values);
            stiffness *= last.Objective - next.Trajectory.Objective > 0.5 * promised ? 1 : 2;
            (converged, last) = (next.Solution.Converged, next.Trajectory);
            best = last.Objective < best.Trajectory.Objective ? next : best;
            if (promised < LeastGain * Math.Max(1, last.Objective))
            {
                break;
            }
        }

        // A QP's bound holds for that QP only.
        return best with { Solution = best.Solution with { Converged = converged, Bound = null } };
    }

    public override SolvedProblem Solve(SolveRequest request, Deadline deadline) =>
        Solve(Spans.Read(request), request.Network.Control.Backend, request.WarmStart, deadline);

    /// <summary>Around s0, G0 and phi0, the outflow is at most s0 * G + (G0 / phi0) * (X - s0 * phi).</summary>
    /// <param name="stiffness">The cost of moving a queue away from the plan's, as a share of the cost of a final queue.</param>
    private static QueueModel Linearise(CycleProblem problem, Headways measured, Trajectory? around, double stiffness)
    {
        var model = new QueueModel(problem, Math.Min(problem.CavHeadwaySeconds, problem.HdvHeadwaySeconds));
        for (var step = 0; step < problem.Horizon; step++)
        {
            if (around is null || step == 0)
            {
                Array.ForEach(problem.Supplies, supply => model.LimitOutflow(step, supply, measured));
                continue;
            }

            var queues = around.Queues[step];
            var headways = Headways.OfQueues(problem, queues);
            foreach (var supply in problem.Supplies)
            {
                var (cells, headway) = (problem.Commodities.OnLink[supply.Group.Link], headways.Hdv[supply.Group.Link]);
                var slope = supply.At(around.Greens[step]) / ((headway * (cells.Sum(cell => queues[cell]) + Headways.PriorVehicles(problem))) + DampingSeconds);
                foreach (var cell in cells)
                {
                    var own = problem.Cells[cell].IsCav ? problem.CavHeadwaySeconds : problem.HdvHeadwaySeconds;
                    model.Program.Add(model.Queues[step][cell] with { Constant = -queues[cell] }, slope * ((own / headway) - 1));
                }

                model.LimitOutflow(step, supply, headways);
            }

            foreach (var (index, cell) in problem.Cells.Index())
            {
                model.Program.AddSquare(model.Queues[step][index].Index, stiffness * (1 + problem.Weights.W3) / problem.Storage[cell.Link], queues[index]);
            }
        }

        return model;
    }
}
