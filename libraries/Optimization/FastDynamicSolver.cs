using TrafficPlatform.Model;

namespace TrafficPlatform.Optimization;

/// <summary>
/// The non-convex problem as a sequence of QPs. Each holds the saturation flows at those that the last one's queues
/// gave; its decisions are then played through the true dynamics, so whichever is kept is feasible.
/// </summary>
internal sealed class FastDynamicSolver() : MpcSolver(
    "dynamic-sf-fast", "Saturation flow follows each queue's mix of CAVs and HDVs; a short sequence of convex QPs.", "cavHeadwaySeconds", "hdvHeadwaySeconds")
{
    private const int MaxRounds = 6;

    /// <summary>A round that gains less than this share of the objective is the last.</summary>
    private const double LeastGain = 1e-3;

    /// <summary>Plays decisions through the non-convex dynamics.</summary>
    public static Trajectory Play(CycleProblem problem, Decisions decisions) => new(problem, decisions, (_, queues) => Headways.OfQueues(problem, queues));

    public static SolvedProblem Solve(CycleProblem problem, SolverBackend backend, Deadline deadline)
    {
        Headways[] byStep = [.. Enumerable.Repeat(Headways.OfQueues(problem, [.. problem.Cells.Select(cell => cell.Initial)]), problem.Horizon)];
        SolvedProblem? best = null;
        for (var round = 0; round < MaxRounds; round++)
        {
            SolvedProblem solved;
            try
            {
                solved = ConvexSolver.Solve(problem, byStep, backend, deadline);
            }
            catch (TimeoutException) when (best is not null)
            {
                return best with { Solution = best.Solution with { Converged = false } };
            }

            var played = Play(problem, solved.Trajectory.Decisions);
            var gain = best is null ? 1 : 1 - (played.Objective / Math.Max(1e-9, best.Trajectory.Objective));

            // A QP's bound holds for its own saturation flows only.
            best = gain > 0 ? solved with { Trajectory = played, Solution = solved.Solution with { Bound = null } } : best!;
            if (!solved.Solution.Converged)
            {
                return best with { Solution = best.Solution with { Converged = false } };
            }

            if (gain < LeastGain || problem.Horizon == 1)
            {
                break;
            }

            byStep = [.. played.Queues[..^1].Select(queues => Headways.OfQueues(problem, queues))];
        }

        return best!;
    }

    public override SolvedProblem Solve(SolveRequest request, Deadline deadline) =>
        Solve(Spans.Read(request), request.Network.Control.Backend, deadline);
}
