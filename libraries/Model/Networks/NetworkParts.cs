namespace TrafficPlatform.Model;

/// <summary>A movement with its names resolved to indices of a <see cref="Network"/>.</summary>
/// <param name="Lanes">Bit i is set if lane i of the incoming link may use it.</param>
/// <param name="Signal">Index in <see cref="Network.Signals"/>, or -1 if no signal stops it.</param>
/// <param name="ProtectedPhases">Phases in which it has right of way.</param>
/// <param name="PermittedPhases">Phases in which it may go but gives way.</param>
/// <param name="YieldsTo">Movements it gives way to when it is not protected.</param>
public sealed record NetworkMovement(
    int Index,
    int Junction,
    int From,
    int To,
    uint Lanes,
    int Signal,
    IReadOnlyList<int> ProtectedPhases,
    IReadOnlyList<int> PermittedPhases,
    IReadOnlyList<int> YieldsTo)
{
    /// <inheritdoc cref="Movement.Turn"/>
    public string? Turn { get; init; }

    /// <inheritdoc cref="Movement.TurnsOnRed"/>
    public bool TurnsOnRed { get; init; }

    /// <inheritdoc cref="Movement.StopSign"/>
    public bool StopSign { get; init; }

    /// <inheritdoc cref="Movement.SaturationVehPerHour"/>
    public double? SaturationVehPerHour { get; init; }

    /// <summary>Positions in <see cref="NetworkSignal.RingPhases"/> of those that give it right of way.</summary>
    public IReadOnlyList<int> ProtectedRingPhases { get; init; } = [];

    /// <summary>Positions in <see cref="NetworkSignal.RingPhases"/> of those in which it may go but gives way.</summary>
    public IReadOnlyList<int> PermittedRingPhases { get; init; } = [];

    public bool IsGreenIn(int phase) => ProtectedPhases.Contains(phase) || PermittedPhases.Contains(phase);
}

/// <summary>A signal with its defaults filled in.</summary>
/// <param name="Id">The id of its junction.</param>
/// <param name="Movements">The movements it controls.</param>
public sealed record NetworkSignal(
    int Index,
    int Junction,
    string Id,
    int CycleSeconds,
    int OffsetSeconds,
    IReadOnlyList<Phase> Phases,
    IReadOnlyList<int> FixedGreenSeconds,
    IReadOnlyList<int> MinGreenSeconds,
    IReadOnlyList<int> Movements)
{
    /// <summary>The all-reds of <see cref="Phases"/> include what these need to clear.</summary>
    public IReadOnlyList<NetworkCrossing> Crossings { get; init; } = [];

    /// <summary>Empty unless it is a ring controller, whose stages <see cref="Phases"/> then are.</summary>
    public IReadOnlyList<RingPhase> RingPhases { get; init; } = [];

    /// <summary>As the scenario came. <see cref="ControllerPlan"/> has it for any timing, the signal's present one included.</summary>
    public ControllerTiming? Controller { get; init; }

    /// <summary>By phase, how long its green outlasts walk.</summary>
    internal IReadOnlyList<int> LateGreenSeconds { get; init; } = [];

    /// <summary>What the greens of one cycle sum to: C - L.</summary>
    public int TotalGreenSeconds => CycleSeconds - LostSeconds;

    /// <summary>The yellows and all-reds of one cycle: L.</summary>
    public int LostSeconds => Phases.Sum(phase => phase.YellowSeconds + phase.AllRedSeconds);

    /// <summary>What it runs under fixed time, until its timetable says otherwise.</summary>
    public SignalTiming Timing => new(CycleSeconds, SignalTiming.Wrap(OffsetSeconds, CycleSeconds), FixedGreenSeconds);
}

/// <summary>
/// Movements of one link that compete for the same lanes and greens: one capacity constraint. A movement can be in
/// several groups, as a left turn is in its own and in that of the lane it shares.
/// </summary>
/// <param name="Signal">Index in <see cref="Network.Signals"/>, or -1 if the group may always go.</param>
/// <param name="Phases">Phases in which any of its movements is green.</param>
/// <param name="IntergreenSeconds">Green per cycle that it keeps between two of those phases.</param>
public sealed record LaneGroup(
    int Link,
    IReadOnlyList<int> Movements,
    int Lanes,
    int Signal,
    IReadOnlyList<int> Phases,
    int IntergreenSeconds);

/// <summary>A demand flow with its links resolved. A CAV flow always has a destination; otherwise -1 means any exit.</summary>
public sealed record NetworkFlow(int Origin, int Destination, DemandFlow Flow);
