using Microsoft.Extensions.Options;
using TrafficPlatform.Control;
using TrafficPlatform.Model;
using TrafficPlatform.Scenarios;
using TrafficPlatform.ServiceDefaults;

namespace TrafficPlatform.Platform;

/// <summary>Connects plants to their streaming sessions, and reads what those have recorded.</summary>
internal sealed class SessionStreams(
    RunStore store,
    CycleLog log,
    EventStore events,
    UploadStore uploads,
    SessionCycles cycles,
    ChoiceExchange choices,
    Caller caller,
    IOptions<PlatformOptions> options)
{
    /// <summary>A street cannot wait longer for a junction controller on the broker, since the answer is for this very second.</summary>
    private const double ChoiceLimitSeconds = 0.5;

    /// <summary>Makes this the session's one connection. Any other ends within a few seconds.</summary>
    public async Task<StreamSocket> ConnectAsync(string id)
    {
        caller.DemandOperator();
        var document = await cycles.GetAsync(id);
        if (document.Session!.Stream is not { } stream)
        {
            throw new PlatformException(Refusal.Conflict, "This session takes posted measurements. Open one with 'stream' set to true.");
        }

        var street = await StreetAsync(await cycles.NetworkAsync(document), document.ArchiveId);
        var limitSeconds = stream.WaitsForPlans ? document.TimeLimitSeconds : ChoiceLimitSeconds;
        var controller = document.Run.JunctionController is { } info ? choices.Connect(info, id, limitSeconds) : null;
        var ledger = await StreamLedger.ClaimAsync(store, id);
        return new StreamSocket(new StreamedSession(ledger, street, controller, cycles), ledger, options.Value.Limits);
    }

    /// <summary>The recorded cycles from one on, of those that are still kept.</summary>
    public async Task<List<CycleInfo>> CyclesAsync(string id, int first = 0)
    {
        var recorded = (await cycles.GetAsync(id)).Session!.Stream?.RecordedCycles ?? 0;
        first = Math.Clamp(first, Math.Max(0, recorded - StreamLedger.KeptCycles), recorded);
        return await log.ReadAsync(id, first, recorded - first);
    }

    /// <summary>The event log of the cycles that are still kept, and its detector table, as a run writes them.</summary>
    /// <exception cref="PlatformException">The session has logged nothing.</exception>
    public async Task<(string Events, string Detectors)> EventTablesAsync(string id)
    {
        var recorded = (await cycles.GetAsync(id)).Session!.Stream?.RecordedCycles ?? 0;
        var kept = Math.Min(recorded, StreamLedger.KeptCycles);
        var logged = await events.ReadAsync(id, recorded - kept, kept) ?? throw new PlatformException(
            Refusal.Conflict,
            "This session has no events. They are logged from a stream's first whole cycle on, "
            + $"for up to {StreamedJunctions.MostLoggedSignals} signals.");
        return await Compute.RunAsync(
            () => (EventTables.Header + EventTables.Rows(logged.Events), EventTables.Detectors(logged.Detectors)));
    }

    private async Task<Street> StreetAsync(Network network, string? archiveId)
    {
        using var files = archiveId is null ? null : await uploads.UnpackAsync(archiveId);
        var scenario = network.Scenario with { SumoConfig = files?.ConfigPath };
        return await Compute.RunAsync(() => new Street(new Network(scenario)));
    }
}
