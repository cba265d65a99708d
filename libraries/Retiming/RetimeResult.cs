using TrafficPlatform.Model;

namespace TrafficPlatform.Experiments;

/// <summary>A timing plan, and the runs that say what it is worth.</summary>
public sealed record RetimeResult
{
    /// <summary>The scenario as it came.</summary>
    public required Scenario Shipped { get; init; }

    /// <summary>The scenario with the new timings, or <see cref="Shipped"/> if they were not better.</summary>
    public required Scenario Plan { get; init; }

    /// <summary>Whether <see cref="Plan"/> has new timings.</summary>
    public required bool Improved { get; init; }

    public required RetimeOptions Options { get; init; }

    /// <summary>Runs of the shipped timings, on seeds that the search did not use.</summary>
    public required IReadOnlyList<RunResult> Before { get; init; }

    /// <summary>
    /// Runs of the best timings found, on the same seeds, also if they were then dropped. Empty if the search found none.
    /// </summary>
    public required IReadOnlyList<RunResult> After { get; init; }

    /// <summary>Empty if the search ran on the capacity model alone.</summary>
    public required IReadOnlyList<int> SearchSeeds { get; init; }

    /// <summary>All the simulations that it took.</summary>
    public required int Runs { get; init; }

    /// <summary>The stretches of time that have a plan each. There is one unless <see cref="RetimeOptions.ByPeriod"/> is set.</summary>
    public required IReadOnlyList<RetimePeriod> Periods { get; init; }

    /// <summary>By junction id, why a signal keeps its shipped timing, as a clause that follows "because".</summary>
    public required IReadOnlyDictionary<string, string> Kept { get; init; }

    /// <summary>Those of the scenario and of the runs in <see cref="Before"/> and <see cref="After"/>.</summary>
    public required IReadOnlyList<RunWarning> Warnings { get; init; }
}

/// <summary>
/// A stretch of time with one plan. Lists follow the signals, movements and links of the scenario's <see cref="Network"/>.
/// </summary>
/// <param name="Timings">By signal, what <see cref="RetimeResult.Plan"/> runs.</param>
/// <param name="Groups">By signal, a number from 1 that signals with a common cycle share, or 0 for one that runs alone.</param>
/// <param name="VehPerHour">By movement, as measured.</param>
/// <param name="CruiseSeconds">By link, the measured time to drive it without queuing.</param>
public sealed record RetimePeriod(
    int FromSeconds, int ToSeconds, IReadOnlyList<SignalTiming> Timings, IReadOnlyList<int> Groups, IReadOnlyList<double> VehPerHour,
    IReadOnlyList<double> CruiseSeconds);

/// <param name="Step">What is being done, as a short phrase with a capital.</param>
/// <param name="MostRuns">It may finish with fewer.</param>
public sealed record RetimeProgress(string Step, int RunsDone, int MostRuns);
