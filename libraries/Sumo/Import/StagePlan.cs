namespace TrafficPlatform.Sumo;

/// <summary>A SUMO program read as stages with intergreens between them, in whole seconds.</summary>
/// <param name="Steps">One cycle from the green of stage 0, with repeated states merged.</param>
/// <param name="Limits">For each step, the least and most seconds that the program gives it under actuation, if it says.</param>
/// <param name="OffsetSeconds">When stage 0 starts, counted from SUMO's begin.</param>
internal sealed record StagePlan(SignalProgram Program, IReadOnlyList<SignalStep> Steps, IReadOnlyList<(double Min, double Max)?> Limits, int OffsetSeconds)
{
    /// <summary>A state shorter than this belongs to the change between two stages. It is also the default minimum green.</summary>
    public const int ShortestStageSeconds = 5;

    /// <summary>The longest cycle that a scenario can hold.</summary>
    private const int LongestCycleSeconds = 3600;

    public int CycleSeconds => Steps.Sum(step => step.Seconds);

    public static bool IsGreen(char head) => head is 'G' or 'g';

    public static bool HasYellow(string state) => state.AsSpan().ContainsAny('y', 'Y');

    /// <summary>Null if the signal is off, shows no green, or is not a sequence of whole-junction states, as a NEMA ring is not.</summary>
    public static StagePlan? Of(SignalProgram program, double beginSeconds)
    {
        if (program.Phases.Count == 0 || program.Name == "off" || program.Type is not ("static" or "actuated" or "delay_based"))
        {
            return null;
        }

        var (runs, lead) = MergeRepeats(RunningOrder(program));
        var isStage = FindStages(runs);
        var first = Array.IndexOf(isStage, true);
        var cycle = runs.Sum(run => run.Seconds);
        if (first < 0 || cycle > LongestCycleSeconds)
        {
            return null;
        }

        var order = Enumerable.Range(first, runs.Count).Select(index => index % runs.Count).ToList();
        var stage = 0;
        SignalStep[] steps = [.. order.Select(index => new SignalStep(runs[index].State, runs[index].Seconds, isStage[index] ? stage++ : SignalStep.Intergreen))];
        var start = (long)Math.Round((program.OffsetSeconds ?? beginSeconds) - beginSeconds) - lead + runs.Take(first).Sum(run => run.Seconds);
        return new StagePlan(
            program, steps, [.. order.Select(index => runs[index].HasLimits ? (runs[index].Min, runs[index].Max) : ((double, double)?)null)], (int)(((start % cycle) + cycle) % cycle));
    }

    /// <summary>The steps from the end of a stage's green to the start of the next.</summary>
    public IEnumerable<SignalStep> IntergreenAfter(int step) => Steps.Skip(step + 1).TakeWhile(next => next.Phase == SignalStep.Intergreen);

    /// <summary>Null where the scenario's default applies. A static program ignores its minDur, so this does too.</summary>
    public int? MinGreenSeconds(int step) => !Program.IsStatic && Limits[step] is var (min, _)
        ? (int)Math.Ceiling(Math.Clamp(min, Math.Min(ShortestStageSeconds, Steps[step].Seconds), Steps[step].Seconds))
        : Steps[step].Seconds < ShortestStageSeconds ? Steps[step].Seconds : null;

    /// <summary>A static program follows each phase's <c>next</c>, and so may never show some phases.</summary>
    private static List<ProgramPhase> RunningOrder(SignalProgram program)
    {
        List<int> visited = [];
        var index = 0;
        while (!visited.Contains(index))
        {
            visited.Add(index);
            index = program.IsStatic && program.Phases[index].Next is { } next && next >= 0 && next < program.Phases.Count ? next : (index + 1) % program.Phases.Count;
        }

        return [.. visited.Skip(visited.IndexOf(index)).Select(phase => program.Phases[phase])];
    }

    /// <returns>The runs of equal states, and by how much the first starts before the program's first phase.</returns>
    private static (List<Run> Runs, int LeadSeconds) MergeRepeats(List<ProgramPhase> phases)
    {
        List<Run> runs = [];
        foreach (var phase in phases)
        {
            var run = new Run(phase.State, phase.Seconds, phase.MinSeconds ?? phase.Seconds, phase.MaxSeconds ?? phase.Seconds, (phase.MinSeconds ?? phase.MaxSeconds) is not null);
            if (runs is [.., var last] && last.State == run.State)
            {
                runs[^1] = last.Join(run);
            }
            else
            {
                runs.Add(run);
            }
        }

        if (runs is not [var head, .., var tail] || head.State != tail.State)
        {
            return (runs, 0);
        }

        return ([tail.Join(head), .. runs[1..^1]], tail.Seconds);
    }

    private static bool[] FindStages(List<Run> runs)
    {
        bool[] isStage = [.. runs.Select(run => run.Seconds >= ShortestStageSeconds && run.State.Any(IsGreen) && !HasYellow(run.State) && !run.State.Contains('u'))];
        for (var head = 0; head < runs[0].State.Length; head++)
        {
            var greens = Enumerable.Range(0, runs.Count).Where(index => IsGreen(runs[index].State[head])).ToList();
            if (greens.Count > 0 && !greens.Any(index => isStage[index]))
            {
                isStage[greens.MaxBy(index => (!HasYellow(runs[index].State), runs[index].Seconds))] = true;
            }
        }

        return isStage;
    }

    private sealed record Run(string State, double Exact, double Min, double Max, bool HasLimits)
    {
        /// <summary>Rounded up, so that no yellow or clearance gets shorter.</summary>
        public int Seconds => (int)Math.Clamp(Math.Ceiling(Exact - 1e-6), 1, LongestCycleSeconds + 1);

        public Run Join(Run next) => new(State, Exact + next.Exact, Min + next.Min, Max + next.Max, HasLimits || next.HasLimits);
    }
}
