namespace TrafficPlatform.Model;

/// <summary>A movement with its names resolved to indices of a <see cref="Network"/>.</summary>
/// <param name="Lanes">Bit i is set if lane i of the incoming link may use it.</param>
/// <param name="Signal">Index in <see cref="Network.Signals"/>, or -1 if no signal stops it.</param>
/// <param name="ProtectedPhases">Stages in which it has right of way.</param>
/// <param name="PermittedPhases">Stages in which it may go but gives way.</param>
/// <param name="YieldsTo">Movements it gives way to when it is not protected.</param>
public sealed partial record NetworkMovement(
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

    /// <inheritdoc cref="Movement.Conditions"/>
    public MovementConditions? Conditions { get; init; }

    /// <summary>The phases that give it right of way, as positions in its signal's <see cref="StageView.Spans"/>.</summary>
    public IReadOnlyList<int> ProtectedBy => InRings?.Protected ?? ProtectedPhases;

    /// <summary>Likewise those in which it may go but gives way.</summary>
    public IReadOnlyList<int> PermittedBy => InRings?.Permitted ?? PermittedPhases;

    /// <summary>Null at a signal with one ring, whose phases are its stages.</summary>
    internal (IReadOnlyList<int> Protected, IReadOnlyList<int> Permitted)? InRings { get; init; }

    public bool IsGreenIn(int phase) => ProtectedPhases.Contains(phase) || PermittedPhases.Contains(phase);
}

/// <summary>A signal with its defaults filled in.</summary>
/// <param name="Id">The id of its junction.</param>
/// <param name="Phases">Its stages, in running order.</param>
/// <param name="Movements">The movements it controls.</param>
public sealed partial record NetworkSignal(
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

    /// <summary>Its design, its first plan as the scenario states it, and how their phases lie among its stages.</summary>
    public StageView View => Rings ?? StageView.OfOneRing(this);

    /// <summary>False if each of its stages is one phase, as the scenario states them.</summary>
    public bool HasRings => Rings is not null;

    internal StageView? Rings { get; init; }

    /// <summary>By stage, how long its green outlasts walk.</summary>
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
/// <param name="Phases">Stages in which any of its movements is green.</param>
/// <param name="IntergreenSeconds">Green per cycle that it keeps between two of those stages.</param>
public sealed record LaneGroup(
    int Link,
    IReadOnlyList<int> Movements,
    int Lanes,
    int Signal,
    IReadOnlyList<int> Phases,
    int IntergreenSeconds);

/// <summary>A demand flow with its links resolved. A CAV flow always has a destination; otherwise -1 means any exit.</summary>
public sealed record NetworkFlow(int Origin, int Destination, DemandFlow Flow);
