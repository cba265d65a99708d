using Google.OrTools.LinearSolver;
using TrafficPlatform.Model;
using LinearVariable = Google.OrTools.LinearSolver.Variable;

namespace TrafficPlatform.Optimization;

/// <summary>A point near the optimum. The back end completes its binaries to a first solution, and chords are short only around it.</summary>
/// <param name="ErrorPerSquare">How far a chord next to it may lie above its square.</param>
internal sealed record Guess(double[] Values, double ErrorPerSquare);

/// <summary>Solves a program on OR-Tools as an LP or a MILP, with each square replaced by chords.</summary>
internal static class OrToolsBackend
{
    /// <summary>The first chord's length, in vehicles or seconds.</summary>
    private const double FirstChord = 0.25;

    /// <summary>Each later chord is this share of its distance from the square's centre, which bounds the relative error.</summary>
    private const double ChordGrowth = 0.15;

    /// <param name="relativeGap">Where a search over binaries may stop.</param>
    /// <returns>Null if the time ran out before there was any solution.</returns>
    /// <exception cref="InvalidOperationException">The back end failed.</exception>
    public static ProgramSolution? Solve(QuadraticProgram program, SolverBackend backend, Deadline deadline, double relativeGap = 0, Guess? guess = null)
    {
        var hasBinaries = program.Variables.Any(variable => variable.IsBinary);
        var name = backend == SolverBackend.Highs && !hasBinaries ? "HIGHS_LP" : backend.ToString().ToUpperInvariant();
        using var solver = Solver.CreateSolver(name) ?? throw new InvalidOperationException($"OR-Tools has no {name} back end here.");
        var (variables, rows) = Load(solver, program, guess);
        if (deadline.HasPassed())
        {
            return null;
        }

        using var parameters = new MPSolverParameters();
        solver.SuppressOutput();
        NativeOutput.SendToStandardError();
        solver.SetTimeLimit((long)Math.Max(1, 900 * deadline.RemainingSeconds));
        if (hasBinaries)
        {
            parameters.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, relativeGap);
        }

        // OR-Tools 9.15 crashes the process when HiGHS is given a hint.
        if (hasBinaries && guess is not null && backend == SolverBackend.Scip)
        {
            int[] binaries = [.. Enumerable.Range(0, variables.Length).Where(index => program.Variables[index].IsBinary)];
            using var hinted = new MPVariableVector(Array.ConvertAll(binaries, index => variables[index]));
            solver.SetHint(hinted, Array.ConvertAll(binaries, index => guess.Values[index]));
        }

        if (backend == SolverBackend.Highs)
        {
            // HiGHS ignores the common parameters, and prints a banner unless its own flag is off.
            solver.SetSolverSpecificParametersAsString(FormattableString.Invariant($"output_flag=false\nthreads=1\nmip_rel_gap={relativeGap}"));
        }

        Solver.ResultStatus status;
        using (deadline.Cancellation.Register(() => solver.InterruptSolve()))
        {
            status = solver.Solve(parameters);
        }

        deadline.Cancellation.ThrowIfCancellationRequested();
        if (status is not (Solver.ResultStatus.OPTIMAL or Solver.ResultStatus.FEASIBLE))
        {
            return status is Solver.ResultStatus.INFEASIBLE or Solver.ResultStatus.UNBOUNDED or Solver.ResultStatus.MODEL_INVALID
                ? throw new InvalidOperationException($"The {name} back end ended with the status {status}.")
                : null;
        }

        var hasDuals = !hasBinaries && backend is not (SolverBackend.Scip or SolverBackend.Cbc);
        double[] values = [.. variables.Select(variable => variable.SolutionValue())];
        return new ProgramSolution(name.ToLowerInvariant(), values, hasDuals ? [.. rows.Select(row => row.DualValue())] : null, status == Solver.ResultStatus.OPTIMAL)
        {
            Bound = !hasBinaries ? null : backend == SolverBackend.Highs ? HighsBound(solver, status, relativeGap) : solver.Objective().BestBound(),
        };
    }

    /// <summary>OR-Tools does not pass on the bound of HiGHS, but an optimal status means that it is within the gap.</summary>
    private static double? HighsBound(Solver solver, Solver.ResultStatus status, double relativeGap) =>
        status == Solver.ResultStatus.OPTIMAL ? (1 - relativeGap) * solver.Objective().Value() : null;

    private static (LinearVariable[] Variables, Constraint[] Rows) Load(Solver solver, QuadraticProgram program, Guess? guess)
    {
        var objective = solver.Objective();
        var offset = program.ObjectiveConstant;
        var variables = new LinearVariable[program.Variables.Count];
        foreach (var (index, variable) in program.Variables.Index())
        {
            variables[index] = solver.MakeVar(variable.Lower, variable.Upper, variable.IsBinary, "");
            objective.SetCoefficient(variables[index], variable.Cost);
            if (variable.Weight == 0)
            {
                continue;
            }

            var anchor = Math.Clamp(guess?.Values[index] ?? variable.Centre, variable.Lower, variable.Upper);
            var shortest = guess is null ? FirstChord : Math.Max(FirstChord, 2 * Math.Sqrt(guess.ErrorPerSquare / variable.Weight));
            offset += variable.Weight * (anchor - variable.Centre) * (anchor - variable.Centre);
            var sum = solver.MakeConstraint(anchor, anchor);
            sum.SetCoefficient(variables[index], 1);
            foreach (var (sign, reach) in new[] { (1, variable.Upper - anchor), (-1, anchor - variable.Lower) })
            {
                for (double from = 0, to; from < reach - 1e-9; from = to)
                {
                    to = Math.Min(reach, from + Math.Max(shortest, (guess is null ? ChordGrowth : 1) * from));
                    var chord = solver.MakeNumVar(0, to - from, "");
                    sum.SetCoefficient(chord, -sign);
                    objective.SetCoefficient(chord, variable.Weight * (from + to + (2 * sign * (anchor - variable.Centre))));
                }
            }
        }

        objective.SetOffset(offset);
        objective.SetMinimization();
        var rows = new Constraint[program.RowCount];
        for (var row = 0; row < rows.Length; row++)
        {
            rows[row] = solver.MakeConstraint(program.IsEquation[row] ? program.RightSides[row] : double.NegativeInfinity, program.RightSides[row]);
            for (var entry = program.RowStarts[row]; entry < program.RowStarts[row + 1]; entry++)
            {
                // HiGHS calls a model invalid if it holds what rounding has left of a zero.
                if (Math.Abs(program.Coefficients[entry]) > 1e-8)
                {
                    rows[row].SetCoefficient(variables[program.Columns[entry]], program.Coefficients[entry]);
                }
            }
        }

        return (variables, rows);
    }
}
