using TrafficPlatform.Model;
using static System.FormattableString;

namespace TrafficPlatform.Field;

/// <summary>One thing that a signal does otherwise than its scenario says.</summary>
/// <param name="Phase">Null if it concerns the whole signal.</param>
/// <param name="When">Null if it holds for the whole log.</param>
internal sealed record Difference(string Signal, int? Phase, string What, string InFile, string OnStreet, Stretch? When = null)
{
    public override string ToString() =>
        Invariant($"Signal {Signal}{(Phase is null ? "" : ", phase ")}{Phase}. {What}: {InFile} in the file, {OnStreet} on the street")
        + (When is null ? "." : $" from {When}.");
}

/// <summary>Lists where the street differs from a scenario. A signal of the log is the junction of the same id.</summary>
internal sealed class Differences
{
    /// <summary>A controller's times are set and logged in tenths.</summary>
    private const double TimerSeconds = 0.15;

    /// <summary>Cycles, offsets and splits are set in whole seconds, and a file may have them in tenths.</summary>
    private const double PlanSeconds = 1;

    /// <summary>The same for what is measured from greens, whose start and end may each be rounded.</summary>
    private const double ObservedSeconds = 2;

    /// <summary>Fewer greens may all lie in the transition to a plan.</summary>
    private const int LeastGreens = 5;

    /// <summary>Walks and transitions move a force-off in many cycles, and may bring a wrong one to its time in a few.</summary>
    private const double LeastShareOnTime = 0.2;

    private readonly List<Difference> found = [];
    private readonly MeasuredSignal signal;
    private readonly SignalDesign design;

    private Differences(MeasuredSignal signal, SignalDesign design, IReadOnlyList<SignalPlan> plans)
    {
        (this.signal, this.design) = (signal, design);
        foreach (var phase in design.Phases.OrderBy(phase => phase.Number))
        {
            CompareTimes(phase, signal.Timings.FirstOrDefault(timing => timing.Phase == phase.Number));
        }

        found.AddRange(
            from timing in signal.Timings
            where design.Phases.All(phase => phase.Number != timing.Phase)
            select new Difference(signal.Id, timing.Phase, "Phase", "none", "runs"));
        foreach (var observed in signal.Plans.Where(plan => plan.Splits.Max(split => split.Greens) >= LeastGreens))
        {
            ComparePlan(observed, plans);
        }
    }

    /// <exception cref="InputException">The scenario has none of the log's signals.</exception>
    public static List<Difference> Between(MeasuredLog log, Scenario scenario)
    {
        var network = new Network(scenario);
        var known = network.Signals.ToDictionary(each => each.Id);
        if (!log.Signals.Any(each => known.ContainsKey(each.Id)))
        {
            throw new InputException(
                $"The scenario has none of the log's signals. The log has {RunWarning.Some(log.Signals.Select(each => each.Id))}, and the "
                + $"scenario has {(known.Count == 0 ? "none" : RunWarning.Some(known.Keys))}. "
                + "A DeviceId has to be the id of its junction.");
        }

        IEnumerable<Difference> At(MeasuredSignal logged) => known.TryGetValue(logged.Id, out var own)
            ? new Differences(logged, own.View.Design, scenario.Junctions[own.Junction].Signal?.Plans ?? [own.View.Plan]).found
            : [new Difference(logged.Id, null, "Signal", "none", "logs events")];
        return [.. log.Signals.SelectMany(At)];
    }

    private static string Text(double seconds) => Invariant($"{seconds:0.#} s");

    private void Compare(int? phase, string what, double? inFile, double? onStreet, double tolerance, Stretch? when = null)
    {
        if (inFile is { } stated && onStreet is { } seen && Math.Abs(stated - seen) > tolerance)
        {
            found.Add(new(signal.Id, phase, what, Text(stated), Text(seen), when));
        }
    }

    private void CompareTimes(SignalPhase phase, PhaseTiming? timing)
    {
        if (timing is null)
        {
            found.Add(new(signal.Id, phase.Number, "Phase", "runs", "never green"));
            return;
        }

        // A simulation shows whole seconds, so what it makes of the file's times counts as the same.
        var isRounded = signal.History.TimesInWholeSeconds;
        if (!isRounded || timing.YellowSeconds != phase.WholeYellowSeconds)
        {
            Compare(phase.Number, "Yellow", phase.YellowSeconds, timing.YellowSeconds, TimerSeconds);
        }

        if (!isRounded || timing.AllRedSeconds != phase.WholeClearanceSeconds - phase.WholeYellowSeconds)
        {
            Compare(phase.Number, "All-red", phase.AllRedSeconds, timing.AllRedSeconds, TimerSeconds);
        }

        double? minimum = phase.MinGreenSeconds is { } own ? Math.Max(own, design.MinGreenSeconds ?? 0) : null;
        if (!timing.IsMinGreenUpperBound || timing.MinGreenSeconds < minimum)
        {
            Compare(phase.Number, "Minimum green", minimum, timing.MinGreenSeconds, TimerSeconds);
        }

        // Gap reduction shortens the gap that ends a green, and a detector's carry-over lengthens it.
        var wired = design.Detectors.Where(detector => detector.Phases.Contains(phase.Number));
        var least = phase.ReductionSeconds > 0 ? phase.MinGapSeconds : null;
        var most = phase.PassageSeconds + wired.Select(detector => detector.CarryOverSeconds).DefaultIfEmpty().Max() + (isRounded ? 1 : 0);
        if (!(timing.PassageSeconds >= (least ?? phase.PassageSeconds) && timing.PassageSeconds <= most))
        {
            Compare(phase.Number, "Passage time", phase.PassageSeconds, timing.PassageSeconds, TimerSeconds);
        }
    }

