using System.Text;
using TrafficPlatform.Model;
using static System.FormattableString;
using static TrafficPlatform.Reports.Svg;

namespace TrafficPlatform.Reports;

/// <summary>Draws a time-space diagram: time runs to the right, and distance upwards and to scale.</summary>
internal sealed class TimeSpaceChart(TimeSpaceDiagram diagram)
{
    private const int Width = 1000, Left = 270, Right = Width - 14, Top = 30, BarHeight = 7;
    private const int LabelHeight = 48, HeightPerStop = 70, LeastHeight = 300, MostHeight = 1000, MostLetters = 26;
    private const int CyclesShown = 3, TicksPerCycle = 2;

    private readonly int bottom = Top + Math.Clamp(HeightPerStop * diagram.Stops.Count, LeastHeight, MostHeight);
    private readonly int spanSeconds = CyclesShown * diagram.CycleSeconds;
    private readonly StringBuilder svg = new();

    public string Draw()
    {
        DrawTimes();
        DrawNames();

        // A nested picture cuts off what starts before the first second or ends after the last.
        svg.Append(Invariant($"<svg x=\"{Left}\" width=\"{Right - Left}\" height=\"{bottom + Top}\">"));
        foreach (var way in diagram.Ways)
        {
            DrawTraffic(way);
        }

        foreach (var way in diagram.Ways)
        {
            DrawBars(way);
        }

        svg.Append("</svg>");
        var keys = diagram.Ways.Select(way => (Style(way), Describe(way)));
        var legend = Legend([.. keys, ("green", "green"), ("permitted", "green, giving way"), ("yellow", "yellow"), ("red", "red")]);
        return $"<div class=\"timing\">{Figure(diagram.Title, Width, bottom + Top + 36, svg, legend)}</div>";
    }

    private static string Style(DiagramWay way) => way.IsUp ? "s0" : "s3";

    /// <summary>The stretches of seconds in a range over which a value stays the same.</summary>
    private static IEnumerable<(int From, int To, T Value)> Stretches<T>(int from, int to, Func<int, T> valueAt)
    {
        for (var second = from + 1; second <= to; second++)
        {
            if (second == to || !Equals(valueAt(second), valueAt(from)))
            {
                yield return (from, second, valueAt(from));
                from = second;
            }
        }
    }

    private string Describe(DiagramWay way) =>
        Invariant($"{way.Name} ({(way.IsUp ? "upwards" : "downwards")}) at {Speed(way.SpeedKmh)}") + diagram.BandSeconds(way) switch
        {
            null => "",
            0 => ", no through band",
            var seconds => Invariant($", through band {seconds} s"),
        };

    private string Speed(double kmh) =>
        diagram.UsesFeet ? Invariant($"{kmh / AnalysisSettings.KmPerMile:N0} mph") : Invariant($"{kmh:N0} km/h");

    private string Length(double metres) =>
        diagram.UsesFeet ? Invariant($"{metres / AnalysisSettings.MetresPerFoot:N0} ft") : Invariant($"{metres:N0} m");

    private double X(double seconds) => (Right - Left) * seconds / spanSeconds;

    private double Y(int stop) => bottom - ((bottom - Top) * diagram.Stops[stop].Metres / diagram.Stops[^1].Metres);

    private void DrawTimes()
    {
        for (var tick = 0; tick <= CyclesShown * TicksPerCycle; tick++)
        {
            var seconds = (double)tick * diagram.CycleSeconds / TicksPerCycle;
            var style = tick % TicksPerCycle == 0 ? "axis" : "grid";
            svg.Append(Line(style, Left + X(seconds), Top / 2, Left + X(seconds), bottom + (Top / 2)));
            svg.Append(Text("middle", Left + X(seconds), bottom + Top + 4, Tick(seconds)));
        }

        svg.Append(Text("middle", (Left + Right) / 2.0, bottom + Top + 26, "Time (s)"));
    }

    /// <summary>The names of signals that lie close together are moved apart, and a line leads from each to its bar.</summary>
    private void DrawNames()
    {
        double[] heights = [.. diagram.Stops.Select((_, stop) => Y(stop))];
        var apart = Math.Min(LabelHeight, (bottom - Top) / (heights.Length - 1.0));
        for (var stop = 1; stop < heights.Length; stop++)
        {
            heights[stop] = Math.Max(Math.Min(heights[stop], heights[stop - 1] - apart), Top + (apart * (heights.Length - 1 - stop)));
        }

        foreach (var (index, (name, metres, sheet)) in diagram.Stops.Index())
        {
            var facts = Length(metres) + (sheet.Plan is { RunsFree: true }
                ? ", runs free"
                : Invariant($", cycle {sheet.CycleSeconds}, offset {sheet.OffsetSeconds}"));
            svg.Append(JunctionName(heights[index] - 2, name, MostLetters));
            svg.Append(Text("start", 0, heights[index] - 2 + LinePixels, facts));
            svg.Append(Line("axis", Left - 18, heights[index], Left, Y(index)));
        }
    }

    /// <summary>Each direction's bar lies on the side from which its traffic comes.</summary>
    private void DrawBars(DiagramWay way)
    {
        for (var stop = 0; stop < diagram.Stops.Count; stop++)
        {
            var y = diagram.Ways.Count == 1 ? Y(stop) - (BarHeight / 2.0) : way.IsUp ? Y(stop) + 0.5 : Y(stop) - BarHeight - 0.5;
            var bars = Stretches(0, spanSeconds, second => way.At(stop, second));
            foreach (var (from, to, aspect) in bars.Where(bar => bar.Value is not null))
            {
                svg.Append(Box($"{aspect}".ToLowerInvariant(), X(from), y, X(to) - X(from), BarHeight));
            }
        }
    }

    /// <summary>A line for the vehicle that leaves as a green starts, and shading for all that leave and arrive on green.</summary>
    private void DrawTraffic(DiagramWay way)
    {
        svg.Append($"<g class=\"{Style(way)}\">");
        foreach (var (gap, seconds) in way.LegSeconds.Index().Where(leg => leg.Item is not null).Select(leg => (leg.Index, leg.Item ?? 0)))
        {
            var (start, end) = way.IsUp ? (gap, gap + 1) : (gap + 1, gap);
            var (lag, style) = ((int)Math.Round(seconds), way.IsUp ? "cruise" : "cruise back");
            var first = -lag - diagram.CycleSeconds;
            bool Passes(int second) => way.IsOpen(start, second) && way.IsOpen(end, second + lag);
            foreach (var (from, to, _) in Stretches(first, spanSeconds, Passes).Where(band => band.Value))
            {
                svg.Append(Polygon("band", (X(from), Y(start)), (X(to), Y(start)), (X(to + lag), Y(end)), (X(from + lag), Y(end))));
            }

            foreach (var (from, _, _) in Stretches(first, spanSeconds, second => way.IsOpen(start, second)).Where(green => green.Value))
            {
                svg.Append(Line(style, X(from), Y(start), X(from + seconds), Y(end)));
            }
        }

        svg.Append("</g>");
    }
}
