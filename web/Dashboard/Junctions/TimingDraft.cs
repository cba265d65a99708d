using System.Globalization;
using TrafficPlatform.Model;

namespace TrafficPlatform.Web.Dashboard;

/// <summary>A signal's timing while somebody edits it. The greens and the cycle always fit each other.</summary>
internal sealed class TimingDraft(NetworkSignal signal)
{
    public const string CycleField = "Cycle", OffsetField = "Offset";

    /// <summary>The longest that a scenario allows.</summary>
    private const int MostCycleSeconds = 3600;

    private readonly Dictionary<string, (string Typed, string Message)> refused = [];

    public SignalTiming Timing { get; private set; } = signal.Timing;

    public IReadOnlyList<InputProblem> Problems => [.. refused.Select(entry => new InputProblem(null, entry.Key, entry.Value.Message))];

    public bool IsChanged => Timing != signal.Timing;

    public string Label => $"{signal.Id}: cycle {Timing.CycleSeconds} s, offset {Timing.OffsetSeconds} s, "
        + $"greens {string.Join(" + ", Timing.GreenSeconds)} s";

    public static string GreenField(int phase) => $"Green of phase {phase + 1}";

    /// <summary>What a field shows: its value, or what was typed into it and refused.</summary>
    public string TextOf(string field, int seconds) => refused.TryGetValue(field, out var entry) ? entry.Typed : $"{seconds}";

    /// <summary>A shipped green may be shorter than the minimum that controllers keep to.</summary>
    public int LeastGreenSeconds(int phase) => Math.Min(signal.MinGreenSeconds[phase], signal.FixedGreenSeconds[phase]);

    /// <summary>The cycle grows or shrinks with it.</summary>
    public void SetGreen(int phase, string? text)
    {
        var mostSeconds = MostCycleSeconds - Timing.CycleSeconds + Timing.GreenSeconds[phase];
        if (Read(GreenField(phase), text, LeastGreenSeconds(phase), mostSeconds) is { } seconds)
        {
            SetGreens([.. Timing.GreenSeconds.Select((green, other) => other == phase ? seconds : green)]);
        }
    }

    /// <summary>The greens keep their shares, as far as their minimums allow.</summary>
    public void SetCycle(string? text)
    {
        int[] greens = [.. Timing.GreenSeconds.Select((_, phase) => LeastGreenSeconds(phase))];
        if (Read(CycleField, text, signal.LostSeconds + greens.Sum(), MostCycleSeconds) is { } seconds)
        {
            for (var spare = seconds - signal.LostSeconds - greens.Sum(); spare > 0; spare--)
            {
                greens[Enumerable.Range(0, greens.Length).MinBy(phase => (greens[phase] + 0.5) / Timing.GreenSeconds[phase])]++;
            }

            SetGreens(greens);
        }
    }

    public void SetOffset(string? text) =>
        Timing = Timing with { OffsetSeconds = Read(OffsetField, text, 0, Timing.CycleSeconds - 1) ?? Timing.OffsetSeconds };

    private void SetGreens(int[] greens)
    {
        var cycleSeconds = signal.LostSeconds + greens.Sum();
        Timing = new SignalTiming(cycleSeconds, SignalTiming.Wrap(Timing.OffsetSeconds, cycleSeconds), greens);
    }

    private int? Read(string field, string? text, int least, int most)
    {
        refused.Remove(field);
        if (int.TryParse(text, CultureInfo.InvariantCulture, out var seconds) && seconds >= least && seconds <= most)
        {
            return seconds;
        }

        refused[field] = (text ?? "", $"Give whole seconds from {least} to {most}.");
        return null;
    }
}
