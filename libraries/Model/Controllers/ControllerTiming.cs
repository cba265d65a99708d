using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;

namespace TrafficPlatform.Model;

/// <summary>In the order of Synchro's numbers.</summary>
public enum ControlType
{
    Pretimed,

    /// <summary>Runs free, with detectors on every phase.</summary>
    Actuated,

    /// <summary>Runs free, and rests in the main street's green.</summary>
    SemiActuated,

    /// <summary>Actuated within a cycle that it shares.</summary>
    Coordinated,
}

/// <summary>The moment of the reference phases that an offset names, in the order of Synchro's numbers.</summary>
public enum OffsetReference
{
    /// <summary>The start of the later of their greens.</summary>
    LastGreen,

    Yellow,

    /// <summary>The end of the first all-red.</summary>
    Red,

    FirstGreen,
    DontWalk,
}

/// <summary>
/// A signal's timing as its controller has it, in decimal seconds. Simulation runs on the signal's stages and ring phases, which are
/// rounded from this. Whatever an engineer reads or keys in comes from here, through <see cref="ControllerPlan"/>.
/// </summary>
public sealed record ControllerTiming
{
    [Description("How the controller runs on the street. Fixed time in a simulation runs every split in full, whatever this says.")]
    public ControlType Type { get; init; }

    [Description("Cycle length (s).")]
    [Range(1.0, 3600.0)]
    public required double CycleSeconds { get; init; }

    [Description("The moment of the reference phases that its offset names.")]
    public OffsetReference ReferencedTo { get; init; }

    [Description("The numbers of the one or two phases that its offset refers to.")]
    public required IReadOnlyList<int> ReferencePhases { get; init; }

    [Description("True if the other signals' offsets count from this one's, which stays at 0.")]
    public bool Master { get; init; }

    [Description("One for each of the signal's ring phases.")]
    public required IReadOnlyList<ControllerPhase> Phases { get; init; }

    [Description("The cycle, offset and greens of the stages that this timing was rounded to. It shows whether those have changed since.")]
    public required SignalTiming SimulatedAs { get; init; }

    /// <summary>Whether detectors end its greens, so that it runs otherwise than fixed time does.</summary>
    [JsonIgnore]
    public bool IsActuated => Type != ControlType.Pretimed;

    /// <summary>Whether it keeps no cycle, and so no offset.</summary>
    [JsonIgnore]
    public bool RunsFree => Type is ControlType.Actuated or ControlType.SemiActuated;

    /// <summary>The time on the system clock, modulo the cycle, of the moment that <see cref="ReferencedTo"/> names.</summary>
    [JsonIgnore]
    public double OffsetSeconds
    {
        get
        {
            var named = Phases.Where(phase => ReferencePhases.Contains(phase.Number)).ToList();

            // The two phases run side by side, so the one that starts during the other is the later.
            double Start(ControllerPhase phase)
            {
                var later = DecimalSeconds.Wrap(phase.StartSeconds - named[0].StartSeconds, CycleSeconds);
                return named[0].StartSeconds + (later < named[0].SplitSeconds ? later : later - CycleSeconds);
            }

            var seconds = ReferencedTo switch
            {
                OffsetReference.LastGreen => named.Max(Start),
                OffsetReference.FirstGreen => named.Min(Start),
                OffsetReference.Yellow => named.Min(phase => Start(phase) + phase.GreenSeconds),
                OffsetReference.Red => named.Min(phase => Start(phase) + phase.SplitSeconds),
                _ => named.Min(phase => Start(phase) + phase.GreenSeconds - phase.EarlyYieldSeconds),
            };
            return DecimalSeconds.Wrap(seconds, CycleSeconds);
        }
    }

    /// <summary>The same timing, so much later.</summary>
    public ControllerTiming Shifted(double seconds) => this with
    {
        Phases = [.. Phases.Select(phase => phase with { StartSeconds = DecimalSeconds.Wrap(phase.StartSeconds + seconds, CycleSeconds) })],
    };
}
