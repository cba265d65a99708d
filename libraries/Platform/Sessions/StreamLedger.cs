using TrafficPlatform.Model;
using TrafficPlatform.ServiceDefaults;

namespace TrafficPlatform.Platform;

/// <summary>What one connection writes of its session. It writes nothing once the plant has connected again.</summary>
/// <param name="claimed">The session as this connection found it.</param>
internal sealed class StreamLedger(RunStore store, RunDocument claimed)
{
    public const int KeptCycles = 200;

    public RunDocument Claimed => claimed;

    private int Connection => claimed.Session!.Stream!.Connections;

    public static async Task<StreamLedger> ClaimAsync(RunStore store, string id)
    {
        var document = await store.UpdateAsync(id, Change.Progress, (current, _) =>
            With(current, stream => stream with { Connections = stream.Connections + 1, Replica = ServiceRole.Instance }));
        return new StreamLedger(store, SessionCycles.Expect(id, document));
    }

    /// <returns>Why the connection has to end, or null if it may go on.</returns>
    public async Task<string?> ReportAsync(StreamReport? report, bool isConnected)
    {
        var document = await UpdateAsync((current, _) => With(current, stream => stream with
        {
            Replica = isConnected ? stream.Replica : null,
            TimeSeconds = report?.TimeSeconds ?? stream.TimeSeconds,
            SinceSeconds = report?.SinceSeconds ?? stream.SinceSeconds,
            Signals = report?.Signals ?? stream.Signals,
        }).With(run => run with { Warnings = report?.Warnings ?? run.Warnings }));
        return document is null ? "The session has been closed."
            : !IsOwn(document) ? "The plant has connected again, and that connection is served."
            : null;
    }

    public Task RecordAsync(CycleRecord record) => UpdateAsync((current, writes) =>
    {
        var number = current.Session!.Stream!.RecordedCycles;
        var cycle =
            new CycleInfo { Record = record with { Cycle = number }, Worker = ServiceRole.Instance, StartedAt = DateTimeOffset.UtcNow };
        CycleLog.AddRecent(writes, current.Run.Id, cycle, KeptCycles);
        EventStore.AddRecent(writes, current.Run.Id, cycle.Record, KeptCycles);
        return With(current, stream => stream with { RecordedCycles = number + 1 });
    });

    private static RunDocument With(RunDocument document, Func<StreamInfo, StreamInfo> change) => document with
    {
        Session = document.Session! with { Stream = change(document.Session.Stream!) with { UpdatedAt = DateTimeOffset.UtcNow } },
    };

    private bool IsOwn(RunDocument document) => document.Session?.Stream?.Connections == Connection;

    private Task<RunDocument?> UpdateAsync(Func<RunDocument, Writes, RunDocument> change) =>
        store.UpdateAsync(claimed.Run.Id, Change.Progress, (current, writes) => IsOwn(current) ? change(current, writes) : null);
}

/// <summary>How a connection stood at one of its frames.</summary>
internal sealed record StreamReport(int TimeSeconds, int SinceSeconds, SignalCounts Signals, IReadOnlyList<RunWarning> Warnings);
