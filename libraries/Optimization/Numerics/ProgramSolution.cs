namespace TrafficPlatform.Optimization;

/// <param name="Method">What found it, as spans and benchmarks name it.</param>
/// <param name="Duals">For each row, what a unit more on its right side adds to the objective; null if the method has none.</param>
/// <param name="Converged">False if the time ran out first.</param>
internal sealed record ProgramSolution(string Method, double[] Values, double[]? Duals, bool Converged)
{
    /// <summary>No solution has a lower objective than this.</summary>
    public double? Bound { get; init; }

    public int Iterations { get; init; }

    /// <summary>The largest violation of a row.</summary>
    public double? PrimalResidual { get; init; }

    /// <summary>The largest violation of stationarity.</summary>
    public double? DualResidual { get; init; }

    /// <summary>The relative distance from an objective to the bound. No term of an objective here is negative, so zero is a bound too.</summary>
    public double? GapAt(double objective) => Bound is { } bound ? Math.Max(0, objective - Math.Max(0, bound)) / Math.Max(1, objective) : null;
}
