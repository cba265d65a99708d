using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Text.Json.Serialization;

namespace TrafficPlatform.Model;

/// <summary>
/// A junction's signal, which also bounds what any controller may show. It is stated as a <see cref="Design"/> with its
/// <see cref="Plans"/>, from which its cycle, offset, stages and timetable follow. One with a single ring may state only those.
/// </summary>
public sealed partial record Signal
{
    [Description("Its rings, phases and detectors. With it, 'plans' take the place of the cycle, offset, phases and timetable.")]
    [JsonInclude]
    public SignalDesign? Design { get; internal init; }

    [Description("How the design is run, earliest first.")]
    [JsonInclude]
    public IReadOnlyList<SignalPlan>? Plans { get; internal init; }

    [Description("Cycle length, C (s).")]
    [Range(1, 3600)]
    public required int CycleSeconds { get; init; }

    [Description("Time at which the first phase turns green (s).")]
    [Range(0, 3600)]
    public int OffsetSeconds { get; init; }

    /// <summary>At a signal with several rings, these are its stages.</summary>
    [Description("The phases of a signal with one ring, in running order.")]
    public required IReadOnlyList<Phase> Phases { get; init; }

    [Description("Pedestrian crossings, at most one on each arm. Only the SUMO plant has people on them.")]
    [JsonPropertyOrder(AfterStages)]
    public IReadOnlyList<Crossing>? Crossings { get; init; }

    [Description("Signal groups, intergreens and allowed changes. It can only tighten what follows from the program.")]
    [JsonPropertyOrder(AfterStages)]
    public SignalSpecification? Specification { get; init; }

    [Description("Other timings that take over at set times, earliest first. The signal moves to each over a few cycles.")]
    [JsonPropertyOrder(AfterStages)]
    public IReadOnlyList<TimedPlan>? Timetable { get; init; }

    /// <param name="plans">Earliest first. Each needs a split for every phase.</param>
    /// <exception cref="InputException">A plan cannot be run in whole seconds, or has other stages than the first.</exception>
    public static Signal Of(SignalDesign design, IReadOnlyList<SignalPlan> plans) =>
        new Signal { CycleSeconds = 0, Phases = [] }.With(design, plans);

    /// <summary>The signal with another design or other plans. It keeps its crossings and its specification.</summary>
    /// <inheritdoc cref="Of"/>
    public Signal With(SignalDesign design, IReadOnlyList<SignalPlan> plans)
    {
        var views = StageView.Of(design, plans, Crossings);
        if (views.FirstOrDefault(view => !view.HasStagesOf(views[0])) is { } other)
        {
            static string Stages(StageView view) => string.Join(", ", view.Stages.Select(stage => stage.Name));
            throw new InputException(FormattableString.Invariant($"The plan from {other.Plan.FromMin} min has the stages {Stages(other)}")
                + $", and the first has {Stages(views[0])}. All need the same stages, and the same changes between them.");
        }

        static TimedPlan Timed(StageView view) => new()
        {
            FromMin = view.Plan.FromMin,
            CycleSeconds = view.Timing.CycleSeconds,
            OffsetSeconds = view.Timing.OffsetSeconds,
            GreenSeconds = view.Timing.GreenSeconds,
        };
        return RoundedRings.Stating(this, views[0]) with
        {
            Design = design,
            Plans = new ValueList<SignalPlan>(plans),
            CycleSeconds = views[0].Timing.CycleSeconds,
            OffsetSeconds = views[0].Timing.OffsetSeconds,
            Phases = views[0].Stages,
            Timetable = views.Count > 1 ? [.. views.Skip(1).Select(Timed)] : null,
        };
    }

    /// <summary>Whether its detectors run it at some time of the day.</summary>
    public bool HasActuatedPlan() => Plans?.Any(plan => plan.IsActuated) == true;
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

/// <summary>A phase of a signal with one ring, or a stage of one with several: what is green, and the change after it.</summary>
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