    /// <summary>A scenario's plans have no time of day, so what the street ran is set against the one that it is most like.</summary>
    private void ComparePlan(ObservedPlan observed, IReadOnlyList<SignalPlan> plans)
    {
        var cycleSeconds = observed.KeptCycleSeconds;
        bool Fits(SignalPlan plan) => plan.RunsFree
            ? cycleSeconds == 0 || observed.Stated.CycleSeconds is null
            : Math.Abs(plan.CycleSeconds - cycleSeconds) <= PlanSeconds;
        if (!plans.Any(Fits))
        {
            var inFile = string.Join(" or ", plans.Select(plan => plan.RunsFree ? "free" : Text(plan.CycleSeconds)).Distinct());
            found.Add(new(signal.Id, null, "Cycle", inFile, cycleSeconds == 0 ? "free" : Text(cycleSeconds), observed.Time));
            return;
        }

        var before = found.Count;
        List<Difference> Against(SignalPlan plan)
        {
            CompareSplits(observed, plan);
            var own = found[before..];
            found.RemoveRange(before, own.Count);
            return own;
        }

        found.AddRange(plans.Where(Fits).Select(Against).MinBy(each => each.Count)!);
    }

    private void CompareSplits(ObservedPlan observed, SignalPlan plan)
    {
        Compare(null, "Offset", plan.RunsFree ? null : plan.OffsetSeconds, observed.Stated.OffsetSeconds, PlanSeconds, observed.Time);
        var times = plan.Times(design).ToDictionary(each => each.Phase.Number);
        foreach (var split in observed.Splits.Where(split => times.ContainsKey(split.Phase)))
        {
            var planned = times[split.Phase];
            if (split.StatedSeconds is > 0 and var stated && !plan.RunsFree)
            {
                Compare(split.Phase, "Split", planned.SplitSeconds, stated, PlanSeconds, observed.Time);
            }
            else if (!plan.IsActuated)
            {
                Compare(split.Phase, "Split", planned.SplitSeconds, split.MedianSeconds, ObservedSeconds, observed.Time);
            }
            else if (plan.RunsFree)
            {
                // The maximum is timed from a conflicting call, so the shortest greens that maxed out show it.
                var maxedOut = Ended(split.Phase, GreenEnd.MaxOut, observed.Time).ConvertAll(green => LogTime.Seconds(green.Length));
                var maximum =
                    Math.Max(plan.SplitOf(split.Phase).MaxGreenSeconds ?? planned.GreenSeconds, planned.Phase.MinGreenSeconds ?? 0);
                double? seen = maxedOut.Count(green => green <= maxedOut.Min() + PlanSeconds) >= LeastGreens ? maxedOut.Min() : null;
                Compare(split.Phase, "Maximum green", maximum, seen, ObservedSeconds, observed.Time);
            }
            else if (times[plan.CoordinatedPhases[0]] is var reference && reference.EndSeconds != planned.EndSeconds)
            {
                CompareForceOff(planned, reference, observed.Time);
            }
        }
    }

    /// <summary>Actuated splits vary, but each phase is forced off at a fixed time after the coordinated one.</summary>
    private void CompareForceOff(PhaseTimes planned, PhaseTimes reference, Stretch when)
    {
        var cycleSeconds = planned.CycleSeconds;
        double InCycle(double seconds) => ((seconds % cycleSeconds) + cycleSeconds) % cycleSeconds;
        var inFile = InCycle(planned.StartSeconds + planned.GreenSeconds - reference.StartSeconds - reference.GreenSeconds);
        var marks = Ended(reference.Phase.Number, GreenEnd.ForceOff, when).ConvertAll(green => green.Yellow!.Value);
        double[] late =
        [
            .. from green in Ended(planned.Phase.Number, GreenEnd.ForceOff, when)
               let mark = marks.FindLast(time => time <= green.Yellow)
               let seconds = LogTime.Seconds(green.Yellow!.Value - mark)
               where seconds <= cycleSeconds
               select Math.IEEERemainder(seconds - inFile, cycleSeconds),
        ];

        if (late.Length >= LeastGreens && late.Count(seconds => Math.Abs(seconds) <= ObservedSeconds) < LeastShareOnTime * late.Length)
        {
            var what = Invariant($"Force-off after phase {reference.Phase.Number}'s");
            var onStreet = InCycle(inFile + ObservedPlan.Percentile(late, 50)!.Value);
            found.Add(new(signal.Id, planned.Phase.Number, what, Text(inFile), Text(onStreet), when));
        }
    }

    private List<Green> Ended(int phase, GreenEnd cause, Stretch when) =>
        signal.History.Phases.FirstOrDefault(each => each.Number == phase)?.Greens
            .FindAll(green => green.IsWhole && green.Cause == cause && when.Contains(green.Start)) ?? [];
}
