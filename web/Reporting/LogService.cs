using System.Text;
using Microsoft.Extensions.Options;
using TrafficPlatform.Field;
using TrafficPlatform.Model;
using TrafficPlatform.Platform;
using TrafficPlatform.Reports;
using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Web;

/// <summary>The files of a log that is to be stored.</summary>
internal sealed record LogUpload(IReadOnlyList<(string Name, byte[] Content)> Events)
{
    public (string Name, byte[] Content)? Detectors { get; init; }

    /// <summary>Default: that of its first file.</summary>
    public string? Name { get; init; }

    public bool DayFirst { get; init; }
}

/// <summary>What a log's report is to hold besides its ranking. Periods look like 2024-05-13 07:00-09:00.</summary>
/// <param name="Scenario">A bundled name or the id of an upload.</param>
/// <param name="Signals">Ids with commas between them.</param>
internal sealed record LogQuery(
    string? Before = null, string? After = null, string? Scenario = null, string? Charts = null, string? Signals = null);

/// <summary>Stores event logs, and gives the API and the dashboard their measures.</summary>
internal sealed class LogService(
    LogStore store,
    MeasuredLogs measured,
    StoreRoom room,
    ScenarioService scenarios,
    SessionStreams streams,
    Caller caller,
    IOptions<PlatformOptions> options)
{
    private const int MostNameLetters = 100;

    public Task<Page<LogInfo>> ListAsync(int offset = 0, int limit = 50) => store.ListAsync(offset, limit);

    /// <exception cref="PlatformException">There is no such log.</exception>
    public async Task<LogInfo> GetAsync(string id) => await store.FindAsync(id) ?? throw PlatformException.NotFound("log", id);

    /// <exception cref="InputException">The log cannot be read. Nothing is stored then.</exception>
    /// <exception cref="PlatformException">The caller is a viewer, or there is no room.</exception>
    public async Task<LogInfo> AddAsync(LogUpload upload, CancellationToken cancellation = default)
    {
        caller.DemandOperator();
        var limits = options.Value.Limits;
        if (await store.CountAsync() >= limits.Uploads)
        {
            throw new PlatformException(Refusal.Conflict, $"At most {limits.Uploads} logs can be stored. Delete one first.");
        }

        List<(string Name, byte[] Content)> files =
            [.. upload.Events, .. upload.Detectors is { } table ? [table] : Array.Empty<(string, byte[])>()];
        var bytes = files.Sum(file => (long)file.Content.Length);
        if (bytes > limits.UploadBytes)
        {
            throw new PlatformException(Refusal.TooLarge, $"A log's files can have {limits.UploadMegabytes} MB together. Zip them.");
        }

        await room.EnsureAsync(bytes);
        var id = Keys.NewId();
        var contents = files.ConvertAll(file => file.Content);
        LogFileInfo[] infos =
            [.. files.Select((file, place) => new LogFileInfo(Tidy(file.Name), file.Content.Length, place >= upload.Events.Count))];
        var log = await measured.GetAsync(id, infos, upload.DayFirst, () => Task.FromResult(contents), cancellation);
        var name = string.IsNullOrWhiteSpace(upload.Name) ? infos[0].Name : Tidy(upload.Name);
        var (from, to) = (LogTime.Clock(log.Whole.From), LogTime.Clock(log.Whole.To));
        var info =
            new LogInfo(id, name, DateTimeOffset.UtcNow, from, to, log.Rows, log.Signals.Count, infos) { DayFirst = upload.DayFirst };
        await store.SaveAsync(info, contents);
        return info;
    }

    /// <inheritdoc cref="AddAsync"/>
    public Task<LogInfo> AddSampleAsync()
    {
        using var content = SampleLog.File.Open();
        return AddAsync(new([(SampleLog.File.Name, TextFile.ReadBytes(content, SampleLog.File.Name))]) { Name = "Simulated sample" });
    }

    /// <summary>Stores what a streaming session has logged so far.</summary>
    /// <inheritdoc cref="AddAsync"/>
    public async Task<LogInfo> AddSessionAsync(string id, string name)
    {
        caller.DemandOperator();
        var (events, detectors) = await streams.EventTablesAsync(id);
        return await AddAsync(new([("events.csv", Encoding.UTF8.GetBytes(events))])
        {
            Detectors = ("detectors.csv", Encoding.UTF8.GetBytes(detectors)),
            Name = name,
        });
    }

    public async Task DeleteAsync(string id)
    {
        caller.DemandOperator();
        await store.DeleteAsync((await GetAsync(id)).Id);
        measured.Forget(id);
    }

    /// <exception cref="InputException">A period or the scenario does not fit the log.</exception>
    /// <exception cref="PlatformException">There is no such log or scenario.</exception>
    public async Task<LogReport> ReportAsync(string id, LogQuery query)
    {
        static Period? PeriodOf(string? text, string place) => string.IsNullOrWhiteSpace(text) ? null : Period.Parse(text, place);
        var info = await GetAsync(id);
        var log = await measured.GetAsync(id, info.Files, info.DayFirst, () => store.ContentsAsync(info), CancellationToken.None);
        return new LogReport(info.Name, log)
        {
            Comparison = (PeriodOf(query.Before, "before"), PeriodOf(query.After, "after")) switch
            {
                (null, null) => null,
                ({ } before, { } after) => new BeforeAndAfter(log, before, log, after),
                var (before, _) => throw new InputException([new(null, before is null ? "before" : "after", "Give both periods.")]),
            },
            Charted = PeriodOf(query.Charts, "charts") ?? Period.Always,
            Sheets = string.IsNullOrEmpty(query.Signals) ? null : LogReport.SignalsIn(query.Signals, log),
        }.Against(string.IsNullOrEmpty(query.Scenario) ? null : await scenarios.GetAsync(query.Scenario));
    }

    private static string Tidy(string name) => Spelling.Printable(string.Concat(name.Trim().EnumerateRunes().Take(MostNameLetters)));
}
