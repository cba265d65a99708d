using TrafficPlatform.Model;

namespace TrafficPlatform.Control;

/// <summary>
/// Checks that phases follow each other only as allowed. A change can pass through the state of a phase that it does not
/// serve, and two phases can look alike, so this keeps every phase that may have been the last.
/// </summary>
internal sealed class SequenceMonitor(SignalLayout layout, SignalSpecification specification)
{
    /// <summary>By state, the phases that show it, counted from 1.</summary>
    private readonly ILookup<string, int> phasesOf = layout.Program
        .Where(step => specification.Changes.Any(row => row.From == step.Phase + 1)).ToLookup(step => step.State, step => step.Phase + 1);

    private readonly HashSet<string> partOfChanges =
    [
        .. layout.Shipped?.Where(state => state.Phases.Count == 0).Select(state => state.State)
            ?? layout.Program.Where(step => step.Phase == SignalStep.Intergreen).Select(step => step.State),
    ];

    private HashSet<int> lastPhases = [.. specification.Changes.Select(row => row.From)];
    private string? shown;
    private bool hasStartedGreen;

    /// <summary>Takes each new state. A phase is judged when it ends, because only then is it known to have been one.</summary>
    public Breach? Watch(string state)
    {
        var ended = shown ?? state;
        shown = state;
        var (before, now) = (LampReading.Of(ended), LampReading.Of(state));
        var wasServed = phasesOf.Contains(ended) && !partOfChanges.Contains(ended) && hasStartedGreen && before.Exceeds(now);
        hasStartedGreen = (hasStartedGreen && !wasServed) || now.Exceeds(before);

        // Phases that look alike can follow each other unseen.
        HashSet<int> reachable = [];
        foreach (var _ in phasesOf[ended])
        {
            reachable.UnionWith([.. phasesOf[ended].Where(phase => lastPhases.Concat(reachable).Any(last => MayFollow(last, phase)))]);
        }

        if (wasServed && reachable.Count == 0)
        {
            return new Breach(
                BreachKind.ForbiddenChange, $"phase {phasesOf[ended].First()} followed phase {lastPhases.Min()}, which is not allowed");
        }

        lastPhases = wasServed ? reachable : [.. lastPhases, .. reachable];
        return null;
    }

    private bool MayFollow(int last, int phase) =>
        phase == last || specification.Changes.Any(row => row.From == last && row.To.Contains(phase));
}
