using TrafficPlatform.Model;

namespace TrafficPlatform.Signals;

/// <summary>The limits that a shipped program keeps, head by head. No controller may go below them.</summary>
internal sealed class ShippedTimings
{
    /// <summary>No head is green for less, unless the shipped program does that itself.</summary>
    private const int ShortestGreenSeconds = 5;

    private readonly bool[,] conflicts;

    public ShippedTimings(IReadOnlyList<SignalStep> program)
    {
        var heads = program[0].State.Length;
        conflicts = new bool[heads, heads];
        for (var a = 0; a < heads; a++)
        {
            for (var b = 0; b < heads; b++)
            {
                conflicts[a, b] = a != b && !program.Any(step => IsGreen(step.State[a]) && IsGreen(step.State[b]));
            }
        }

        MinGreenSeconds = [.. Enumerable.Repeat(ShortestGreenSeconds, heads)];
        YellowSeconds = new int[heads];
        ClearanceSeconds = [.. Enumerable.Repeat(int.MaxValue, heads)];
        Measure(program);

        // A head whose rivals all start phases later has no clearance of its own to copy, so it gets the longest intergreen.
        var longest = Math.Max(LongestIntergreen(program), ClearanceSeconds.Where(seconds => seconds < int.MaxValue).DefaultIfEmpty(0).Min());
        ClearanceSeconds = [.. ClearanceSeconds.Select(seconds => Math.Min(seconds, longest))];
    }

    public int[] MinGreenSeconds { get; }

    public int[] YellowSeconds { get; }

    /// <summary>From the end of a head's green to the start of any green that conflicts with it.</summary>
    public int[] ClearanceSeconds { get; }

    public static bool IsGreen(char colour) => colour is 'G' or 'g';

    /// <summary>Whether the program never shows two heads green together.</summary>
    public bool Conflict(int a, int b) => conflicts[a, b];

    private static int LongestIntergreen(IReadOnlyList<SignalStep> program)
    {
        var (longest, current) = (0, 0);
        foreach (var step in program)
        {
            current = step.Phase == SignalStep.Intergreen ? current + step.Seconds : 0;
            longest = Math.Max(longest, current);
        }

        return longest;
    }

    /// <summary>Three cycles, so that every interval is seen whole, also one that spans the cycle's start.</summary>
    private void Measure(IReadOnlyList<SignalStep> program)
    {
        var heads = YellowSeconds.Length;
        var (began, ended) = (new int?[heads], new int?[heads]);
        var (time, before) = (0, program[0].State);
        foreach (var (state, seconds, _) in program.Concat(program).Concat(program))
        {
            for (var head = 0; head < heads; head++)
            {
                if (IsGreen(before[head]) && !IsGreen(state[head]))
                {
                    ended[head] = time;
                    MinGreenSeconds[head] = Math.Min(MinGreenSeconds[head], time - began[head] ?? int.MaxValue);
                }

                if (state[head] is 'y' or 'Y' && ended[head] is { } since)
                {
                    YellowSeconds[head] = Math.Max(YellowSeconds[head], time + seconds - since);
                }
            }

            for (var head = 0; head < heads; head++)
            {
                if (!IsGreen(before[head]) && IsGreen(state[head]))
                {
                    began[head] = time;
                    for (var rival = 0; rival < heads; rival++)
                    {
                        if (conflicts[head, rival] && ended[rival] is { } since)
                        {
                            ClearanceSeconds[rival] = Math.Min(ClearanceSeconds[rival], time - since);
                        }
                    }
                }
            }

            (time, before) = (time + seconds, state);
        }
    }
}
