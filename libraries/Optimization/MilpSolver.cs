using TrafficPlatform.Model;

namespace TrafficPlatform.Optimization;

/// <summary>The paper's MILP on OR-Tools. It is a relaxation: its flows may exceed what the true saturation flows allow.</summary>
internal sealed class MilpSolver() : MpcSolver(
    "dynamic-sf",
    "Saturation flow follows each queue's mix of CAVs and HDVs; the paper's MILP.",
    "envelopes",
    "mipGap",
    "mipWindowVehicles",
    "cavHeadwaySeconds",
    "hdvHeadwaySeconds")
{
    /// <summary>The share of the objective by which all chords together may exceed their squares near the start.</summary>
    private const double ChordError = 1e-3;

    /// <param name="tightens">False for the MILP as printed. Either form can have the literal or the refined objective.</param>
    public static SolvedProblem Solve(SolveRequest request, bool tightens, Deadline deadline)
    {
        var control = request.Network.Control;
        var backend = control.Backend switch
        {
            SolverBackend.Auto => SolverBackend.Scip,
            SolverBackend.Highs or SolverBackend.Scip or SolverBackend.Cbc => control.Backend,
            _ => throw new InputException([new InputProblem(null, "control.backend", "dynamic-sf has binaries, so it needs auto, highs, scip or cbc.")]),
        };

        var problem = Spans.Read(request, keepsEmptyCells: !tightens);
        var fast = tightens ? FastDynamicSolver.Solve(problem, SolverBackend.Auto, deadline) : null;
        SaturationEnvelopes envelopes = null!;
        var model = Spans.Build(() =>
        {
            var queues = new QueueModel(problem, Math.Min(problem.CavHeadwaySeconds, problem.HdvHeadwaySeconds));
            envelopes = new SaturationEnvelopes(problem, queues, fast?.Trajectory);
            return queues;
        });

        var solution = Spans.Solve(model.Program, () => OrToolsBackend.Solve(model.Program, backend, deadline, control.MipGap, fast is null ? null : GuessFrom(fast, model, envelopes)));
        var solved = solution is null
            ? null
            : new SolvedProblem(
                problem, model.Program, solution with { Duals = fast?.Solution.Duals }, new Trajectory(problem, model.Read(solution.Values), null), envelopes.FirstHeadways(solution.Values));
        if (solved is not null && (solved.Solution.Converged || fast is null || solved.Trajectory.Objective <= fast.Trajectory.Objective))
        {
            return solved;
        }

        // Out of time, and the start is still the best plan.
        fast ??= FastDynamicSolver.Solve(problem, SolverBackend.Auto, deadline);
        return fast with { Solution = fast.Solution with { Converged = false, Bound = solution?.Bound } };
    }

    public override SolvedProblem Solve(SolveRequest request, Deadline deadline) => Solve(request, tightens: !request.Network.Control.Literal, deadline);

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
