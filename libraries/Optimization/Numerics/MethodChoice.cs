namespace TrafficPlatform.Optimization;

/// <summary>Chooses between the interior-point and the first-order method by the multiplications that each is predicted to need.</summary>
internal static class MethodChoice
{
    /// <summary>Each is a factorisation. The count hardly varies with the network.</summary>
    private const double InteriorPointIterations = 20;

    /// <summary>Each is two passes over the matrix. The count is that of a hard state, from a cold start.</summary>
    private const double FirstOrderIterations = 600;

    /// <summary>How many times the multiplications an exact optimum is worth. Those of a factorisation are also twice as fast.</summary>
    private const double WorthOfExactness = 15;

    /// <summary>The most rows that are ever ordered for factoring. The ordering takes rows^2 / 8 bytes.</summary>
    private const int MostRows = 12_000;

    /// <summary>The most multiplications that a factorisation may ever take: about a second for the whole solve.</summary>
    private const double MostOperations = 3e8;

    /// <param name="needsOptimum">Whether a gap of a per cent would spoil the answer, so that only size rules factoring out.</param>
    /// <returns>Null if the first-order method is the better choice.</returns>
    public static InteriorPoint? InteriorPointFor(QuadraticProgram program, bool needsOptimum)
    {
        var firstOrder = needsOptimum ? double.PositiveInfinity : FirstOrderIterations * 2 * program.Columns.Count;

        // Only the ordering tells what a factorisation costs, so it is not begun if it costs more than the other method in all.
        var ordering = (double)program.RowCount * program.RowCount;
        var perFactorisation = Math.Min(MostOperations, WorthOfExactness * firstOrder / InteriorPointIterations);
        return program.RowCount <= MostRows && ordering <= firstOrder ? InteriorPoint.Prepare(program, perFactorisation) : null;
    }
}
