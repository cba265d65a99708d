using TrafficPlatform.Model;
using static TrafficPlatform.Signals.ShippedTimings;

namespace TrafficPlatform.Signals;

/// <summary>The phases of a signal, and a safe way from each to every other.</summary>
internal sealed class SignalProgram
{
    private readonly string[,][] intergreens;

    public SignalProgram(SignalLayout layout)
    {
        Layout = layout;
        Timings = new ShippedTimings(layout.Program);
        States = [.. layout.Program.Where(step => step.Phase != SignalStep.Intergreen).Select(step => step.State)];
        GreenSeconds = [.. layout.Program.Where(step => step.Phase != SignalStep.Intergreen).Select(step => step.Seconds)];
        CycleSeconds = layout.Program.Sum(step => step.Seconds);
        intergreens = new string[Phases, Phases][];
        for (var from = 0; from < Phases; from++)
        {
            for (var to = 0; to < Phases; to++)
            {
                intergreens[from, to] = to == After(from) ? Shipped(from) : Compose(States[from], States[to]);
            }
        }
    }

    public SignalLayout Layout { get; }

    public ShippedTimings Timings { get; }

    /// <summary>By phase.</summary>
    public string[] States { get; }

    /// <summary>By phase, as shipped.</summary>
    public int[] GreenSeconds { get; }

    public int CycleSeconds { get; }

    public int Phases => States.Length;

    /// <summary>How far into its cycle the shipped program is at time 0.</summary>
    public int StartPositionSeconds => ((-Layout.OffsetSeconds % CycleSeconds) + CycleSeconds) % CycleSeconds;

    public int After(int phase) => (phase + 1) % Phases;

    /// <summary>One state for each second between two greens.</summary>
    public string[] Intergreen(int from, int to) => intergreens[from, to];

    private string[] Shipped(int phase) =>
    [
        .. Layout.Program.SkipWhile(step => step.Phase != phase).Skip(1).TakeWhile(step => step.Phase == SignalStep.Intergreen)
            .SelectMany(step => Enumerable.Repeat(step.State, step.Seconds)),
    ];

    /// <summary>
    /// For a change that the program never makes. Nothing turns green until every ending head has had its yellow and its
    /// clearance. A head that loses its protection gives way at once, and has as long to clear as if it had ended.
    /// </summary>
    private string[] Compose(string from, string to)
    {
        var heads = Enumerable.Range(0, from.Length).ToArray();
        var starting = heads.Where(head => !IsGreen(from[head]) && IsGreen(to[head])).ToArray();
        var seconds = heads
            .Where(head => IsGreen(from[head]) && (!IsGreen(to[head]) || (from[head] == 'G' && to[head] == 'g')))
            .Select(head => Math.Max(Timings.YellowSeconds[head], starting.Any(other => Timings.Conflict(head, other)) ? Timings.ClearanceSeconds[head] : 0))
            .DefaultIfEmpty(0)
            .Max();
        char Colour(int head, int second) => (IsGreen(from[head]), IsGreen(to[head])) switch
        {
            (true, true) => to[head] == 'g' ? 'g' : from[head],
            (true, false) => second < Timings.YellowSeconds[head] ? 'y' : 'r',
            _ => to[head] == 'r' ? 'r' : from[head],
        };
        return [.. Enumerable.Range(0, seconds).Select(second => string.Concat(heads.Select(head => Colour(head, second))))];
    }
}
