using System.Text;
using TrafficPlatform.Model;
using static System.FormattableString;
using static TrafficPlatform.Experiments.Svg;

namespace TrafficPlatform.Experiments;

/// <summary>A bar for each ring in each of a signal's timings, from the green of its first phase and on one scale.</summary>
internal sealed record PhaseBars(NetworkSignal Signal, IReadOnlyList<(string Name, SignalTiming Timing)> Timings) : Block
{
    private const int Width = 1000, Left = 230, Right = Width - 14, RowHeight = 46, BarHeight = 24;

    /// <summary>About the width of a letter, to tell whether a label fits.</summary>
    private const int LetterWidth = 8;

    private double Scale => (double)(Right - Left) / Timings.Max(row => row.Timing.CycleSeconds);

    public string Draw()
    {
        var (svg, y) = (new StringBuilder(), 0);
        foreach (var (name, timing) in Timings)
        {
            svg.Append($"<g class=\"name\">{Text("start", 0, y + 14, name)}</g>");
            var start = Signal.RingPhases.Count > 0 ? "starts at" : "offset";
            svg.Append(Text("start", 0, y + 31, Invariant($"cycle {timing.CycleSeconds} s, {start} {timing.OffsetSeconds} s")));
            foreach (var ring in SheetPhase.Of(Signal, timing).GroupBy(phase => phase.Ring).OrderBy(ring => ring.Key))
            {
                svg.AppendJoin("", ring.Select(phase => Bar(phase, timing.CycleSeconds, y)));
                svg.Append(Text("middle", X(timing.CycleSeconds), y + BarHeight + 15, Tick(timing.CycleSeconds)));
                y += RowHeight;
            }
        }

        return $"<div class=\"timing\">{Picture("The phases of a cycle", Width, y, svg)}</div>\n";
    }

    /// <summary>An interval in one piece, or in two if it runs over the end of the cycle. The longer comes first.</summary>
    private static IEnumerable<(int Start, int Seconds)> Pieces(int start, int seconds, int cycleSeconds)
    {
        var over = (start % cycleSeconds) + seconds - cycleSeconds;
        (int Start, int Seconds)[] pieces =
            over > 0 ? [(start % cycleSeconds, seconds - over), (0, over)] : [(start % cycleSeconds, seconds)];
        return pieces.OrderByDescending(piece => piece.Seconds);
    }

    private double X(double second) => Left + (second * Scale);

    private string Bar(SheetPhase phase, int cycleSeconds, int y)
    {
        var (svg, second, green) = (new StringBuilder(), phase.StartSeconds, phase.GreenSeconds);
        foreach (var (style, seconds) in new[] { ("green", green), ("yellow", phase.YellowSeconds), ("red", phase.AllRedSeconds) })
        {
            var pieces = Pieces(second, seconds, cycleSeconds);
            svg.AppendJoin("", pieces.Select(piece => Box(style, X(piece.Start), y + 1, piece.Seconds * Scale, BarHeight)));
            second += seconds;
        }

        var room = Pieces(phase.StartSeconds, green, cycleSeconds).First();
        string[] labels =
            [Invariant($"Phase {phase.Number}: {green} s"), Invariant($"P{phase.Number}: {green}"), Invariant($"P{phase.Number}")];
        var label = labels.FirstOrDefault(text => text.Length * LetterWidth <= room.Seconds * Scale, "");
        return $"{svg}{Text("middle", X(phase.StartSeconds), y + BarHeight + 15, Tick(phase.StartSeconds))}"
            + $"<g class=\"on-green\">{Text("middle", X(room.Start + (room.Seconds / 2.0)), y + 18, label)}</g>";
    }
}
