using TrafficPlatform.Model;

namespace TrafficPlatform.Field;

/// <summary>A log's measures as the command line and the API give them in JSON.</summary>
/// <param name="From">Its first event, on the controllers' clock.</param>
/// <param name="Signals">The one that most needs attention comes first.</param>
internal sealed record LogOverview(
    long Events, DateTime From, DateTime To, IReadOnlyList<SignalOverview> Signals, IReadOnlyList<RunWarning> Warnings)
{
    public static LogOverview Of(MeasuredLog log) => new(
        log.Rows,
        LogTime.Clock(log.Whole.From),
        LogTime.Clock(log.Whole.To),
        [.. log.Ranked.Select(signal => new SignalOverview(signal.Id, signal.Findings, signal.Summaries, signal.Timings))],
        log.Warnings);
}

internal sealed record SignalOverview(
    string Id, IReadOnlyList<Finding> Findings, IReadOnlyList<PhaseSummary> Phases, IReadOnlyList<PhaseTiming> Timings);
