using TrafficPlatform.Model;

namespace TrafficPlatform.Optimization;

/// <summary>The paper's MILP on OR-Tools. It is a relaxation: its flows may exceed what the true saturation flows allow.</summary>
internal sealed class MilpSolver() : MpcSolver(
    "dynamic-sf",
    "Saturation flow follows each queue's mix of CAVs and HDVs; the paper's MILP.",
    "envelopes",
    "mipGap",
    "tightenMilp",
    "mipWindowVehicles",
    "cavHeadwaySeconds",
    "hdvHeadwaySeconds")
{
    /// <summary>The share of the objective by which all chords together may exceed their squares near the start.</summary>
    private const double ChordError = 1e-3;

    public override SolvedProblem Solve(SolveRequest request, Deadline deadline)
    {
        var control = request.Network.Control;
        var tightens = control.TightenMilp ?? !control.Literal;
        var backend = control.Backend switch
        {
            // Each is the quicker on its form, as measured.
            SolverBackend.Auto => tightens ? SolverBackend.Highs : SolverBackend.Scip,
            SolverBackend.Highs or SolverBackend.Scip or SolverBackend.Cbc => control.Backend,
            _ => throw new InputException([new InputProblem(null, "control.backend", "dynamic-sf has binaries, so it needs auto, highs, scip or cbc.")]),
        };

        var problem = Spans.Read(request, keepsEmptyCells: !tightens);
        var fast = FastDynamicSolver.Solve(problem, SolverBackend.Auto, request.WarmStart, deadline);
        SaturationEnvelopes envelopes = null!;
        var model = Spans.Build(() =>
        {
            var queues = new QueueModel(problem, Math.Min(problem.CavHeadwaySeconds, problem.HdvHeadwaySeconds));
            envelopes = new SaturationEnvelopes(problem, queues, tightens ? fast.Trajectory : null);
            return queues;
        });

        var guess = tightens ? GuessFrom(fast, model, envelopes) : null;
        var solution = Spans.Solve(model.Program, () => LinearBackend.Solve(model.Program, backend, deadline, control.MipGap, guess));
        var trajectory = solution is null ? null : new Trajectory(problem, model.Read(solution.Values), null);
        if (trajectory is not null && trajectory.Objective <= fast.Trajectory.Objective)
        {
            return fast with
            {
                Program = model.Program,
                Solution = solution! with { Duals = fast.Solution.Duals },
                Trajectory = trajectory,
                FirstHeadways = envelopes.FirstHeadways(solution.Values),
            };
        }

        // The fast plan is feasible for the MILP too, and the search found none better within its gap or its time.
        return fast with { Program = model.Program, Solution = (solution ?? fast.Solution with { Converged = false }) with { Duals = fast.Solution.Duals } };
    }

    /// <summary>The MILP's first variables are those of the QP.</summary>
    private static Guess GuessFrom(SolvedProblem fast, QueueModel model, SaturationEnvelopes envelopes)
    {
        var values = new double[model.Program.Variables.Count];
        fast.Solution.Values.CopyTo(values, 0);
        foreach (var binary in envelopes.StartingSegments())
        {
            values[binary] = 1;
        }

        return new Guess(values, ChordError * fast.Trajectory.Objective / Math.Max(1, model.Program.Variables.Count(variable => variable.Weight > 0)));
    }
}
