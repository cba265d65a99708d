using System.Globalization;
using System.Text;

namespace TrafficPlatform.Sumo;

/// <summary>
/// SUMO as the plant. A scenario with a <see cref="Scenario.SumoConfig"/> runs from those files; any other is exported
/// first. SUMO works in a temporary folder, and only its results are moved to <see cref="PlantOptions.OutputFolder"/>.
/// </summary>
public sealed class SumoPlant : IPlant
{
    /// <summary>A run with no end stops once its demand is over and no vehicle has reached a new link for this long.</summary>
    private const int GridlockSeconds = 900;

    /// <summary>It stops this long after its demand in any case, since a rerouter can keep a vehicle circling for ever.</summary>
    private const int LongestDrainSeconds = 86_400;

    private readonly string folder = Directory.CreateTempSubdirectory("traffic-sumo-").FullName;
    private readonly Scenario scenario;
    private readonly PlantOptions options;
    private readonly SumoSetup setup;
    private readonly SumoProcess process;
    private readonly TraciConnection traci;
    private readonly Fleet fleet;
    private readonly PassageTracker tracker;
    private readonly IncidentEffects incidents;
    private readonly string[] shown;
    private readonly string?[] commanded;
    private int lastProgressSeconds;
    private PlantTotals? totals;
    private bool disposed;

    /// <exception cref="InputException">The SUMO files cannot be read, or the scenario was edited in a way that they overrule.</exception>
    /// <exception cref="SumoException">SUMO is not installed, is too old, or rejects the files.</exception>
    public SumoPlant(Network network, PlantOptions options)
    {
        (scenario, this.options) = (network.Scenario, options);
        try
        {
            setup = scenario.SumoConfig is null ? ExportSetup.Prepare(network, options, folder) : CitySetup.Prepare(network, options, folder);
            RunFiles.Write(folder, setup, scenario, options);
            using var reservation = SumoProcess.ReservePort(out var port);
            string[] arguments = ["-c", RunFiles.Config, "--remote-port", port.ToString(CultureInfo.InvariantCulture)];
            process = options.Gui ? new SumoProcess("sumo-gui", folder, [.. arguments, "--start", "--quit-on-end", "--delay", "50"]) : new SumoProcess("sumo", folder, arguments);
            Signals = [.. setup.Signals.Select(signal => signal.Layout)];
            shown = [.. Signals.Select(signal => signal.Program[0].State)];
            commanded = new string?[Signals.Count];
            tracker = new PassageTracker(setup.Map);
            traci = new TraciConnection(process.Connect(port));
            fleet = new Fleet(traci, setup, network);
            incidents = new IncidentEffects(traci, setup, network, options.Seed);
            Guidance = new CavGuidance(traci, setup, network, incidents.ClosedLinks);
            Talk(Start);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public IReadOnlyList<SignalLayout> Signals { get; }

    public bool RunsOwnSignals => options.Signals != SignalMode.Commanded;

    public int TimeSeconds { get; private set; }

    public bool Finished => TimeSeconds >= scenario.DurationSeconds
        && (setup.HasEnd || !fleet.ExpectsMore || TimeSeconds - lastProgressSeconds >= GridlockSeconds || TimeSeconds >= scenario.DurationSeconds + LongestDrainSeconds);

    public ReadOnlySpan<VehicleSighting> Vehicles => tracker.Sightings;

    public ReadOnlySpan<Passage> Passages => tracker.Passages;

    internal CavGuidance Guidance { get; }

    internal int ProcessId => process.Id;

    public void Show(int signal, string state)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(state.Length, Signals[signal].Heads.Count);
        if (commanded[signal] != state)
        {
            commanded[signal] = state;
            traci.Set(TraciCommand.CmdSetTlVariable, TraciVariable.TlRedYellowGreenState, setup.Signals[signal].Id).Value(setup.Signals[signal].ToSumo(state));
        }
    }

    public string Shown(int signal) => shown[signal];

    public void Guide(RouteGuide guide) => Guidance.Guide = guide;

    public void Advance() => Talk(Step);

    public PlantTotals Finish()
    {
        if (totals is null)
        {
            Talk(traci.Close);
            process.WaitForSuccess();
            totals = RunFiles.ReadTotals(folder, fleet.Discarded);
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
            Directory.Delete(folder, recursive: true);
        }
    }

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

    private void Start()
    {
        traci.CheckVersion();
        foreach (var signal in RunsOwnSignals ? setup.Signals : [])
        {
            traci.Subscribe(TraciCommand.CmdSubscribeTlVariable, signal.Id, TraciVariable.TlRedYellowGreenState);
            traci.Exchange().Accepted(TraciCommand.CmdSubscribeTlVariable);
        }

        fleet.Start();
        tracker.Update(fleet.Vehicles, 0);
    }

    private void Step()
    {
        incidents.Apply(fleet, TimeSeconds);
        Guidance.Steer(fleet.Vehicles);
        var reply = traci.Step(setup.BeginSeconds + ++TimeSeconds);
        fleet.BeginSecond(TimeSeconds);
        var signal = 0;
        for (var left = reply.Count(); left > 0; left--)
        {
            var result = reply.Command(out var code);
            switch (code)
            {
                case TraciCommand.ResponseSubscribeVehicleVariable:
                    fleet.ReadVehicle(result);
                    break;
                case TraciCommand.ResponseSubscribeSimVariable:
                    fleet.ReadSimulation(result);
                    break;
                case TraciCommand.ResponseSubscribeTlVariable:
                    ReadSignal(signal++, result);
                    break;
            }
        }

        for (var index = 0; index < shown.Length; index++)
        {
            shown[index] = commanded[index] ?? shown[index];
        }

        fleet.Inquire();
        tracker.Update(fleet.Vehicles, TimeSeconds);
        lastProgressSeconds = Passages.IsEmpty && incidents.ClosedLinks.Count == 0 && !Vehicles.IsEmpty ? lastProgressSeconds : TimeSeconds;
    }

    /// <summary>Results come in the order of subscription.</summary>
    private void ReadSignal(int signal, TraciReader result)
    {
        result.Bytes();
        result.Expect(1);
        result.Variable(TraciVariable.TlRedYellowGreenState, TraciType.TypeString);
        var state = result.Bytes();
        if (!Ascii.Equals(state, shown[signal].AsSpan(..^setup.Signals[signal].Copies.Length)))
        {
            shown[signal] = setup.Signals[signal].FromSumo(Encoding.ASCII.GetString(state));
        }
    }
}
