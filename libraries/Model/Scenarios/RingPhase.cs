using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace TrafficPlatform.Model;

/// <summary>
/// A phase of a ring controller, such as NEMA's phase 2. Each ring changes at its own time, so the signal's
/// <see cref="Signal.Phases"/> are then its stages: the stretches in which no ring is changing. A ring phase starts and ends within
/// the changes between them, and so grows and shrinks with the stages that it spans.
/// </summary>
public sealed record RingPhase
{
    [Description("Its number in the controller.")]
    [Range(1, 999)]
    public required int Number { get; init; }

    [Description("The ring that runs it, for timing sheets.")]
    [Range(1, 9)]
    public int Ring { get; init; } = 1;

    [Description("Incoming links or movements (from>to) with a protected green.")]
    public IReadOnlyList<string> Serves { get; init; } = [];

    [Description("Incoming links or movements (from>to) that may go but give way, unless another ring phase serves them meanwhile.")]
    public IReadOnlyList<string> Permits { get; init; } = [];

    [Description("When its green starts.")]
    public required ChangeTime Starts { get; init; }

    [Description("When its green ends.")]
    public required ChangeTime Ends { get; init; }

    [Description("Yellow after the green (s).")]
    [Range(0, 120)]
    public required int YellowSeconds { get; init; }

    [Description("Clearance after the yellow (s).")]
    [Range(0, 600)]
    public required int AllRedSeconds { get; init; }

    [Description("Shortest green, which includes the time that its pedestrians need (s).")]
    [Range(1, 3600)]
    public required int MinGreenSeconds { get; init; }

    [Description("True if no controller may skip it, since nothing detects the pedestrians or the trains that wait for it.")]
    public bool EveryCycle { get; init; }

    /// <summary>The stages throughout which it is green, in running order and counted from 0.</summary>
    /// <param name="stages">How many the signal has.</param>
    public IReadOnlyList<int> Stages(int stages)
    {
        var endsBeforeItStarts = Starts.After == Ends.After && Ends.Seconds <= Starts.Seconds;
        var count = endsBeforeItStarts ? stages : SignalTiming.Wrap(Ends.After - Starts.After, stages);
        return [.. Enumerable.Range(Starts.After, count).Select(stage => stage % stages)];
    }

    /// <summary>How far into the cycle its green starts, counted from that of the first stage, and how long it lasts.</summary>
    /// <param name="greenSeconds">One for each stage.</param>
    public (int StartSeconds, int GreenSeconds) Within(IReadOnlyList<Phase> stages, IReadOnlyList<int> greenSeconds)
    {
        int ChangeSeconds(int count) => stages.Take(count).Sum(stage => stage.YellowSeconds + stage.AllRedSeconds);
        int Position(ChangeTime time) => greenSeconds.Take(time.After).Sum() + ChangeSeconds(time.After - 1) + time.Seconds;
        var cycleSeconds = greenSeconds.Sum() + ChangeSeconds(stages.Count);
        var green = SignalTiming.Wrap(Position(Ends) - Position(Starts), cycleSeconds);
        return (Position(Starts) % cycleSeconds, green == 0 ? cycleSeconds : green);
    }
}

/// <summary>A moment in the change from one stage to the next.</summary>
public sealed record ChangeTime
{
    [Description("The stage that the change follows: its place in 'phases', counted from 1.")]
    [Range(1, 999)]
    public required int After { get; init; }

    [Description("The time since that stage's green ended (s).")]
    [Range(0, 720)]
    public int Seconds { get; init; }
}
