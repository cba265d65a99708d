namespace TrafficPlatform.Capacity;

/// <summary>A plan in the form that is quick to analyse. Phases are named by their positions in the design.</summary>
/// <param name="Sides">In running order, the phases of each ring between two barriers.</param>
/// <param name="StartSeconds">By phase, when its green is planned to start.</param>
/// <param name="GreenSeconds">By phase, the green of its split.</param>
/// <param name="MaxGreenSeconds">By phase, the most that actuation gives it if no force-off comes first.</param>
/// <param name="IsMain">By phase, whether the signal returns to it by itself.</param>
internal sealed record PhaseLayout(
    ControlType Type, double CycleSeconds, int[][][] Sides, double[] StartSeconds, double[] GreenSeconds, double[] MaxGreenSeconds,
    bool[] IsMain)
{
    public bool RunsFree => Type is ControlType.Actuated or ControlType.SemiActuated;

    public static PhaseLayout Of(SignalDesign design, SignalPlan plan)
    {
        var times = plan.Times(design);
        double MaxGreenSeconds(PhaseTimes own) => plan.SplitOf(own.Phase.Number) is var split && split.InhibitsMax && !plan.RunsFree
            ? double.PositiveInfinity
            : split.MaxGreenSeconds ?? own.GreenSeconds;
        return new PhaseLayout(
            plan.Type,
            plan.CycleSeconds,
            SidesOf(design, plan),
            [.. times.Select(own => own.StartSeconds)],
            [.. times.Select(own => own.GreenSeconds)],
            [.. times.Select(MaxGreenSeconds)],
            [.. design.Phases.Select(phase => plan.Type != ControlType.Actuated && plan.CoordinatedPhases.Contains(phase.Number))]);
    }

    /// <inheritdoc cref="Sides"/>
    public static int[][][] SidesOf(SignalDesign design, SignalPlan plan)
    {
        var positions = design.Phases.Index().ToDictionary(phase => phase.Item.Number, phase => phase.Index);
        return
        [
            .. plan.Splits.Select(split => positions[split.Phase]).GroupBy(phase => design.Phases[phase].Barrier)
                .Select(side => side.GroupBy(phase => design.Phases[phase].Ring).Select(ring => ring.ToArray()).ToArray()),
        ];
    }

    public bool IsCoordinated(int phase) => Type == ControlType.Coordinated && IsMain[phase];
}
