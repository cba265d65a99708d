using static System.FormattableString;

namespace TrafficPlatform.Import;

/// <summary>Collects what the import of a Synchro file simplified, guessed or left out.</summary>
internal sealed class SynchroNotes(UtdfFile file)
{
    public const int ListedNames = 40;

    private readonly List<RunWarning> guesses = [];
    private readonly List<SynchroPlan> plans = [];

    public IEnumerable<RunWarning> Warnings => [Simplified(), .. UnmetMinimums(), .. guesses];

    public IEnumerable<string> Notes
    {
        get
        {
            yield return "Times are rounded to whole seconds. No yellow, whole clearance or minimum green gets shorter, though a yellow "
                + "may take a part of a second from its all-red. A plan that is written back has the file's own clearances.";
            yield return "Routes are fitted to the volumes. Where neighbours do not balance, trips start or end on the link between them.";
            yield return "Heavy vehicles, grades, lane widths and bus stops count only through the file's saturation flows. Stop signs "
                + "act as yield signs, and curves are drawn straight.";
            if (plans.Where(plan => plan.Nodes.Length > 1).Select(plan => string.Join(" with ", plan.Nodes)).ToList() is [_, ..] joined)
            {
                yield return $"Nodes of one controller are one junction, named after the first: {RunWarning.Some(joined, ListedNames)}.";
            }

            if (file.OtherSections.Any())
            {
                yield return $"These sections are not read: {RunWarning.Some(file.OtherSections)}.";
            }
        }
    }

    public void Guess(string node, string message) => guesses.Add(new RunWarning(WarningCodes.SynchroGuessed, message, $"node {node}"));

    public void Timed(SynchroPlan plan, WholeSeconds timing)
    {
        plans.Add(plan);
        if (timing.CycleSeconds != plan.CycleSeconds)
        {
            Guess(plan.Id, Invariant($"In whole seconds, its cycle of {plan.CycleSeconds} s becomes {timing.CycleSeconds} s."));
        }
        else if (timing.LargestShiftSeconds > WholeSeconds.UsualShiftSeconds)
        {
            Guess(plan.Id, Invariant($"To keep its minimums in whole seconds, a green moves by {timing.LargestShiftSeconds} s."));
        }
    }

    private RunWarning Simplified()
    {
        var actuated = plans.Count(plan => plan.IsActuated);
        var message = "Vehicles arrive at random, without a peak hour factor. Pedestrians and trains are not simulated, "
            + "but their times are minimum greens."
            + (actuated == 0 ? "" : $" Under fixed time, the {actuated:N0} actuated signals run every split in full.");
        return new RunWarning(WarningCodes.SynchroSimplified, message, Path.GetFileName(file.Name));
    }

    private IEnumerable<RunWarning> UnmetMinimums()
    {
        // A difference within the file's own rounding is none.
        const double RoundingSeconds = 0.15;
        var unmet = plans
            .Select(plan => (plan.Id, Phases: plan.Phases.Where(phase => phase.SplitSeconds + RoundingSeconds < phase.MinSplitSeconds)))
            .Where(signal => signal.Phases.Any())
            .Select(signal => $"{signal.Id} ({string.Join(", ", signal.Phases.Select(phase => phase.Number))})").ToList();
        if (unmet.Count > 0)
        {
            var message = "The file gives some phases less than their minimum split or pedestrian time. They run so, and no controller or "
                + $"plan makes them shorter. Signals, with their phases: {RunWarning.Some(unmet, ListedNames)}.";
            yield return new RunWarning(WarningCodes.MinimumUnmet, message, Path.GetFileName(file.Name));
        }
    }
}
