namespace TrafficPlatform.Model;

/// <summary>Rounds greens to whole seconds that still fill the cycle and keep their minimums.</summary>
public static class GreenRounding
{
    /// <param name="plan">One that passes <see cref="PlanCheck"/>.</param>
    public static ControlPlan Round(Network network, ControlPlan plan) =>
        plan with { Greens = network.Signals.ToDictionary(signal => signal.Id, signal => Round(signal, plan)) };

    /// <summary>The largest-remainder method.</summary>
    private static IReadOnlyList<double> Round(NetworkSignal signal, ControlPlan plan)
    {
        var (exact, totalSeconds) = (plan.Greens[signal.Id], plan.CycleOf(signal) - signal.LostSeconds);
        var phases = Enumerable.Range(0, exact.Count).ToArray();
        var whole = phases.Select(phase => Math.Max(signal.MinGreenSeconds[phase], Math.Floor(exact[phase]))).ToArray();
        for (var spare = totalSeconds - whole.Sum(); spare != 0; spare -= Math.Sign(spare))
        {
            var phase = spare > 0
                ? phases.MaxBy(phase => exact[phase] - whole[phase])
                : phases.MaxBy(phase => whole[phase] - signal.MinGreenSeconds[phase]);
            whole[phase] += Math.Sign(spare);
        }

        return [.. whole];
    }
}
