namespace TrafficPlatform.Model;

/// <summary>What a controller logs, by its number in the Indiana enumerations. The parameter is a phase's number unless noted.</summary>
public enum EventCode
{
    /// <summary>No event has it.</summary>
    None = 0,

    GreenBegins = 1,
    MinGreenEnds = 3,
    GapOut = 4,
    MaxOut = 5,
    ForceOff = 6,
    GreenEnds = 7,
    YellowBegins = 8,
    YellowEnds = 9,
    AllRedBegins = 10,
    AllRedEnds = 11,
    WalkBegins = 21,
    PedestrianClearanceBegins = 22,
    DontWalkBegins = 23,
    PedestrianCall = 45,

    /// <summary>The parameter is its channel.</summary>
    DetectorOff = 81,

    /// <summary>The parameter is its channel.</summary>
    DetectorOn = 82,

    /// <summary>This and the next four are faults that the controller has found in a detector. The parameter is its channel.</summary>
    DetectorFault = 84,
    DetectorWatchdog = 85,
    DetectorOpenLoop = 86,
    DetectorShortedLoop = 87,
    DetectorErratic = 88,

    /// <summary>The parameter is the button's channel, which is usually the number of its phase.</summary>
    PedestrianButton = 90,

    /// <summary>The parameter is the pre-emption's number.</summary>
    PreemptionCall = 102,

    /// <summary>The parameter is the new pattern's number.</summary>
    PatternChanges = 131,

    /// <summary>The parameter is the new cycle in seconds, or 0 if the signal keeps none.</summary>
    CycleChanges = 132,

    /// <summary>The parameter is the new offset in seconds.</summary>
    OffsetChanges = 133,

    /// <summary>The parameter is the new split of phase 1 in seconds. The next 15 codes are those of phases 2 to 16.</summary>
    FirstSplitChanges = 134,

    /// <summary>The parameter is the correction in seconds, if the controller gives it.</summary>
    ClockUpdated = 181,
}

/// <summary>One row of a controller's event log.</summary>
/// <param name="TimeSeconds">Since the start of the run.</param>
/// <param name="Signal">The id of its junction.</param>
public readonly record struct SignalEvent(double TimeSeconds, string Signal, EventCode Code, int Parameter);
