using TrafficPlatform.Model;

namespace TrafficPlatform.Signals;

/// <summary>
/// An actuated controller with rings, after NEMA TS 2 and the Signal Timing Manual. A called phase has its minimum, and then ends
/// by gap-out, max-out or force-off once another waits for it. Phases without a call are skipped, and rings cross a barrier together.
/// </summary>
internal sealed class ActuatedRings : IJunctionController
{
    /// <summary>For a phase whose design states none.</summary>
    private const double UsualPassageSeconds = 3;

    private const int Unopposed = -1;

    private readonly ProgramRings rings;
    private readonly IReadOnlyList<SignalPlan> plans;
    private readonly CycleClock clock;
    private readonly Coordination coordination;
    private readonly RingSequence sequence;
    private readonly PhaseCalls calls;

    /// <summary>By phase, whether it is not running, is called, and can still be served in this round.</summary>
    private readonly bool[] waits;

    /// <summary>By phase, how long it has been green with another waiting for it, or <see cref="Unopposed"/>.</summary>
    private readonly int[] opposedSeconds;

    private readonly GreenEnd?[] causes;
    private SignalPlan plan;

    public ActuatedRings(JunctionSite site, ProgramRings rings, PhaseCalls calls)
    {
        (this.rings, this.calls, plans, plan) = (rings, calls, site.Plans, site.Plans[0]);
        clock = new CycleClock(site.Program);
        (coordination, sequence) = (new Coordination(rings, clock), new RingSequence(rings));
        (waits, opposedSeconds, causes) = (new bool[rings.Phases], new int[rings.Phases], new GreenEnd?[rings.Phases]);
    }

    /// <summary>This controller where the signal has an actuated plan, and otherwise its fixed time.</summary>
    public static IJunctionController For(JunctionSite site) => site is { Program.Rings: { Freedom: not null } rings, Calls: { } calls }
        ? new ActuatedRings(site, rings, calls)
        : new SplitSchedule(site.Program);

    public int? Choose(in JunctionInputs now)
    {
        var (guard, timeSeconds) = (now.Guard, now.TimeSeconds);
        var running = rings.PhasesOf[guard.Stage];
        plan = plans.Last(each => each.FromMin * 60 <= timeSeconds || each == plans[0]);
        clock.Advance(now);
        coordination.Update(plan, timeSeconds, running);
        calls.Update(guard);
        FindWaiting(running, guard);

        List<int> done = [];
        foreach (var phase in running)
        {
            var isOpposed = IsOpposed(phase, running);
            opposedSeconds[phase] = isOpposed ? Math.Min(opposedSeconds[phase] + 1, guard.PhaseGreenSeconds(phase)) : Unopposed;
            var hasGappedOut = causes[phase] == GreenEnd.GapOut && rings.Phase(phase).StaysGappedOut;
            causes[phase] = !isOpposed || guard.UntilMayEndSeconds(phase) > 0 ? null
                : hasGappedOut ? GreenEnd.GapOut
                : CauseToEnd(phase, guard);
            done.AddRange(causes[phase] is null ? [] : [phase]);
        }

        if (!waits.Contains(true))
        {
            coordination.Rest(running);
        }

        var next = WithinSide(running, done) ?? (done.Count == running.Count ? AcrossBarrier(running, guard) : null);
        return next is null ? null : rings.StageOf(next);
    }

    public GreenEnd? WhyEnded(int phase) => causes[phase];

    /// <summary>A green starts another walk if nobody waits for it to end, or if it is held for that long anyway.</summary>
    public bool MayWalkAgain(in JunctionInputs now, int phase) => coordination.IsCoordinated(phase)
        ? !coordination.HasPassedEnd(phase) && coordination.UntilEndSeconds(phase) >= rings.Phase(phase).CrossingSeconds
        : opposedSeconds[phase] == Unopposed;

    private void FindWaiting(IReadOnlyList<int> running, GuardView guard)
    {
        var changeSeconds = running.Max(phase => rings.Phase(phase).WholeClearanceSeconds);
        var isResting = running.All(coordination.IsCoordinated);
        for (var phase = 0; phase < rings.Phases; phase++)
        {
            var isCalled = plan.Type == ControlType.Pretimed || coordination.IsMain(phase) || calls.IsCalled(phase)
                || guard.IsWalkCalled(phase);

            // A phase that may not be skipped is served however late it is.
            waits[phase] = isCalled && !running.Contains(phase)
                && (rings.IsDue[phase] || coordination.Fits(phase, changeSeconds, isResting));
            opposedSeconds[phase] = running.Contains(phase) ? opposedSeconds[phase] : Unopposed;
        }
    }

