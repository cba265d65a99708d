using System.Runtime.CompilerServices;
using TrafficPlatform.Model;

namespace TrafficPlatform.Field;

/// <summary>What one signal did, phase by phase and detector by detector. Every measure and chart is read from this.</summary>
internal sealed class SignalHistory
{
    private PhaseHistory?[] phases = [];
    private DetectorHistory?[] detectors = [];

    /// <param name="rows">Its events in any order, which it takes.</param>
    /// <param name="table">Its own rows of the detector table.</param>
    public SignalHistory(SignalRows rows, IReadOnlyList<LoggedDetector> table, Workspace workspace)
    {
        (Id, Table) = (rows.Id, table);
        var events = workspace.Load(rows);
        foreach (var listed in table.DistinctBy(listed => (listed.Channel, listed.Phase, listed.Function)))
        {
            var detector = Detector(listed.Channel);
            detector.Occupied ??= listed.Function is DetectorFunction.Presence or DetectorFunction.Advance ? workspace.Lend() : null;
            detector.AdvanceOf =
                listed.Function == DetectorFunction.Advance ? [.. detector.AdvanceOf, Phase(listed.Phase)] : detector.AdvanceOf;
        }

        Timelines.ForEach(events, Health, Replay);
        Array.ForEach(detectors, detector => detector?.Occupied = null);
        Phases = [.. phases.OfType<PhaseHistory>().Where(
            phase => phase.Greens.Count + phase.Terminations.Count + phase.Presses.All.Count > 0)];
        Detectors = [.. detectors.OfType<DetectorHistory>()];
        Health.LostDetectorEvents = Detectors.Sum(detector => detector.LostEvents);
        LogsPresses = phases.Any(phase => phase is { Presses.WasAsked: true });
        TimesInWholeSeconds = Phases.All(phase => phase.Greens.TrueForAll(green => green.Start % LogTime.Second == 0));
    }

    public string Id { get; }

    public IReadOnlyList<LoggedDetector> Table { get; }

    public LogHealth Health { get; } = new();

    /// <summary>Those that ran, by number.</summary>
    public IReadOnlyList<PhaseHistory> Phases { get; }

    /// <summary>Those of the log and those of the table, by channel.</summary>
    public IReadOnlyList<DetectorHistory> Detectors { get; }

    /// <summary>The events that <see cref="PlanChanges"/> reads.</summary>
    public List<LoggedEvent> PlanEvents { get; } = [];

    /// <inheritdoc cref="MainPhases.Of"/>
    public IReadOnlyList<PhaseHistory> Main => field ??= MainPhases.Of(this);

    public int PreemptionCalls { get; private set; }

    public bool LogsPresses { get; }

    /// <summary>Whether its greens start only on whole seconds, as simulated ones do.</summary>
    public bool TimesInWholeSeconds { get; }

    /// <summary>A call may also come from a recall or from another crossing, so calls count only where no press is logged.</summary>
    public List<Stretch> WaitsAt(PhaseHistory phase) => (LogsPresses ? phase.Presses : phase.Calls).All;

    /// <summary>The detectors that the table gives a phase for some purposes.</summary>
    public List<DetectorHistory> DetectorsOf(PhaseHistory phase, params DetectorFunction[] functions) =>
    [
        .. Table.Where(listed => listed.Phase == phase.Number && functions.Contains(listed.Function))
            .Select(listed => detectors[listed.Channel]!).Distinct(),
    ];

    private PhaseHistory Phase(int number)
    {
        if (number >= phases.Length)
        {
            Array.Resize(ref phases, number + 1);
        }

        return phases[number] ??= new PhaseHistory(number);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private DetectorHistory Detector(int channel) => (channel < detectors.Length ? detectors[channel] : null) ?? AddDetector(channel);

    private DetectorHistory AddDetector(int channel)
    {
        Array.Resize(ref detectors, Math.Max(detectors.Length, channel + 1));
        return detectors[channel] = new DetectorHistory(channel);
    }

    private void Replay(ReadOnlySpan<LoggedEvent> timeline)
    {
        foreach (var each in timeline)
        {
            switch (each.Code)
            {
                case EventCode.DetectorOn:
                    Detector(each.Parameter).On(each.Time);
                    break;
                case EventCode.DetectorOff:
                    Detector(each.Parameter).Off(each.Time);
                    break;
                case >= EventCode.DetectorFault and <= EventCode.DetectorErratic:
                    Detector(each.Parameter).Faults++;
                    break;
                case EventCode.PreemptionCall:
                    PreemptionCalls++;
                    break;
                case EventCode.ClockUpdated:
                    Health.ClockCorrections += each.Parameter > 0 ? 1 : 0;
                    break;
                case var code when PlanChanges.Reads(code):
                    PlanEvents.Add(each);
                    break;
                default:
                    Phase(each.Parameter).Add(each.Time, each.Code);
                    break;
            }
        }

        Close(timeline[^1].Time);
    }

    private void Close(long end)
    {
        Array.ForEach(detectors, detector => detector?.Close(end));
        foreach (var phase in phases.OfType<PhaseHistory>())
        {
            var greens = phase.Interrupt();
            var stopLine = new Zone(DetectorsOf(phase, DetectorFunction.Presence));
            Zone? extending = null;
            foreach (var green in greens)
            {
                green.Occupancy = Occupancy.Of(green, stopLine, end);
                if (green is { Cause: GreenEnd.GapOut, IsWhole: true })
                {
                    extending ??= new Zone(DetectorsOf(phase, DetectorFunction.Presence, DetectorFunction.Advance));
                    green.LastGap = green.Yellow - extending.ClearSince(green.Yellow!.Value);
                }
            }
        }

        Array.ForEach(detectors, detector => detector?.Interrupt());
    }
}
