using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace TrafficPlatform.Model;

/// <summary>A junction's fixed-time program, which also bounds what any controller may show.</summary>
public sealed record Signal
{
    [Description("Cycle length, C (s).")]
    [Range(1, 3600)]
    public required int CycleSeconds { get; init; }

    [Description("Time at which the first phase turns green (s).")]
    [Range(0, 3600)]
    public int OffsetSeconds { get; init; }

    [Description("Phases in running order.")]
    public required IReadOnlyList<Phase> Phases { get; init; }

    [Description("The phases of a ring controller. With them, 'phases' are its stages, and these say who has green and when.")]
    public IReadOnlyList<RingPhase>? RingPhases { get; init; }

    [Description("The timing as a ring controller has it, in tenths of a second. Timing sheets and pages show this.")]
    public ControllerTiming? Controller { get; init; }

    [Description("Pedestrian crossings, at most one on each arm. Only the SUMO plant has people on them.")]
    public IReadOnlyList<Crossing>? Crossings { get; init; }

    [Description("Signal groups, intergreens and allowed changes. It can only tighten what follows from the program.")]
    public SignalSpecification? Specification { get; init; }

    [Description("Other timings that take over at set times, earliest first. The signal moves to each over a few cycles.")]
    public IReadOnlyList<TimedPlan>? Timetable { get; init; }
}

/// <summary>A fixed-time plan for a part of the day.</summary>
public sealed record TimedPlan
{
    [Description("When it takes over (min).")]
    [Range(0.0, 10_080.0)]
    public required double FromMin { get; init; }

    [Description("Cycle length (s).")]
    [Range(1, 3600)]
    public required int CycleSeconds { get; init; }

    [Description("Time, modulo the cycle, at which the first phase turns green (s).")]
    [Range(0, 3600)]
    public int OffsetSeconds { get; init; }

    [Description("The green of each phase (s).")]
    public required IReadOnlyList<int> GreenSeconds { get; init; }
}

/// <summary>Movements that are green together, and the intergreen that follows them.</summary>
public sealed record Phase
{
    [Description("Label for charts.")]
    public string? Name { get; init; }

    [Description("Incoming links or movements (from>to) with a protected green.")]
    public IReadOnlyList<string> Serves { get; init; } = [];

    [Description("Incoming links or movements (from>to) that may go but give way. This overrides 'serves'.")]
    public IReadOnlyList<string> Permits { get; init; } = [];

    [Description("Green under fixed time (s). Default: an equal share of what the cycle leaves.")]
    [Range(1, 3600)]
    public int? GreenSeconds { get; init; }

    [Description("Shortest green (s). Default: control.minGreenSeconds.")]
    [Range(1, 3600)]
    public int? MinGreenSeconds { get; init; }

    [Description("Yellow after the green (s).")]
    [Range(0, 120)]
    public int YellowSeconds { get; init; } = 3;

    [Description("Clearance after the yellow (s).")]
    [Range(0, 600)]
    public int AllRedSeconds { get; init; } = 2;

    /// <summary>
    /// The shortest green that a controller may give it. In an imported scenario the phase's own minimum is the program's
    /// and not the user's, so a minimum that the user has raised holds as well.
    /// </summary>
    public int MinGreenSecondsIn(Scenario scenario)
    {
        var general = scenario.Control.MinGreenSeconds;
        var raisesImported = scenario.SumoConfig is not null && general > ControlSettings.DefaultMinGreenSeconds;
        return Math.Max(MinGreenSeconds ?? general, raisesImported ? general : 0);
    }
}
