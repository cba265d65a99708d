using System.Diagnostics.CodeAnalysis;
using TrafficPlatform.Field;
using TrafficPlatform.Platform;
using TrafficPlatform.ServiceDefaults;

namespace TrafficPlatform.Web;

/// <summary>Measures stored logs, one at a time so that their memory is bounded, and keeps the last few. A log never changes.</summary>
[SuppressMessage("Design", "CA1001", Justification = "The semaphore's wait handle is never used.")]
internal sealed class MeasuredLogs
{
    /// <summary>So many take 160 MB while they are read. The command line takes ten times as many.</summary>
    public const long MostRows = 20_000_000;

    private const int MostKept = 4;

    private readonly SemaphoreSlim measuring = new(1);
    private readonly Lock gate = new();

    /// <summary>The one that was used last comes last.</summary>
    private readonly List<(string Id, MeasuredLog Log)> kept = [];

    /// <param name="contents">Gives one for each file.</param>
    /// <exception cref="Model.InputException">The log cannot be read.</exception>
    public async Task<MeasuredLog> GetAsync(
        string id, IReadOnlyList<LogFileInfo> files, bool isDayFirst, Func<Task<List<byte[]>>> contents, CancellationToken cancellation)
    {
        if (Find(id) is { } known)
        {
            return known;
        }

        await measuring.WaitAsync(cancellation);
        try
        {
            if (Find(id) is { } meanwhile)
            {
                return meanwhile;
            }

            var read = files.Zip(await contents())
                .ToLookup(file => file.First.IsDetectors, file => LogFile.Of(file.First.Name, file.Second));
            var source = new LogSource([.. read[false]])
            {
                Detectors = read[true].FirstOrDefault(),
                IsDayFirst = isDayFirst,
                MostRows = MostRows,
            };
            return Keep(id, await Compute.RunAsync(() => MeasuredLog.Read(source, cancellation)));
        }
        finally
        {
            measuring.Release();
        }
    }

    public void Forget(string id)
    {
        lock (gate)
        {
            kept.RemoveAll(entry => entry.Id == id);
        }
    }

    private MeasuredLog? Find(string id)
    {
        lock (gate)
        {
            return kept.Find(entry => entry.Id == id).Log is { } log ? Keep(id, log) : null;
        }
    }

    private MeasuredLog Keep(string id, MeasuredLog log)
    {
        lock (gate)
        {
            Forget(id);
            kept.Add((id, log));
            kept.RemoveRange(0, Math.Max(0, kept.Count - MostKept));
            return log;
        }
    }
}
