using System.ComponentModel.DataAnnotations;

namespace TrafficPlatform.Platform;

/// <summary>The <c>Traffic</c> section of the configuration. docs/platform.md describes each setting.</summary>
public sealed class PlatformOptions
{
    [Range(1, 10_000)]
    public int RunsPerWorker { get; set; } = 64;

    [Range(1, 10_000)]
    public int FlatOutRunsPerWorker { get; set; } = 2 * Environment.ProcessorCount;

    [Range(1.0, 3600.0)]
    public double LeaseSeconds { get; set; } = 15;

    [Range(0.0, 3600.0)]
    public double DeadlineGraceSeconds { get; set; } = 60;

    /// <summary>Null keeps finished runs until a user deletes them.</summary>
    [Range(1e-6, 36_500.0)]
    public double? RetentionDays { get; set; }

    /// <summary>The most that one run stores of its vehicles' positions. With 0 it stores none.</summary>
    [Range(0.0, 1000.0)]
    public double TrackMegabytes { get; set; } = 4;

    /// <summary>The address of a trace in a viewer, with <c>{traceId}</c> in it.</summary>
    public string? TraceUrl { get; set; }

    public PlatformLimits Limits { get; } = new();

    internal TimeSpan Lease => TimeSpan.FromSeconds(LeaseSeconds);

    internal long TrackBytes => (long)(TrackMegabytes * 1024 * 1024);

    internal string? LinkTo(string? traceId) =>
        traceId is null || string.IsNullOrEmpty(TraceUrl) ? null : TraceUrl.Replace("{traceId}", traceId, StringComparison.Ordinal);
}

/// <summary>Bounds on what one request, and all of them together, can make the platform hold or do.</summary>
public sealed class PlatformLimits
{
    [Range(1, 2000)]
    public int UploadMegabytes { get; set; } = 64;

    [Range(1, 256)]
    public int RequestMegabytes { get; set; } = 64;

    [Range(1, int.MaxValue)]
    public int RequestsPerSecond { get; set; } = 500;

    [Range(1, int.MaxValue)]
    public int Links { get; set; } = 20_000;

    [Range(1, int.MaxValue)]
    public int Horizon { get; set; } = 30;

    [Range(1, int.MaxValue)]
    public int Cycles { get; set; } = 20_000;

    /// <summary>RabbitMQ takes back a message that stays unacknowledged for 30 minutes.</summary>
    [Range(1, 86_400)]
    public int SolveSeconds { get; set; } = 900;

    [Range(0, 64)]
    public int Shadows { get; set; } = 4;

    [Range(1, int.MaxValue)]
    public int QueuedRuns { get; set; } = 2000;

    [Range(1, int.MaxValue)]
    public int StoredRuns { get; set; } = 20_000;

    [Range(1, int.MaxValue)]
    public int Uploads { get; set; } = 200;

    [Range(1, int.MaxValue)]
    public int Sessions { get; set; } = 100;

    [Range(1, int.MaxValue)]
    public int Experiments { get; set; } = 200;

    public long UploadBytes => UploadMegabytes * 1024L * 1024;

    public long RequestBytes => RequestMegabytes * 1024L * 1024;
}
