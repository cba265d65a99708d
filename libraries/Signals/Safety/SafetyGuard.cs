using static TrafficPlatform.Signals.ShippedTimings;

namespace TrafficPlatform.Signals;

/// <summary>
/// Owns one signal's heads. A controller can only ask for a phase; the guard shows the shipped greens, with the shipped
/// yellows and clearances between them, and puts off a request that would cut any of them short.
/// </summary>
internal sealed class SafetyGuard
{
    private const int LongAgo = int.MinValue / 2;

    private readonly SignalProgram program;
    private readonly IReadOnlyList<int> minGreenSeconds;
    private readonly int[] began;
    private readonly int[] ended;
    private string[] intergreen = [];
    private int greenFromSeconds;

    /// <summary>Starts where the shipped program is at time 0, so that offsets hold from the first second.</summary>
    public SafetyGuard(SignalProgram program, IReadOnlyList<int> minGreenSeconds)
    {
        this.program = program;
        this.minGreenSeconds = minGreenSeconds;
        State = program.States[0];
        began = [.. State.Select(_ => LongAgo)];
        ended = [.. began];
        greenFromSeconds = TimeSeconds = -program.StartPositionSeconds - program.CycleSeconds;
        while (TimeSeconds < 0)
        {
            if (GreenAgeSeconds >= program.GreenSeconds[Phase])
            {
                Begin(program.After(Phase));
            }

            Tick();
        }
    }

    /// <summary>The second that <see cref="Step"/> decides next.</summary>
    public int TimeSeconds { get; private set; }

    /// <summary>The phase that is green, or that the running intergreen leads to.</summary>
    public int Phase { get; private set; }

    /// <summary>Negative during an intergreen.</summary>
    public int GreenAgeSeconds => TimeSeconds - greenFromSeconds;

    /// <summary>What the heads showed during the last second.</summary>
    public string State { get; private set; }

    /// <summary>Whether the phase has had its minimum green.</summary>
    public bool MayChange => GreenAgeSeconds >= minGreenSeconds[Phase];

    /// <summary>How long a head has been green without a break; 0 if it is not.</summary>
    public int GreenSeconds(int head) => IsGreen(State[head]) ? TimeSeconds - began[head] : 0;

    /// <summary>How long ago a head's green ended; 0 if it is green.</summary>
    public int RedSeconds(int head) => IsGreen(State[head]) ? 0 : TimeSeconds - ended[head];

    /// <summary>Decides one second.</summary>
    /// <param name="request">The phase to change to, or null to stay.</param>
    public string Step(int? request)
    {
        if (request is { } next && next >= 0 && next < program.Phases && MayChange && KeepsShippedTimings(next))
        {
            Begin(next);
        }

        Tick();
        return State;
    }

    private void Begin(int next)
    {
        intergreen = program.Intergreen(Phase, next);
        (Phase, greenFromSeconds) = (next, TimeSeconds + intergreen.Length);
    }

    private void Tick()
    {
        var state = GreenAgeSeconds < 0 ? intergreen[intergreen.Length + GreenAgeSeconds] : program.States[Phase];
        if (!ReferenceEquals(state, State))
        {
            Stamp(State, state, TimeSeconds, began, ended);
        }

        State = state;
        TimeSeconds++;
    }

    /// <summary>A head's green or clearance can span several phases, so a change is tried against the heads' history first.</summary>
    private bool KeepsShippedTimings(int next)
    {
        Span<int> starts = stackalloc int[began.Length];
        Span<int> ends = stackalloc int[began.Length];
        began.CopyTo(starts);
        ended.CopyTo(ends);
        var (time, before) = (TimeSeconds, State);
        foreach (var state in program.Intergreen(Phase, next).Append(program.States[next]))
        {
            Stamp(before, state, time, starts, ends);
            for (var head = 0; head < starts.Length; head++)
            {
                if ((ends[head] == time && time - starts[head] < program.Timings.MinGreenSeconds[head])
                    || (starts[head] == time && !RivalsHaveCleared(head, time, ends)))
                {
                    return false;
                }
            }

            (time, before) = (time + 1, state);
        }

        return true;
    }

    private bool RivalsHaveCleared(int head, int time, ReadOnlySpan<int> ends)
    {
        for (var rival = 0; rival < ends.Length; rival++)
        {
            if (program.Timings.Conflict(head, rival) && time - ends[rival] < program.Timings.ClearanceSeconds[rival])
            {
                return false;
            }
        }

        return true;
    }

    private static void Stamp(string before, string after, int time, Span<int> starts, Span<int> ends)
    {
        for (var head = 0; head < after.Length; head++)
        {
            if (IsGreen(before[head]) != IsGreen(after[head]))
            {
                (IsGreen(after[head]) ? starts : ends)[head] = time;
            }
        }
    }
}
