using TrafficPlatform.Contracts;
using TrafficPlatform.Model;

namespace TrafficPlatform.Cli;

/// <summary>A plugin in the place of a solver or of a junction controller. Its program is started anew after it has broken down.</summary>
/// <param name="mostBreakdowns">After so many it is given up, and every further request fails at once.</param>
internal sealed class RunningPlugin(Plugin plugin, int mostBreakdowns) : ISolver, IPhaseController, IDisposable
{
    /// <summary>A solver aims for its time limit, so its answer may come this much later.</summary>
    private const double SolveGraceSeconds = 5;

    private readonly Lock gate = new();
    private readonly string id = Guid.NewGuid().ToString("N");
    private PluginProcess? process;
    private string? lastBreakdown;
    private int breakdowns;
    private int solves;

    public SolverInfo Info { get; } = plugin.Info;

    public ControlPlan Solve(SolveRequest request, CancellationToken cancellation)
    {
        var (network, limit) = (request.Network, TimeSpan.FromSeconds(request.Network.Control.TimeLimitSeconds + SolveGraceSeconds));
        var message = new SolveCycle
        {
            RunId = id,
            Cycle = Interlocked.Increment(ref solves) - 1,
            Solver = Info.Name,
            Deadline = DateTimeOffset.UtcNow + limit,
            ScenarioHash = Provenance.HashOf(network.Scenario),
            Scenario = network.Scenario,
            Signals = SignalBounds.Of(network),
            State = request.State,
            Costs = request.Costs,
            WarmStart = request.WarmStart,
        };
        var answer = Ask<SolveCycle, PluginPlan>(message, limit, cancellation);
        return answer is { Plan: { } plan, Error: null }
            ? plan with { WarmStart = answer.WarmStart }
            : throw new InvalidOperationException(answer.Error ?? "The answer has neither 'plan' nor 'error'.");
    }

    public PhaseChoice Choose(PhaseRequest request, CancellationToken cancellation) =>
        Ask<ChoosePhases, PhasesChosen>(ChoosePhases.Of(request), TimeSpan.FromSeconds(request.TimeLimitSeconds), cancellation).ToChoice();

    public void Dispose() => process?.Dispose();

    private TAnswer Ask<TRequest, TAnswer>(TRequest request, TimeSpan limit, CancellationToken cancellation)
        where TAnswer : Message
    {
        lock (gate)
        {
            if (breakdowns >= mostBreakdowns)
            {
                throw new PluginException($"The plugin was given up after {breakdowns} breakdowns. The last: {lastBreakdown}");
            }

            cancellation.ThrowIfCancellationRequested();
            try
            {
                process ??= plugin.Start(cancellation);
                return process.Ask<TRequest, TAnswer>(request, limit, cancellation);
            }
            catch (Exception failure)
            {
                // Its late answer would be taken for that of the next request.
                process?.Kill();
                (process, lastBreakdown) = (null, failure.Message);
                breakdowns++;
                throw;
            }
        }
    }
}
