using TrafficPlatform.Model;

namespace TrafficPlatform.Signals;

/// <summary>
/// All that a controller may do with one signal: its phases with their minimums, the safe changes between them, and the cycle
/// that it runs under fixed time. Phases are numbered in running order.
/// </summary>
/// <param name="ScenarioPhases">By phase, its position in the scenario. They differ only in a file that release 0.1.0 imported.</param>
/// <param name="GreenSeconds">By phase, under fixed time.</param>
internal sealed record SignalProgram(
    SignalLayout Layout, SignalSpecification Specification, ChangeTable Changes, int[] ScenarioPhases, int[] GreenSeconds,
    int[] MinGreenSeconds)
{
    /// <summary>By phase.</summary>
    public string[] States => Changes.Stages;

    /// <summary>By phase, the longest green that the program states, and otherwise <see cref="int.MaxValue"/>.</summary>
    public int[] MaxGreenSeconds { get; init; } = [.. GreenSeconds.Select(_ => int.MaxValue)];

    public int Phases => States.Length;

    public int CycleSeconds => GreenSeconds.Sum() + LostSeconds;

    /// <summary>The changes of one cycle.</summary>
    public int LostSeconds { get; } =
        Enumerable.Range(0, GreenSeconds.Length).Sum(phase => Changes.Between(phase, Changes.After(phase)).Length);

    /// <summary>By phase, the least greens with which the cycle can run in order and no change has to wait.</summary>
    public int[] SafeMinGreenSeconds => field ??= Changes.SafeGreens(MinGreenSeconds);

    /// <summary>How far into its cycle the shipped program is at time 0.</summary>
    public int StartPositionSeconds => SignalTiming.Wrap(-Layout.OffsetSeconds, CycleSeconds);

    public int After(int phase) => Changes.After(phase);

    /// <summary>One state for each second between two greens.</summary>
    public string[] Intergreen(int from, int to) => Changes.Between(from, to);

    /// <summary>The fixed-time cycle, with the phases numbered as they are here.</summary>
    public List<SignalStep> Cycle()
    {
        List<SignalStep> steps = [];
        for (var phase = 0; phase < Phases; phase++)
        {
            steps.Add(new SignalStep(States[phase], GreenSeconds[phase], phase));
            steps.AddRange(SignalStep.OfChange(Intergreen(phase, After(phase))));
        }

        return steps;
    }
}
