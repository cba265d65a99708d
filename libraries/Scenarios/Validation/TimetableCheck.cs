using TrafficPlatform.Model;

namespace TrafficPlatform.Scenarios;

/// <summary>Checks that a signal's timetable is in order, and that the signal can run each of its plans as it is written.</summary>
internal static class TimetableCheck
{
    public static void Run(string path, Signal signal, Scenario scenario, ProblemList problems)
    {
        if (signal.Timetable is not { } plans || !problems.Within(path, plans.Count, ScenarioLimits.TimedPlans, "plans"))
        {
            return;
        }

        foreach (var (index, plan) in plans.Index())
        {
            if (index > 0 && plans[index - 1].FromMin is var earlier && plan.FromMin <= earlier)
            {
                problems.Add($"{path}[{index}].fromMin", $"{plan.FromMin} min must come after the plan before it, at {earlier} min.");
            }

            CheckGreens($"{path}[{index}]", plan, signal.Phases, scenario, problems);
        }
    }

    private static void CheckGreens(string path, TimedPlan plan, IReadOnlyList<Phase> phases, Scenario scenario, ProblemList problems)
    {
        if (plan.GreenSeconds.Count != phases.Count)
        {
            problems.Add($"{path}.greenSeconds", $"Give one green for each of the {phases.Count} phases, not {plan.GreenSeconds.Count}.");
            return;
        }

        var before = problems.Found.Count;
        foreach (var (index, (phase, seconds)) in phases.Zip(plan.GreenSeconds).Index())
        {
            // A phase whose own green is under the minimum runs as it is written, and so may keep that green.
            var least = Math.Min(phase.MinGreenSecondsIn(scenario), phase.GreenSeconds ?? int.MaxValue);
            if (seconds < least)
            {
                problems.Add($"{path}.greenSeconds[{index}]", $"{seconds} s is under phase {index + 1}'s minimum green of {least} s.");
            }
        }

        var greens = plan.GreenSeconds.Sum(seconds => (long)seconds);
        var lost = SignalCheck.LostSeconds(phases);
        if (problems.Found.Count == before && plan.CycleSeconds > 0 && greens + lost != plan.CycleSeconds)
        {
            problems.Add($"{path}.cycleSeconds", SignalCheck.Misfit(greens, lost, plan.CycleSeconds));
        }
    }
}