    /// <summary>Whether a phase waits that cannot start until this one ends. Another ring cannot go back without the barrier.</summary>
    private bool IsOpposed(int phase, IReadOnlyList<int> running)
    {
        bool CanFollowBeside(int other) => rings.Phase(other).RunsBeside(rings.Phase(phase))
            && running.Where(own => rings.Phase(own).Ring == rings.Phase(other).Ring).All(own => sequence.After(own).Contains(other));
        return Enumerable.Range(0, rings.Phases).Any(other => waits[other] && !CanFollowBeside(other));
    }

    private GreenEnd? CauseToEnd(int phase, GuardView guard)
    {
        if (coordination.HasPassedEnd(phase))
        {
            return GreenEnd.ForceOff;
        }

        if (coordination.IsCoordinated(phase) || plan.Type == ControlType.Pretimed)
        {
            return null;
        }

        var split = plan.SplitOf(rings.Phase(phase).Number);
        var hasMaximum = !(coordination.IsOn && split.InhibitsMax);
        return calls.GapSeconds(phase, guard) >= AllowedGapSeconds(phase) ? GreenEnd.GapOut
            : hasMaximum && opposedSeconds[phase] >= (split.MaxGreenSeconds ?? coordination.PlannedGreenSeconds(phase)) ? GreenEnd.MaxOut
            : null;
    }

    /// <summary>The passage time, which gap reduction lowers evenly to the minimum gap while another phase waits.</summary>
    private double AllowedGapSeconds(int phase)
    {
        var own = rings.Phase(phase);
        var passageSeconds = own.PassageSeconds ?? UsualPassageSeconds;
        var reduced = own.ReductionSeconds > 0 ? (opposedSeconds[phase] - own.BeforeReductionSeconds) / own.ReductionSeconds : 0;
        var allowed =
            double.Lerp(passageSeconds, Math.Min(passageSeconds, own.MinGapSeconds ?? passageSeconds), Math.Clamp(reduced, 0, 1));

        // With no passage time at all, a green still lasts while its detector is occupied.
        return Math.Max(double.Epsilon, allowed);
    }

    /// <summary>Each ring that is done moves on to its next waiting phase, and one that shows nothing starts its first.</summary>
    /// <returns>Null if no ring can.</returns>
    private List<int>? WithinSide(IReadOnlyList<int> running, List<int> done)
    {
        List<int> next = [.. running];
        foreach (var ring in sequence.SideOf(running[0]))
        {
            var own = ring.FirstOrDefault(running.Contains, -1);
            var candidates = own < 0 ? ring : done.Contains(own) ? sequence.After(own) : [];
            var beside = next.FindAll(phase => phase != own);
            if (FirstThatFits(candidates.Where(phase => waits[phase]), beside) is { } following
                && (own >= 0 || done.Count < running.Count))
            {
                next = [.. beside, following];
            }
        }

        return next.SequenceEqual(running) ? null : next;
    }

    /// <summary>The first waiting phase of each ring on the next side that has any. A ring without one runs its dual entry.</summary>
    private List<int>? AcrossBarrier(IReadOnlyList<int> running, GuardView guard)
    {
        if (sequence.SidesAfter(running[0]).FirstOrDefault(side => side.Any(ring => ring.Any(phase => waits[phase]))) is not { } side)
        {
            return null;
        }

        List<int> next = [];
        foreach (var ring in side)
        {
            next.AddRange(FirstThatFits(ring.Where(phase => waits[phase]), next) is { } first ? [first] : []);
        }

        foreach (var ring in side.Where(ring => !ring.Any(next.Contains)))
        {
            // A phase that has just run goes on while it is called, as the main street's does when only a left turn waits.
            bool Enters(int phase) => rings.Phase(phase).DualEntry
                || (running.Contains(phase)
                    && (coordination.IsMain(phase) || calls.IsCalled(phase) || calls.GapSeconds(phase, guard) == 0));
            next.AddRange(FirstThatFits(ring.Reverse().Where(Enters), next) is { } entry ? [entry] : []);
        }

        return next;
    }

    private int? FirstThatFits(IEnumerable<int> candidates, List<int> beside) =>
        candidates.Where(phase => beside.TrueForAll(other => rings.Phase(other).RunsBeside(rings.Phase(phase)))).Cast<int?>()
            .FirstOrDefault();
}
