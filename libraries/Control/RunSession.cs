using TrafficPlatform.Model;
using TrafficPlatform.Routing;
using TrafficPlatform.Signals;

namespace TrafficPlatform.Control;

/// <summary>
/// The plant's side of a run: the simulator, its detectors, the junction layer and the guard, a cycle at a time. The same
/// decisions always give the same run, so one that was interrupted can be replayed.
/// </summary>
public sealed class RunSession : IDisposable
{
    private readonly Network network;
    private readonly RunOptions options;
    private readonly ControllerDefinition controller;
    private readonly IPlant plant;
    private readonly JunctionLayer? junctions;
    private readonly SignalSupervisor signals;
    private readonly Sensors sensors;
    private readonly Detectors detectors;
    private readonly RunRecorder recorder;
    private readonly Func<int, string> shown;
    private readonly List<double> solveMilliseconds = [];
    private PlanInForce inForce = new(PlanSource.None, null, null, 0, null);
    private int fallbacks;

    /// <exception cref="InputException">The plant is unknown, or cannot run the scenario.</exception>
    public RunSession(Network network, RunOptions options)
    {
        (this.network, this.options) = (network, options);
        controller = Controllers.Resolve(options.Controller);
        var plantOptions = new PlantOptions(options.Seed, controller.Mode, options.OutputFolder)
        {
            Gui = options.Gui,
            Teleport = options.Teleport,
        };
        plant = Plants.Create(Plants.NameFor(network.Scenario, options), network, plantOptions);
        try
        {
            junctions = plant.RunsOwnSignals ? null : new JunctionLayer(network, plant.Signals, controller.Junction);
            signals = new SignalSupervisor(network, plant, junctions, controller.Mode);
            sensors = new Sensors(network, plant, options.Seed);
            detectors = new Detectors(network, plant.Signals);
            recorder = new RunRecorder(network, plant);
        }
        catch
        {
            plant.Dispose();
            throw;
        }

        shown = plant.Shown;
        Measurement = detectors.Take(0, []);
    }

    /// <summary>The number of the coming cycle, from 0.</summary>
    public int Cycle { get; private set; }

    /// <summary>What the coming cycle's plan is to be made from.</summary>
    public Measurement Measurement { get; private set; }

    public bool Finished => plant.Finished;

    /// <summary>Checks and applies a decision, then runs one cycle.</summary>
    /// <param name="decision">Null if none came in time, and for a controller without a solver.</param>
    public CycleRecord Advance(CycleDecision? decision, CancellationToken cancellation = default)
    {
        if (controller.Solver is not null)
        {
            Apply(decision);
        }

        var startSeconds = plant.TimeSeconds;
        while (plant.TimeSeconds < startSeconds + network.StepSeconds && !plant.Finished)
        {
            cancellation.ThrowIfCancellationRequested();
            RunSecond();
        }

        Measurement = detectors.Take(plant.TimeSeconds, sensors.Vehicles) with { Greens = GreensInForce() };
        return recorder.Take(Cycle++, startSeconds, Measurement, inForce.Plan) with
        {
            Solver = decision?.Solver,
            Active = controller.IsAdaptive || inForce is { Plan: not null, State.Active: true },
            Source = inForce.Source,
            Fallback = inForce.Fallback,
            SolveMilliseconds = decision?.SolveMilliseconds,
            Objective = inForce.Source == PlanSource.Solver ? inForce.Plan?.Objective : null,
            CavHeadwaySeconds = inForce.State?.CavHeadwaySeconds,
            HdvHeadwaySeconds = inForce.State?.HdvHeadwaySeconds,
            Routing = network.Control.RouteCavs ? [.. inForce.Plan?.Routing.Where(share => network.Outgoing(network.IndexOf(share.Link)).Count > 1) ?? []] : [],
        };
    }

    public RunResult Finish()
    {
        var totals = plant.Finish();
        List<double> times = solveMilliseconds.Count > 0 ? solveMilliseconds : [0];
        var solves = new SolveSummary(inForce.Source == PlanSource.None ? 0 : Cycle, Statistics.Median(times), times.Max(), fallbacks);
        return new RunResult(
            network.Scenario.Name, options.Controller, Plants.NameFor(network.Scenario, options), options.Seed, recorder.Kpis(totals),
            totals.Vehicles, solves)
        {
            Signals = signals.Counts,
            Warnings = signals.Warnings,
        };
    }

    public void Dispose() => plant.Dispose();

    private void Apply(CycleDecision? decision)
    {
        inForce = PlanInForce.Next(network, inForce, decision);
        fallbacks += inForce.Fallback is null ? 0 : 1;
        if (decision is not null)
        {
            solveMilliseconds.Add(decision.SolveMilliseconds);
        }

        junctions?.Advise(inForce.State, inForce.Plan);
        if (network.Control.RouteCavs && network.Destinations.Count > 0 && inForce.Source != PlanSource.LastPlan)
        {
            // With no plan and no estimate, CAVs go back to the quickest open routes at free flow.
            var costs = Router.Costs(network, inForce.State ?? new TrafficState { ClosedLinks = Measurement.ClosedLinks });
            plant.Guide(new RouteGuide(network, costs, inForce.Plan?.Routing ?? []));
        }
    }

    private void RunSecond()
    {
        junctions?.Step(sensors.Vehicles, sensors.Passages, shown);
        signals.Advance();
        recorder.Observe();
        sensors.Sense();
        detectors.Observe(plant.TimeSeconds, sensors.Vehicles, sensors.Passages, shown);
    }

    private Dictionary<string, IReadOnlyList<double>> GreensInForce() => network.Signals.ToDictionary(
        signal => signal.Id,
        IReadOnlyList<double> (signal) => [.. (junctions?.Greens(signal.Index) ?? signal.FixedGreenSeconds).Select(seconds => (double)seconds)]);
}
