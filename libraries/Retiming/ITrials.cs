using TrafficPlatform.Model;

namespace TrafficPlatform.Retiming;

/// <summary>One run of a plan in the plant. It has a result or an error.</summary>
internal sealed record Trial(RunResult? Result, IReadOnlyList<CycleRecord> Cycles, string? Error)
{
    /// <summary>Empty unless they were asked for.</summary>
    public IReadOnlyList<ApproachDelay> Approaches { get; init; } = [];
}

/// <summary>Runs plans in the plant as they would be built, wherever that is, and keeps count.</summary>
internal interface ITrials
{
    int Done { get; }

    /// <param name="byApproach">Whether the delay of each approach is wanted.</param>
    /// <returns>By scenario and seed.</returns>
    Task<Trial[][]> RunAsync(string step, IReadOnlyList<Scenario> scenarios, IReadOnlyList<int> seeds, bool byApproach = false);

    /// <summary>Reports the step that is under way, and some more runs as done.</summary>
    void Count(string step, int runs);
}
