namespace TrafficPlatform.Import;

/// <summary>A cell of a UTDF file, and the time that it is to hold.</summary>
internal readonly record struct TimingCell(int Line, int Column, double Seconds);

/// <summary>
/// Works out the records of a controller under a signal's timing. Splits are whole seconds and clearances stay the file's, so
/// whatever was added in rounding these goes back to the greens.
/// </summary>
internal sealed class TimingCells(SynchroPlan plan, NetworkSignal signal)
{
    private const string OffsetRecord = "Offset";

    /// <summary>What rounding can take from the phases of one ring together. More means that the file is another.</summary>
    private const int MostLackingSeconds = 3;

    /// <summary>The record Reference Phase names two phases as 206.</summary>
    private const int SecondPhaseBase = 100;

    /// <summary>The values of Referenced To.</summary>
    private enum Reference
    {
        LastGreen,
        Yellow,
        Red,
        FirstGreen,
        DontWalk,
    }

    /// <exception cref="InputException">The signal's phases and limits are not those of the file.</exception>
    public IEnumerable<TimingCell> Changed()
    {
        var greens = plan.Phases.Select(GreenOf).ToList();
        if (signal.RingPhases.Count != greens.Count)
        {
            throw Mismatch(plan.Phases[0], "The scenario's signal has more phases");
        }

        var before = WholeSeconds.Of(plan);
        if (before.CycleSeconds == signal.CycleSeconds && before.Greens.SequenceEqual(greens))
        {
            return [];
        }

        var phases = WithMinimumSplits([.. greens.Select(Retimed)]);

        // An offset that is not quite at its reference point keeps its distance from it.
        var stated = plan.Timeplan.Number(OffsetRecord, UtdfFile.Data, 0, SynchroPlan.LongestCycleSeconds) ?? 0;
        var distance = Math.IEEERemainder(stated - ReferenceSeconds(plan.Phases, plan.CycleSeconds), plan.CycleSeconds);
        var offset = Wrap(ReferenceSeconds(phases, signal.CycleSeconds) + distance);
        return
        [
            .. Cell(plan.Timeplan, SynchroPlan.CycleRecord, UtdfFile.Data, signal.CycleSeconds),
            .. Cell(plan.Timeplan, OffsetRecord, UtdfFile.Data, offset),
            .. phases.SelectMany(phase => CellsOf(phase, offset)),
        ];
    }

    /// <summary>A cell that the file leaves empty stays so.</summary>
    private static IEnumerable<TimingCell> Cell(UtdfRecords records, string record, string column, double seconds) =>
        records.Text(record, column) != "" && records.PlaceOf(record, column) is { } place ? [new(place.Line, place.Column, seconds)] : [];

    private double Wrap(double seconds) => SynchroPlan.Wrap(seconds, signal.CycleSeconds);

    private InputException Mismatch(SynchroPhase phase, string what) =>
        plan.Times.Problem("Start", phase.Column, $"{what}. If the file has changed, import it again.");

    private WholeGreen GreenOf(SynchroPhase phase)
    {
        var ring = signal.RingPhases.FirstOrDefault(ring => ring.Number == phase.Number)
            ?? throw Mismatch(phase, "The scenario's signal does not have this phase");
        var (start, green) = ring.Within(signal.Phases, signal.FixedGreenSeconds);
        var clearance = ring.YellowSeconds + ring.AllRedSeconds;
        return clearance != phase.WholeClearanceSeconds ? throw Mismatch(phase, "The scenario has another yellow or all-red")
            : green < phase.WholeNeededSeconds ? throw Mismatch(phase, "The plan would give it less than the file's minimum")
            : new WholeGreen(phase, SignalTiming.Wrap(signal.OffsetSeconds + start, signal.CycleSeconds), green);
    }

    private SynchroPhase Retimed(WholeGreen green)
    {
        var splitSeconds = green.Seconds + green.Phase.WholeClearanceSeconds;
        return green.Phase with
        {
            StartSeconds = green.StartSeconds,
            GreenSeconds = SynchroPlan.Exact(splitSeconds - green.Phase.ClearanceSeconds),
            EndSeconds = Wrap(green.StartSeconds + splitSeconds),
        };
    }

