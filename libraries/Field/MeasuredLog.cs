using System.Globalization;
using TrafficPlatform.Model;
using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Field;

/// <summary>One signal of a log, with its measures over the whole of it.</summary>
internal sealed class MeasuredSignal
{
    public MeasuredSignal(SignalHistory history)
    {
        History = history;
        Summaries = Over(Period.Always);
        Timings = [.. history.Phases.Where(phase => phase.Greens.Count > 0).Select(phase => PhaseTiming.Of(history, phase))];
        Plans = ObservedPlan.Of(history);
        Findings = [.. DetectorFindings.Of(history).Concat(PhaseFindings.Of(history, Summaries)).OrderBy(finding => finding.Concern)];
    }

    public string Id => History.Id;

    public SignalHistory History { get; }

    public IReadOnlyList<PhaseSummary> Summaries { get; }

    public IReadOnlyList<PhaseTiming> Timings { get; }

    public IReadOnlyList<ObservedPlan> Plans { get; }

    /// <summary>The most urgent first.</summary>
    public IReadOnlyList<Finding> Findings { get; }

    public IReadOnlyList<PhaseSummary> Over(Period period) => [.. History.Phases.Select(phase => PhaseSummary.Of(History, phase, period))];
}

/// <summary>The measures of every signal of a log, real or simulated.</summary>
/// <param name="Signals">By id, with numbers in their own order.</param>
/// <param name="Rows">All that were read.</param>
internal sealed record MeasuredLog(IReadOnlyList<MeasuredSignal> Signals, long Rows, IReadOnlyList<RunWarning> Warnings)
{
    /// <summary>By their most urgent finding, and then by how many they have.</summary>
    public IEnumerable<MeasuredSignal> Ranked =>
        Signals.OrderBy(signal => signal.Findings is [var worst, ..] ? (int)worst.Concern : int.MaxValue)
            .ThenByDescending(signal => signal.Findings.Count);

    public Stretch Whole => LogHealth.Together(Signals.Select(signal => signal.History.Health));

    /// <summary>Whether it is a run's, which starts at one fixed midnight and has its greens change on whole seconds.</summary>
    public bool IsSimulated =>
        LogTime.Text(Whole.From).StartsWith(EventTables.FirstDay, StringComparison.Ordinal)
        && Signals.All(signal => signal.History.TimesInWholeSeconds);

    /// <exception cref="InputException">A file cannot be read, there is no event, or the log is too large.</exception>
    public static MeasuredLog Read(LogSource source, CancellationToken cancellation = default)
    {
        var log = LogReader.Read(source, cancellation);
        var tables = log.Detectors.ToLookup(detector => detector.Signal);
        var read = log.Signals.Where(rows => rows.Count > 0)
            .OrderBy(rows => NumberOf(rows.Id)).ThenBy(rows => rows.Id, StringComparer.Ordinal).ToList();
        var signals = new MeasuredSignal[read.Count];
        Workspace Measure(int place, ParallelLoopState loop, Workspace workspace)
        {
            signals[place] = new MeasuredSignal(new SignalHistory(read[place], [.. tables[read[place].Id]], workspace));
            return workspace;
        }

        var options = new ParallelOptions { CancellationToken = cancellation, MaxDegreeOfParallelism = Environment.ProcessorCount };
        Parallel.For(0, read.Count, options, () => new Workspace(), Measure, _ => { });
        if (log.Rows >= EventLog.RowsWorthCollecting)
        {
            // The events are gone now, and the tables and the report can have their memory.
            GC.Collect();
        }

        return new(
            signals, log.Rows, [.. log.Warnings, .. LogWarnings.Of(Array.ConvertAll(signals, signal => signal.History), log.Detectors)]);
    }

    public MeasuredSignal? Find(string id) => Signals.FirstOrDefault(signal => signal.Id == id);

    private static long NumberOf(string id) => long.TryParse(id, CultureInfo.InvariantCulture, out var number) ? number : long.MaxValue;
}
