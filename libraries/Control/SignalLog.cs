using TrafficPlatform.Model;

namespace TrafficPlatform.Control;

/// <summary>Reads phases back from what a signal showed, whether we or the plant set it.</summary>
internal sealed class SignalLog(SignalLayout layout, int phases)
{
    private readonly string?[] states =
        [.. Enumerable.Range(0, phases).Select(phase => layout.Program.FirstOrDefault(step => step.Phase == phase)?.State)];

    private readonly List<PhaseChange> changes = [];
    private readonly int[] greenSeconds = new int[phases];
    private string? shown;
    private int phase = SignalStep.Intergreen;
    private int lastGreen = -1;

    public void Add(int timeSeconds, string state)
    {
        if (state != shown)
        {
            // Two phases can show the same heads; the search starts after the last green to tell them apart.
            phase = Enumerable.Range(lastGreen + 1, states.Length).Select(index => index % states.Length)
                .FirstOrDefault(index => states[index] == state, SignalStep.Intergreen);
            (shown, lastGreen) = (state, phase < 0 ? lastGreen : phase);
        }

        if (changes.Count == 0 || changes[^1].Phase != phase)
        {
            changes.Add(new PhaseChange(timeSeconds, phase));
        }

        if (phase >= 0)
        {
            greenSeconds[phase]++;
        }
    }

    public SignalRecord Take(string junction)
    {
        var record = new SignalRecord(junction, [.. greenSeconds], [.. changes]);
        Array.Clear(greenSeconds);
        changes.Clear();
        return record;
    }
}
