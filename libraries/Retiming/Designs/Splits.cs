namespace TrafficPlatform.Retiming;

/// <summary>One signal's cycle, sequence and splits while they are searched. Its lists are by phase of the design.</summary>
/// <param name="Sides">In running order, the phases of each ring between two barriers.</param>
/// <param name="StartSeconds">From any moment that is the same for all phases.</param>
internal sealed record Splits(double CycleSeconds, int[][][] Sides, double[] StartSeconds, double[] Seconds)
{
    /// <summary>By stage, its green. Only <see cref="StageMoves"/> keeps these.</summary>
    public double[] StageSeconds { get; init; } = [];
}

/// <summary>The steps by which a search may change a signal's splits. None takes a phase below its minimum.</summary>
internal interface ISplitMoves
{
    /// <summary>The plan that it was made for, with any phase that lacks its minimum lengthened.</summary>
    Splits Start { get; }

    /// <summary>Ways to make the cycle longer by some seconds, or shorter by at most so many.</summary>
    /// <param name="loads">By phase, how much of its split its traffic needs.</param>
    IEnumerable<Splits> Resized(Splits splits, double seconds, double[] loads);

    /// <summary>Ways to move at most some seconds from one part of the cycle to another.</summary>
    IEnumerable<Splits> Traded(Splits splits, double seconds, double[] loads);

    /// <summary>Ways to let one turn lead where it lags, or lag where it leads.</summary>
    IEnumerable<Splits> Resequenced(Splits splits);
}
