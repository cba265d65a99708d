using System.Text;
using TrafficPlatform.Model;
using static System.FormattableString;
using static TrafficPlatform.Experiments.Svg;

namespace TrafficPlatform.Experiments;

/// <summary>A bar for each of a signal's timings, from the green of its first phase and on one scale.</summary>
internal sealed record PhaseBars(IReadOnlyList<Phase> Phases, IReadOnlyList<(string Name, SignalTiming Timing)> Timings) : Block
{
    private const int Width = 1000, Left = 230, Right = Width - 14, RowHeight = 46, BarHeight = 24;

    /// <summary>About the width of a letter, to tell whether a label fits.</summary>
    private const int LetterWidth = 8;

    public string Draw()
    {
        var scale = (double)(Right - Left) / Timings.Max(row => row.Timing.CycleSeconds);
        var svg = new StringBuilder();
        foreach (var (row, (name, timing)) in Timings.Index())
        {
            var (y, second) = (row * RowHeight, 0);
            double X() => Left + (second * scale);
            svg.Append($"<g class=\"name\">{Text("start", 0, y + 14, name)}</g>");
            svg.Append(Text("start", 0, y + 31, Invariant($"cycle {timing.CycleSeconds} s, offset {timing.OffsetSeconds} s")));
            foreach (var (index, (phase, green)) in Phases.Zip(timing.GreenSeconds).Index())
            {
                string[] labels =
                    [Invariant($"Phase {index + 1}: {green} s"), Invariant($"P{index + 1}: {green}"), Invariant($"P{index + 1}")];
                var label = labels.FirstOrDefault(text => text.Length * LetterWidth <= green * scale, "");
                var (middle, start) = (X() + (green * scale / 2), Text("middle", X(), y + BarHeight + 15, Tick(second)));
                foreach (var (style, seconds) in new[] { ("green", green), ("yellow", phase.YellowSeconds), ("red", phase.AllRedSeconds) })
                {
                    svg.Append(Box(style, X(), y + 1, seconds * scale, BarHeight));
                    second += seconds;
                }

                svg.Append($"{start}<g class=\"on-green\">{Text("middle", middle, y + 18, label)}</g>");
            }

            svg.Append(Text("middle", X(), y + BarHeight + 15, Tick(second)));
        }

        return $"<div class=\"timing\">{Picture("The phases of a cycle", Width, Timings.Count * RowHeight, svg)}</div>\n";
    }
}
