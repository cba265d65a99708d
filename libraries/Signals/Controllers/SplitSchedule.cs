namespace TrafficPlatform.Signals;

/// <summary>
/// Runs the phases in order on the signal's own cycle and offset. Greens end by the clock, so a change that the guard
/// puts off does not shift later cycles.
/// </summary>
internal sealed class SplitSchedule(SignalProgram program)
{
    private IReadOnlyList<int> running = program.GreenSeconds;
    private IReadOnlyList<int> coming = program.GreenSeconds;

    /// <summary>
    /// Sets the greens of the next cycle to start, and of those after it. The specification's minimums overrule the plan.
    /// </summary>
    /// <param name="planned">By phase of the scenario, or null for fixed time.</param>
    public void Follow(IReadOnlyList<int>? planned) => coming = planned is null
        ? program.GreenSeconds
        : GreenFitting.Fit(program.ScenarioPhases.Select(phase => planned[phase]), program.MinGreenSeconds, program.GreenSeconds.Sum());

    /// <summary>Call it every second.</summary>
    public int? Request(SafetyGuard guard)
    {
        var position = (guard.TimeSeconds + program.StartPositionSeconds) % program.CycleSeconds;
        if (position == 0)
        {
            running = coming;
        }

        if (guard.GreenAgeSeconds < 0)
        {
            return null;
        }

        var start = 0;
        for (var phase = 0; phase < guard.Phase; phase++)
        {
            start += running[phase] + program.Intergreen(phase, phase + 1).Length;
        }

        // The last green can run on into the next cycle, so it is timed from the cycle in which it began.
        var sinceStart = position - start;
        if (guard.GreenAgeSeconds > position && guard.Phase == program.Phases - 1)
        {
            sinceStart += program.CycleSeconds;
        }

        return sinceStart >= running[guard.Phase] ? program.After(guard.Phase) : null;
    }
}
