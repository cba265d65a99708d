using Google.OrTools.LinearSolver;
using TrafficPlatform.Model;
using LinearVariable = Google.OrTools.LinearSolver.Variable;

namespace TrafficPlatform.Optimization;

/// <summary>Every back end but HiGHS, through the common interface of OR-Tools.</summary>
internal static class OrToolsBackend
{
    /// <summary>A back end forgets an interruption that comes before it has begun, so it is asked again and again.</summary>
    private static readonly TimeSpan BetweenInterruptions = TimeSpan.FromMilliseconds(20);

    /// <inheritdoc cref="LinearBackend.Solve"/>
    public static ProgramSolution? Solve(ChordProgram program, SolverBackend backend, Deadline deadline, double relativeGap)
    {
        var name = backend.ToString().ToUpperInvariant();
        using var solver = Solver.CreateSolver(name) ?? throw new InvalidOperationException($"OR-Tools has no {name} back end here.");
        var (variables, rows) = Load(solver, program.Linear, deadline.Cancellation);
        if (deadline.HasPassed())
        {
            return null;
        }

        using var parameters = new MPSolverParameters();
        solver.SuppressOutput();
        solver.SetTimeLimit((long)(1000 * LinearBackend.SecondsFor(deadline)));
        if (program.HasBinaries)
        {
            parameters.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, relativeGap);
        }

        if (backend == SolverBackend.Scip && program.Hints is [_, ..] hints)
        {
            using var hinted = new MPVariableVector(Array.ConvertAll(hints, hint => variables[hint.Variable]));
            solver.SetHint(hinted, Array.ConvertAll(hints, hint => hint.Value));
        }

        var status = Run(solver, parameters, deadline.Cancellation);
        if (status is not (Solver.ResultStatus.OPTIMAL or Solver.ResultStatus.FEASIBLE))
        {
            return status is Solver.ResultStatus.INFEASIBLE or Solver.ResultStatus.UNBOUNDED or Solver.ResultStatus.MODEL_INVALID
                ? throw new InvalidOperationException($"The {name} back end ended with the status {status}.")
                : null;
        }

        var isOptimal = status == Solver.ResultStatus.OPTIMAL;
        var hasDuals = isOptimal && !program.HasBinaries && backend is not (SolverBackend.Scip or SolverBackend.Cbc);
        var values = Array.ConvertAll(variables, variable => variable.SolutionValue());
        var duals = hasDuals ? Array.ConvertAll(rows, row => row.DualValue()) : null;
        return new ProgramSolution(name.ToLowerInvariant(), values, duals, isOptimal)
        {
            Bound = program.HasBinaries ? solver.Objective().BestBound() : null,
        };
    }

    private static Solver.ResultStatus Run(Solver solver, MPSolverParameters parameters, CancellationToken cancellation)
    {
        using var ended = new ManualResetEventSlim();
        var interrupter = new Thread(() =>
        {
            // One that answers false cannot be interrupted.
            while (solver.InterruptSolve() && !ended.Wait(BetweenInterruptions))
            {
            }
        })
        { IsBackground = true };

        Solver.ResultStatus status;
        using (cancellation.Register(() => interrupter.Start()))
        {
            status = solver.Solve(parameters);
        }

        // The solver must outlive the last interruption.
        ended.Set();
        if (interrupter.IsAlive)
        {
            interrupter.Join();
        }

        cancellation.ThrowIfCancellationRequested();
        return status;
    }

    private static (LinearVariable[] Variables, Constraint[] Rows) Load(
        Solver solver, QuadraticProgram program, CancellationToken cancellation)
    {
        var objective = solver.Objective();
        var variables = new LinearVariable[program.Variables.Count];
        foreach (var (index, variable) in program.Variables.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            variables[index] = solver.MakeVar(variable.Lower, variable.Upper, variable.IsBinary, "");
            objective.SetCoefficient(variables[index], variable.Cost);
        }

        objective.SetOffset(program.ObjectiveConstant);
        objective.SetMinimization();
        var rows = new Constraint[program.RowCount];
        for (var row = 0; row < rows.Length; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            rows[row] = solver.MakeConstraint(program.LeftSide(row), program.RightSides[row]);
            for (var entry = program.RowStarts[row]; entry < program.RowStarts[row + 1]; entry++)
            {
                rows[row].SetCoefficient(variables[program.Columns[entry]], program.Coefficients[entry]);
            }
        }

        return (variables, rows);
    }
}
