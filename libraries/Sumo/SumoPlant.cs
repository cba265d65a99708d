using System.Globalization;

namespace TrafficPlatform.Sumo;

/// <summary>
/// SUMO as the plant. A scenario with a <see cref="Scenario.SumoConfig"/> runs from those files; any other is exported
/// first. SUMO works in a temporary folder, and only its results are moved to <see cref="PlantOptions.OutputFolder"/>.
/// </summary>
public sealed class SumoPlant : IPlant
{
    private readonly ScratchFolder scratch = new();
    private readonly string folder;
    private readonly PlantOptions options;
    private readonly SumoProcess process;
    private readonly TraciConnection traci;
    private readonly SumoSimulation simulation;
    private readonly SumoVersion version;
    private readonly IReadOnlyList<RunWarning> adaptations;
    private PlantTotals? totals;
    private bool disposed;

    /// <exception cref="InputException">The SUMO files cannot be read, or the scenario was edited in a way that they overrule.</exception>
    /// <exception cref="SumoException">SUMO is not installed, is too old, or rejects the files.</exception>
    public SumoPlant(Network network, PlantOptions options)
    {
        (this.options, folder) = (options, scratch.Path);
        try
        {
            version = SumoVersion.Installed;
            var setup = network.Scenario.SumoConfig is null ? ExportSetup.Prepare(network, options, folder) : CitySetup.Prepare(network, options, folder);
            RunFiles.Write(folder, setup, network.Scenario, options);
            using var reservation = SumoProcess.ReservePort(out var port);
            string[] arguments = ["-c", RunFiles.Config, "--remote-port", port.ToString(CultureInfo.InvariantCulture)];
            process = options.Gui ? new SumoProcess("sumo-gui", folder, [.. arguments, "--start", "--quit-on-end", "--delay", "50"]) : new SumoProcess("sumo", folder, arguments);
            Signals = [.. setup.Signals.Select(signal => signal.Layout)];
            (OtherSignals, adaptations) = (setup.OtherSignals, setup.Warnings);
            EndSeconds = setup.HasEnd ? network.Scenario.DurationSeconds : null;
            traci = new TraciConnection(process.Connect(port));
            simulation = new SumoSimulation(traci, setup, network, options);
            Talk(simulation.Start);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public IReadOnlyList<SignalLayout> Signals { get; }

    public IReadOnlyList<OtherSignal> OtherSignals { get; }

    public bool RunsOwnSignals => options.Signals != SignalMode.Commanded;

    /// <summary>All that a run may leave in its <see cref="PlantOptions.OutputFolder"/>, as paths from there.</summary>
    public static IReadOnlyList<string> OutputFiles { get; } = [.. RunFiles.Kept, .. ExportSetup.Kept.Select(ExportSetup.KeptAs)];

    /// <summary>The version of the SUMO that this machine runs, or null if it has none.</summary>
    public static string? InstalledVersion
    {
        get
        {
            try
            {
                return SumoVersion.Installed.Text;
            }
            catch (SumoException)
            {
                return null;
            }
        }
    }

    public int? EndSeconds { get; }

    public int TimeSeconds => simulation.TimeSeconds;

    public bool Finished => simulation.Finished;

    public ReadOnlySpan<VehicleSighting> Vehicles => simulation.Tracker.Sightings;

    public ReadOnlySpan<Passage> Passages => simulation.Tracker.Passages;

    public ReadOnlySpan<TimeLoss> Losses => simulation.Ledger.Losses;

    internal CavGuidance Guidance => simulation.Guidance;

    internal int ProcessId => process.Id;

    public void Show(int signal, string state) => simulation.Show(signal, state);

    public void Release(int signal) => simulation.Release(signal);

    public string Shown(int signal) => simulation.Shown(signal);

    public bool IsCalled(int signal, int head) => simulation.Buttons.IsCalled(signal, head);

    public void Guide(RouteGuide guide) => Guidance.Guide = guide;

    public void Advance() => Talk(simulation.Step);

    public PlantTotals Finish()
    {
        if (totals is null)
        {
            Talk(traci.Close);
            process.WaitForSuccess();
            totals = RunFiles.ReadTotals(folder, simulation.Fleet.Discarded, simulation.Ledger) with
            {
                SumoVersion = version.Text,
                Warnings = [.. version.Warnings, .. adaptations, .. process.Warnings.Where(IsOfScenario)],
            };
            if (options.OutputFolder is { } output)
            {
                RunFiles.Keep(folder, output);
            }
        }

        return totals;
    }

    public void Dispose()
    {
        if (!disposed)
        {
            disposed = true;
            traci?.Dispose();
            process?.Dispose();
            scratch.Dispose();
        }
    }

    /// <summary>The actuated programs are written here, and which of their turns SUMO can detect is no fault of the scenario.</summary>
    private bool IsOfScenario(RunWarning warning) =>
        options.Signals != SignalMode.Actuated || !warning.Place.Contains(ActuationProbe.Undetected, StringComparison.Ordinal);

    /// <summary>When the connection breaks, the cause is in what SUMO printed.</summary>
    private void Talk(Action conversation)
    {
        try
        {
            conversation();
        }
        catch (IOException error)
        {
            throw process.Failure(error);
        }
    }
}
