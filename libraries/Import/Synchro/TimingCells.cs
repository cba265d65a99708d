using static TrafficPlatform.Model.DecimalSeconds;

namespace TrafficPlatform.Import;

/// <summary>A cell of a UTDF file, and the number that it is to hold.</summary>
internal readonly record struct TimingCell(int Line, int Column, double Value);

/// <summary>Works out which records of a controller change under a signal's timing.</summary>
internal sealed class TimingCells
{
    private readonly SynchroPlan plan;

    /// <exception cref="InputException">The signal's phases are not those of the file.</exception>
    public TimingCells(SynchroPlan plan, NetworkSignal signal)
    {
        this.plan = plan;
        var stages = new RingStages(plan, WholeSeconds.Of(plan));
        Array.ForEach(plan.Phases, phase => CheckFit(phase, signal));
        if (signal.RingPhases.Count != plan.Phases.Length)
        {
            throw Mismatch(plan.Phases[0], "The scenario's signal has more phases");
        }

        Signal = signal with { Controller = plan.ToController(stages.TimingIn(signal)) };
    }

    /// <summary>The signal with the controller that the file has, which a scenario of an earlier release lacks.</summary>
    public NetworkSignal Signal { get; }

    /// <exception cref="InputException">The timing would give a phase less than its minimum split.</exception>
    public IEnumerable<TimingCell> Changed(ControllerTiming planned)
    {
        var own = Signal.Controller!;
        if (planned.SimulatedAs == own.SimulatedAs)
        {
            return [];
        }

        if (planned.Phases.FirstOrDefault(phase => phase.SplitSeconds < phase.MinSplitSeconds) is { } cut)
        {
            var stated = plan.Phases.First(phase => phase.Number == cut.Number);
            throw Mismatch(stated, "The plan would give it less than the file's minimum split");
        }

        return
        [
            .. planned.Type == own.Type ? [] : Cell(plan.Timeplan, SynchroPlan.TypeRecord, UtdfFile.Data, (int)planned.Type),
            .. Cell(plan.Timeplan, SynchroPlan.CycleRecord, UtdfFile.Data, planned.CycleSeconds),
            .. Cell(plan.Timeplan, SynchroPlan.OffsetRecord, UtdfFile.Data, planned.OffsetSeconds),
            .. planned.Phases.SelectMany(phase => CellsOf(phase, planned)),
        ];
    }

    /// <summary>A cell that the file leaves empty stays so.</summary>
    private static IEnumerable<TimingCell> Cell(UtdfRecords records, string record, string column, double value) =>
        records.Text(record, column) != "" && records.PlaceOf(record, column) is { } place ? [new(place.Line, place.Column, value)] : [];

    private InputException Mismatch(SynchroPhase phase, string what) =>
        plan.Times.Problem(PhaseRecords.Start, phase.Column, $"{what}. If the file has changed, import it again.");

    private void CheckFit(SynchroPhase phase, NetworkSignal signal)
    {
        var ring = signal.RingPhases.FirstOrDefault(ring => ring.Number == phase.Number)
            ?? throw Mismatch(phase, "The scenario's signal does not have this phase");
        if (ring.YellowSeconds + ring.AllRedSeconds != phase.Stated.WholeClearanceSeconds)
        {
            throw Mismatch(phase, "The scenario has another yellow or all-red");
        }

        if (ring.Within(signal.Phases, signal.FixedGreenSeconds).GreenSeconds < phase.WholeNeededSeconds)
        {
            throw Mismatch(phase, "The plan would give it less than the file's minimum");
        }
    }

    private IEnumerable<TimingCell> CellsOf(ControllerPhase phase, ControllerTiming planned)
    {
        var (yield, cycle) = (phase.StartSeconds + phase.GreenSeconds, planned.CycleSeconds);
        (string Record, double Seconds)[] onClock =
        [
            (PhaseRecords.Start, phase.StartSeconds), (PhaseRecords.Yield, yield),
            (PhaseRecords.EarlyYield, yield - phase.EarlyYieldSeconds),
        ];
        (string Record, double Seconds)[] records =
        [
            (PhaseRecords.MaxGreen, phase.GreenSeconds),
            (PhaseRecords.End, Wrap(phase.StartSeconds + phase.SplitSeconds, cycle)),
            .. onClock.Select(time => (time.Record, Wrap(time.Seconds, cycle))),
            .. onClock.Select(time => ($"Local{time.Record}", Wrap(time.Seconds - planned.OffsetSeconds, cycle))),
        ];
        return records.SelectMany(record => Cell(plan.Times, record.Record, SynchroPhase.ColumnOf(phase.Number), record.Seconds));
    }
}
