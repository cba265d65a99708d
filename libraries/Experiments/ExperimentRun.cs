using System.Text.Json.Serialization;
using TrafficPlatform.Model;

namespace TrafficPlatform.Experiments;

/// <summary>One piece of work for an executor.</summary>
public sealed class ExperimentRun
{
    private readonly Case item;
    private readonly bool keepsDetail;

    internal ExperimentRun(Case item, int seed, bool keepsDetail)
    {
        (this.item, this.keepsDetail) = (item, keepsDetail);
        Key = $"{item.Fingerprint}-{seed}{(keepsDetail ? "-detail" : "")}{(item.KeepsApproaches ? "-approaches" : "")}";
        Options = new RunOptions
        {
            Controller = item.Controller,
            Plant = item.Plant,
            Seed = seed,
            UntilSeconds = item.UntilSeconds,
            Detail = item.KeepsApproaches ? RunDetail.Junctions : RunDetail.Totals,
        };
    }

    /// <summary>Letters, digits and hyphens. It changes with any input, the seed or the program's version.</summary>
    public string Key { get; }

    public string Label => $"{item.Source}: {item.Label}, seed {Options.Seed}";

    /// <summary>The scenario's name in the experiment.</summary>
    public string Source => item.Source;

    /// <summary>With every setting applied.</summary>
    public Scenario Scenario => item.Scenario;

    public RunOptions Options { get; }

    /// <summary>A single plan, not a simulation. The runner makes it itself, so no executor sees it.</summary>
    public bool IsOpenLoop => item.IsOpenLoop;

    internal IReadOnlyList<RunWarning> WarningsBefore => item.WarningsBefore;

    /// <summary>The outcome of this run, with only as much of its cycles as reports read. A run whose solver failed has failed.</summary>
    public RunOutcome Completed(RunResult result, IEnumerable<CycleRecord> cycles) => FaultOf(result) is { } failure
        ? Failed(failure)
        : new()
        {
            Key = Key,
            Result = result with { Measures = null },
            Cycles = [.. cycles.Select(Trim)],
            Approaches = result.Measures is { } measures ? [.. ApproachesOf(measures)] : null,
        };

    public RunOutcome Failed(string error) => new() { Key = Key, Error = error };

    /// <summary>Why a result cannot stand for its controller, or null if it can.</summary>
    internal static string? FaultOf(RunResult result) =>
        result.Failure ?? (result.SolverChanges is null ? null : $"Its solver was changed, so it ran {SolverChange.CreditOf(result)}.");

    internal CycleRecord Trim(CycleRecord cycle) => cycle with
    {
        Routing = [],
        Links = keepsDetail ? cycle.Links : [],
        Signals = keepsDetail ? [.. cycle.Signals.Select(signal => signal with { Changes = [] })] : [],
    };

    private static IEnumerable<ApproachDelay> ApproachesOf(RunMeasures measures) =>
        from junction in measures.Junctions
        where junction.HasSignal
        from approach in junction.Approaches
        select new ApproachDelay(junction.Junction, approach.Link, approach.Traffic.Vehicles, approach.Traffic.DelaySeconds)
        {
            Streets = junction.Name,
        };
}

/// <summary>What a run left behind. It can be stored as JSON.</summary>
public sealed record RunOutcome
{
    public const int CurrentVersion = 1;

    public int Version { get; init; } = CurrentVersion;

    public required string Key { get; init; }

    public RunResult? Result { get; init; }

    public IReadOnlyList<CycleRecord> Cycles { get; init; } = [];

    public OpenLoopResult? Plan { get; init; }

    /// <summary>Why the run failed. It is tried again when the experiment is resumed.</summary>
    public string? Error { get; init; }

    /// <summary>Those of the signals, if the run's <see cref="RunOptions.Detail"/> asked for them.</summary>
    [JsonInclude]
    internal IReadOnlyList<ApproachDelay>? Approaches { get; init; }
}

public sealed record OpenLoopResult(double Objective, SolveStatus Status, double? Gap, double Seconds);