    /// <summary>
    /// A whole split may lack a part of a second of its minimum. It then starts that much earlier, and the phases before it give way.
    /// </summary>
    private List<SynchroPhase> WithMinimumSplits(List<SynchroPhase> phases)
    {
        double Lacking(SynchroPhase phase, int place) => SynchroPlan.Exact(plan.Phases[place].LeastSplitSeconds - phase.SplitSeconds);
        for (var moves = 0; phases.Select(Lacking).Index().MaxBy(lack => lack.Item) is { Item: > 0 and var seconds } worst; moves++)
        {
            // Each move passes the lack on to a phase before, so one that has gone all the way round cannot be made up.
            var boundary = seconds < MostLackingSeconds && moves < phases.Count * phases.Count
                ? phases[worst.Index].StartSeconds
                : throw Mismatch(phases[worst.Index], "The plan would give it less than the file's minimum split");
            double Moved(double time) => time == boundary ? seconds : 0;
            phases = phases.ConvertAll(phase => phase with
            {
                StartSeconds = Wrap(phase.StartSeconds - Moved(phase.StartSeconds)),
                GreenSeconds = SynchroPlan.Exact(phase.GreenSeconds + Moved(phase.StartSeconds) - Moved(phase.EndSeconds)),
                EndSeconds = Wrap(phase.EndSeconds - Moved(phase.EndSeconds)),
            });
        }

        return phases;
    }

    /// <summary>How long before its yellow a phase starts to flash don't walk, which is where a Type 170 controller yields.</summary>
    private double FlashingSeconds(SynchroPhase phase)
    {
        double? Clock(string record) => plan.Times.Number(record, phase.Column, 0, SynchroPlan.LongestCycleSeconds);
        return Clock("Yield") - Clock("Yield170") is { } seconds ? SynchroPlan.Wrap(seconds, plan.CycleSeconds) : 0;
    }

    private IEnumerable<TimingCell> CellsOf(SynchroPhase phase, double offset)
    {
        var yield = phase.StartSeconds + phase.GreenSeconds;
        (string Record, double Seconds)[] onClock =
            [("Start", phase.StartSeconds), ("Yield", yield), ("Yield170", yield - FlashingSeconds(phase))];
        (string Record, double Seconds)[] records =
        [
            ("MaxGreen", phase.GreenSeconds),
            ("End", phase.EndSeconds),
            .. onClock.Select(time => (time.Record, Wrap(time.Seconds))),
            .. onClock.Select(time => ($"Local{time.Record}", Wrap(time.Seconds - offset))),
        ];
        return records.SelectMany(record => Cell(plan.Times, record.Record, phase.Column, record.Seconds));
    }

    /// <summary>The time of the event to which the controller's offset refers.</summary>
    private double ReferenceSeconds(IReadOnlyList<SynchroPhase> phases, double cycleSeconds)
    {
        var (first, second) = Math.DivRem(plan.Timeplan.Whole("Reference Phase", UtdfFile.Data, 0, int.MaxValue) ?? 0, SecondPhaseBase);
        var reference = (Reference)(plan.Timeplan.Whole("Referenced To", UtdfFile.Data, 0, (int)Reference.DontWalk) ?? 0);
        var named = phases.Where(phase => phase.Number == first || phase.Number == second).DefaultIfEmpty(phases[0]).ToList();

        // The two phases run side by side, so the one that starts during the other is the later.
        double Start(SynchroPhase phase)
        {
            var later = SynchroPlan.Wrap(phase.StartSeconds - named[0].StartSeconds, cycleSeconds);
            return named[0].StartSeconds + (later < named[0].SplitSeconds ? later : later - cycleSeconds);
        }

        return reference switch
        {
            Reference.LastGreen => named.Max(Start),
            Reference.FirstGreen => named.Min(Start),
            Reference.Yellow => named.Min(phase => Start(phase) + phase.GreenSeconds),
            Reference.Red => named.Min(phase => Start(phase) + phase.SplitSeconds),
            _ => named.Min(phase => Start(phase) + phase.GreenSeconds - FlashingSeconds(phase)),
        };
    }
}
