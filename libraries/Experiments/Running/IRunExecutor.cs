using TrafficPlatform.Model;

namespace TrafficPlatform.Experiments;

/// <summary>Where an experiment's simulations run.</summary>
public interface IRunExecutor
{
    /// <summary>How many runs to have under way at once.</summary>
    int Concurrency { get; }

    /// <summary>False if an earlier result was made by another version of the program, of SUMO or of its solver than is here.</summary>
    bool IsCurrent(RunResult result) => true;

    /// <summary>A run that fails returns <see cref="ExperimentRun.Failed"/>. An exception stops the whole experiment.</summary>
    Task<RunOutcome> RunAsync(ExperimentRun run, CancellationToken cancellation);
}
