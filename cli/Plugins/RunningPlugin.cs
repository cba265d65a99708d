using System.Diagnostics;
using TrafficPlatform.Contracts;
using TrafficPlatform.Model;

namespace TrafficPlatform.Cli;

/// <summary>A plugin in the place of a solver or of a junction controller. Its program is started anew after it has broken down.</summary>
/// <param name="mostBreakdowns">After so many it is given up, and every further request fails at once.</param>
/// <param name="watch">With it, the program is also started anew after an edit.</param>
internal sealed class RunningPlugin(Plugin plugin, int mostBreakdowns, PluginWatch? watch = null)
    : IHostedSolver, IPhaseController, IDisposable
{
    /// <summary>A solver aims for its time limit, so its answer may come this much later.</summary>
    private const double SolveGraceSeconds = 5;

    private readonly Lock gate = new();
    private readonly string id = Guid.NewGuid().ToString("N");
    private Plugin started = plugin;
    private PluginProcess? process;
    private string? lastBreakdown;
    private int breakdowns;
    private int solves;

    /// <summary>During a request's turn it is that of the program that answers, and otherwise the latest.</summary>
    public SolverInfo Info => (gate.IsHeldByCurrentThread ? started : watch?.Last ?? started).Info;

    public ControlPlan Solve(SolveRequest request, CancellationToken cancellation) => Solve(request, _ => { }, cancellation);

    public ControlPlan Solve(SolveRequest request, Action<SolveOverhead> onTurn, CancellationToken cancellation)
    {
        var (network, limit) = (request.Network, TimeSpan.FromSeconds(request.Network.Control.TimeLimitSeconds + SolveGraceSeconds));
        var message = new SolveCycle
        {
            RunId = id,
            Cycle = Interlocked.Increment(ref solves) - 1,
            Solver = Info.Name,
            Deadline = default,
            ScenarioHash = Provenance.HashOf(network.Scenario),
            Scenario = network.Scenario,
            Signals = SignalBounds.Of(network),
            State = request.State,
            Costs = request.Costs,
            WarmStart = request.WarmStart,
        };
        PluginPlan Ask(PluginProcess program) =>
            program.Ask<SolveCycle, PluginPlan>(message with { Deadline = DateTimeOffset.UtcNow + limit }, limit, cancellation);
        var answer = InTurn(Ask, onTurn, cancellation);
        return answer is { Plan: { } plan, Error: null }
            ? plan with { WarmStart = answer.WarmStart }
            : throw new InvalidOperationException(answer.Error ?? "The answer has neither 'plan' nor 'error'.");
    }

    public PhaseChoice Choose(PhaseRequest request, CancellationToken cancellation)
    {
        var limit = TimeSpan.FromSeconds(request.TimeLimitSeconds);
        PhasesChosen Ask(PluginProcess program) =>
            program.Ask<ChoosePhases, PhasesChosen>(ChoosePhases.Of(request), limit, cancellation) with
            {
                ControllerVersion = Info.FullVersion,
            };
        return InTurn(Ask, _ => { }, cancellation).ToChoice();
    }

    public void Dispose()
    {
        watch?.Dispose();
        process?.Dispose();
    }

    /// <summary>The program answers one request at a time.</summary>
    private TAnswer InTurn<TAnswer>(Func<PluginProcess, TAnswer> ask, Action<SolveOverhead> onTurn, CancellationToken cancellation)
    {
        var arrived = Stopwatch.GetTimestamp();
        lock (gate)
        {
            var waited = Stopwatch.GetElapsedTime(arrived);
            if (breakdowns >= mostBreakdowns)
            {
                throw new PluginException($"The plugin was given up after {breakdowns} breakdowns. The last: {lastBreakdown}");
            }

            cancellation.ThrowIfCancellationRequested();
            try
            {
                return ask(Ready(startup => onTurn(new(waited.TotalMilliseconds, startup.TotalMilliseconds)), cancellation));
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

    /// <summary>The program with the present code, which is started if need be.</summary>
    /// <param name="onStartup">Gets the time that this took, whether it succeeded or not.</param>
    private PluginProcess Ready(Action<TimeSpan> onStartup, CancellationToken cancellation)
    {
        var (clock, before) = (Stopwatch.StartNew(), process);
        try
        {
            if (watch?.Current(cancellation) is { } current && !ReferenceEquals(current, started))
            {
                process?.Dispose();
                (started, process) = (current, null);
            }

            return process ??= started.Start(cancellation);
        }
        finally
        {
            onStartup(before is not null && process == before ? TimeSpan.Zero : clock.Elapsed);
        }
    }
}
