using TrafficPlatform.Model;
using TrafficPlatform.Signals;

namespace TrafficPlatform.Control;

/// <summary>
/// Stands between the junction layer and the plant. It passes states on, has what is shown monitored, and keeps the account of both.
/// </summary>
/// <param name="junctions">Null where the plant runs the signals itself.</param>
/// <param name="keepsTimetables">Whether the controller runs the signals' timetables although it commands them.</param>
internal sealed class SignalSupervisor(
    Network network, IPlant plant, JunctionLayer? junctions, SignalMode mode, bool keepsTimetables = false)
{
    private readonly SupervisedSignal[] signals =
        [.. network.Signals.Select(signal => new SupervisedSignal(network, signal, plant, junctions?.Cabinets[signal.Index], mode))];

    public SignalCounts Counts => new(signals.Length + plant.OtherSignals.Count, signals.Count(signal => signal.IsControlled));

    /// <summary>Breaches first.</summary>
    public IReadOnlyList<RunWarning> Warnings =>
    [
        .. signals.SelectMany(signal => signal.Warnings).OrderBy(warning => warning.Code != WarningCodes.SignalBreach),
        .. plant.OtherSignals.Where(_ => mode != SignalMode.Shipped).Select(other => SignalSetup.LeftAlone(other.Id, other.Reason)),
        .. TimetableWarnings.OfController(
            [.. from signal in network.Signals where OverrulesTimetables && signals[signal.Index].HasTimetable select signal.Id]),
        .. junctions?.Warnings ?? [],
    ];

    private bool OverrulesTimetables => mode != SignalMode.Shipped && !keepsTimetables;

    /// <summary>By junction id.</summary>
    public Dictionary<string, SignalStatus> Statuses() => network.Signals.ToDictionary(
        signal => signal.Id, signal => signals[signal.Index].Status(junctions?.Timing(signal.Index) ?? signal.Timing));

    /// <summary>Runs the plant for one second.</summary>
    public void Advance()
    {
        foreach (var signal in signals)
        {
            signal.Command();
        }

        plant.Advance();
        foreach (var signal in signals)
        {
            signal.Watch();
        }
    }
}
