using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace TrafficPlatform.Optimization;

/// <summary>The primal-dual hybrid gradient method, with diagonal steps, reflection, Halpern's anchor and restarts.</summary>
internal sealed class PrimalDualSteps
{
    /// <summary>The iterations between two looks at the progress.</summary>
    public const int Batch = 32;

    /// <summary>The share that is taken of the longest stable step.</summary>
    private const double StepShare = 0.998;

    /// <summary>A variable at zero is scaled as if it were this large. A link's HDVs far outnumber each destination's CAVs.</summary>
    private const float LeastValue = 0.3f;

    /// <summary>Duals below this are all scaled much alike.</summary>
    private const float SmallDual = 10;

    /// <summary>The anchor moves once the error has fallen to this share of its own.</summary>
    private const double GoodProgress = 0.2;

    /// <summary>It also moves if the error has fallen to this share and then rises.</summary>
    private const double SomeProgress = 0.8;

    /// <summary>And it moves in any case once it has stood for this share of all iterations.</summary>
    private const double OldAnchor = 0.2;

    private const double FirstPrimalWeight = 20;

    /// <summary>Restarts never learn a weight below this, since large networks then take more iterations.</summary>
    private const double LeastPrimalWeight = 5;

    private const double LeastMove = 1e-9;

    private readonly Crew crew;

    /// <summary>How much larger the steps of duals are than those of variables. It is learnt at each restart.</summary>
    private double primalWeight = FirstPrimalWeight;

    private double anchorError = double.PositiveInfinity, lastError = double.PositiveInfinity;
    private int sinceRestart;

    public PrimalDualSteps(QuadraticProgram program, double[] values, double[] duals, Crew crew)
    {
        this.crew = crew;
        var (rows, columns) = PackedRows.Of(program, crew);
        (Primal, Dual) = (new FirstOrderSide(columns, sign: 1), new FirstOrderSide(rows, sign: -1));
        crew.Run(() => DescribeVariables(program, values), () => DescribeRows(program, duals));
        Rescale();
    }

    public FirstOrderSide Primal { get; }

    public FirstOrderSide Dual { get; }

    public int Iterations { get; private set; }

    public void RunBatch()
    {
        var (anchorShare, records) = (0f, false);
        var (primalSize, dualSize) = ((float)(StepShare / primalWeight), (float)(StepShare * primalWeight));
        Action<int> stepPrimal = part => Primal.Step(part, Dual.Current, primalSize, anchorShare, records);
        Action<int> stepDual = part => Dual.Step(part, Primal.Reflected, dualSize, anchorShare, records);
        for (var step = 1; step <= Batch; step++)
        {
            (anchorShare, records) = (1f / (++sinceRestart + 1), step == Batch);
            crew.Run(Primal.Parts, stepPrimal);
            crew.Run(Dual.Parts, stepDual);
        }

        Iterations += Batch;

        // The length of the last step, which is zero only at the optimum.
        var error = Math.Sqrt((primalWeight * Primal.SquaredLength) + (Dual.SquaredLength / primalWeight));
        var hasStalled = error <= SomeProgress * anchorError && error > lastError;
        if (error <= GoodProgress * anchorError || hasStalled || sinceRestart >= OldAnchor * Iterations)
        {
            Restart();
            anchorError = error;
        }

        lastError = error;
    }

    private void Restart()
    {
        Rescale();
        var (primalMove, dualMove) = (Primal.Restart(), Dual.Restart());
        if (primalMove > LeastMove && dualMove > LeastMove)
        {
            primalWeight = Math.Max(LeastPrimalWeight, Math.Sqrt(primalWeight * dualMove / primalMove));
        }

        sinceRestart = 0;
    }

    private void Rescale()
    {
        crew.Run(() => Primal.Resize(LeastValue, perUnit: 1), () => Dual.Resize(least: 1, 1 / SmallDual));
        crew.Run(Primal.Parts, part => Primal.SetNorms(part, Dual));
        crew.Run(Dual.Parts, part => Dual.SetNorms(part, Primal));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DescribeVariables(QuadraticProgram program, double[] values)
    {
        var variables = CollectionsMarshal.AsSpan(program.Variables);
        for (var column = 0; column < variables.Length; column++)
        {
            ref readonly var variable = ref variables[column];
            Primal.Describe(column, variable.Lower, variable.Upper, -variable.SlopeAt(0), 2 * variable.Weight, values[column]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DescribeRows(QuadraticProgram program, double[] duals)
    {
        for (var row = 0; row < duals.Length; row++)
        {
            var most = program.IsEquation[row] ? double.PositiveInfinity : 0;
            Dual.Describe(row, double.NegativeInfinity, most, program.RightSides[row], 0, duals[row]);
        }
    }
}
