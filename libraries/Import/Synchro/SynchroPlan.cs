using static TrafficPlatform.Model.DecimalSeconds;

namespace TrafficPlatform.Import;

/// <summary>One controller's timing as the file has it, in decimal seconds on the system clock.</summary>
/// <param name="Nodes">Those that it controls. The first gives it its id.</param>
internal sealed record SynchroPlan(string[] Nodes, double CycleSeconds, SynchroPhase[] Phases, UtdfRecords Timeplan, UtdfRecords Times)
{
    public const string CycleRecord = "Cycle Length", OffsetRecord = "Offset", TypeRecord = "Control Type";
    public const int LongestCycleSeconds = 1000;
    public const int MostPhases = 64;

    /// <summary>Three times that are each rounded to a tenth can disagree by this much.</summary>
    public const double RoundingSeconds = 0.25;

    private const int MostNodes = 8;

    /// <summary>The record Reference Phase names two phases as 206.</summary>
    private const int SecondPhaseBase = 100;

    /// <summary>Phases 2 and 6, which serve the main street by convention.</summary>
    private const int UsualReference = 206;

    public string Id => Nodes[0];

    public bool IsLocked => Setting("Lock Timings", 1) == 1;

    /// <summary>What the record says, which the phases' own times may contradict.</summary>
    public double? StatedOffsetSeconds => Timeplan.Number(OffsetRecord, UtdfFile.Data, 0, LongestCycleSeconds);

    /// <summary>The offset that the phases' own times give.</summary>
    public double OffsetSeconds => ToController(new SignalTiming(0, 0, [])).OffsetSeconds;

    /// <exception cref="InputException">A time is missing, or the times contradict each other.</exception>
    public static SynchroPlan[] ReadAll(UtdfFile file)
    {
        if (file.All(UtdfFile.Phases).FirstOrDefault(times => file.Of(UtdfFile.Timeplans, times.Node) is null) is { } stray)
        {
            throw stray.Problem(PhaseRecords.Start, UtdfFile.Data, $"The node has phases, but nothing under [{UtdfFile.Timeplans}].");
        }

        CheckEnd(file);
        return [.. file.All(UtdfFile.Timeplans).Select(timeplan => Read(timeplan, file))];
    }

    public bool AreGreenTogether(SynchroPhase first, SynchroPhase second) =>
        Wrap(second.StartSeconds - first.StartSeconds, CycleSeconds) < first.Stated.GreenSeconds
        || Wrap(first.StartSeconds - second.StartSeconds, CycleSeconds) < second.Stated.GreenSeconds;

    /// <param name="simulatedAs">The timing of the stages that it is rounded to.</param>
    public ControllerTiming ToController(SignalTiming simulatedAs)
    {
        var (first, second) = Math.DivRem(Setting("Reference Phase", int.MaxValue) ?? UsualReference, SecondPhaseBase);
        var numbers = Phases.Select(phase => phase.Number).Order().ToList();
        return new ControllerTiming
        {
            Type = (ControlType)(Setting(TypeRecord, (int)ControlType.Coordinated) ?? 0),
            CycleSeconds = CycleSeconds,
            ReferencedTo = (OffsetReference)(Setting("Referenced To", (int)OffsetReference.DontWalk) ?? 0),
            ReferencePhases = [.. numbers.Intersect([first, second]).DefaultIfEmpty(numbers[0])],
            Master = Setting("Master", 1) == 1,
            Phases =
            [
                .. Phases.OrderBy(phase => phase.Number).Select(phase => phase.Stated with { MinSplitSeconds = phase.LeastSplitSeconds }),
            ],
            SimulatedAs = simulatedAs,
        };
    }

    private static SynchroPlan Read(UtdfRecords timeplan, UtdfFile file)
    {
        var cycle = timeplan.Required(CycleRecord, UtdfFile.Data, 1, LongestCycleSeconds);
        var times = file.Of(UtdfFile.Phases, timeplan.Node) ?? throw file.CutShort($"Node {timeplan.Node} has a plan, but no phases.");
        var others = Enumerable.Range(0, MostNodes).Select(place => timeplan.Text($"Node {place}", UtdfFile.Data))
            .Where(node => node is not ("" or "0"));
        var records = new PhaseRecords(times, cycle);
        var plan = new SynchroPlan([.. others.Prepend(timeplan.Node).Distinct()], cycle, records.Read(), timeplan, times);
        plan.CheckRings();
        return records.HasClockTimes ? plan : plan.MovedToItsOffset();
    }

    /// <summary>A record that the last controller lacks has been cut off, unless the file's first lacks it too.</summary>
    private static void CheckEnd(UtdfFile file)
    {
        if (file.All(UtdfFile.Phases).ToList() is [var first, ..] all)
        {
            var expected = PhaseRecords.OnClock.Where(record => all.Count == 1 || first.Has(record));
            if (expected.FirstOrDefault(record => !all[^1].Has(record)) is { } missing)
            {
                throw file.CutShort($"Node {all[^1].Node} has no record {missing}, not even an empty one.");
            }
        }
    }

    private int? Setting(string record, int most) => Timeplan.Whole(record, UtdfFile.Data, 0, most);

    private SynchroPlan MovedToItsOffset()
    {
        var shift = Timeplan.Required(OffsetRecord, UtdfFile.Data, 0, LongestCycleSeconds) - OffsetSeconds;
        SynchroPhase Moved(SynchroPhase phase) => phase with
        {
            Stated = phase.Stated with { StartSeconds = Wrap(phase.StartSeconds + shift, CycleSeconds) },
            EndSeconds = Wrap(phase.EndSeconds + shift, CycleSeconds),
        };
        return this with { Phases = [.. Phases.Select(Moved)] };
    }

    private void CheckRings()
    {
        if (Phases.Length == 0)
        {
            throw Times.Problem(PhaseRecords.Start, UtdfFile.Data, "No phase has a green. The file may be cut short.");
        }

        foreach (var ring in Phases.Where(phase => phase.Brp > 0).GroupBy(phase => phase.Ring).Where(ring => ring.Count() > 1))
        {
            var inOrder = ring.OrderBy(phase => phase.StartSeconds).ToList();
            foreach (var (phase, next) in inOrder.Zip([.. inOrder.Skip(1), inOrder[0]]))
            {
                if (Wrap(next.StartSeconds - phase.StartSeconds, CycleSeconds) < phase.Stated.SplitSeconds - RoundingSeconds)
                {
                    throw Times.Problem(
                        PhaseRecords.Start, next.Column, $"It starts before phase {phase.Number} of the same ring has cleared.");
                }
            }
        }
    }
}
