using System.Text;
using TrafficPlatform.Model;
using static System.FormattableString;
using static TrafficPlatform.Experiments.Svg;

namespace TrafficPlatform.Experiments;

/// <summary>The roads from above, with each signal under the number of its timing sheet and in the colour of its group.</summary>
/// <param name="Groups">By signal, as <see cref="RetimePeriod.Groups"/>.</param>
internal sealed record SignalMap(
    string Title, IReadOnlyList<IReadOnlyList<Point>> Roads, IReadOnlyList<Point> Signals, IReadOnlyList<int> Groups) : Block
{
    private const int Width = 1000, MostHeight = 440, Margin = 16, Radius = 13;

    /// <summary>With more, their marks would cover each other.</summary>
    private const int MostSignals = 150;

    /// <returns>Nothing if the scenario does not place its signals apart.</returns>
    public string Draw()
    {
        if (Signals.Distinct().Count() is < 2 or > MostSignals)
        {
            return "";
        }

        Point[] points = [.. Roads.SelectMany(road => road), .. Signals];
        var (west, north) = (points.Min(point => point.X), points.Max(point => point.Y));
        var (wide, tall) = (points.Max(point => point.X) - west, north - points.Min(point => point.Y));
        var scale = Math.Min((Width - (2 * Margin)) / wide, (MostHeight - (2 * Margin)) / tall);
        (double X, double Y) At(Point point) =>
            (((Width - (wide * scale)) / 2) + ((point.X - west) * scale), Margin + ((north - point.Y) * scale));
        var svg = new StringBuilder("<g class=\"roads\">");
        svg.AppendJoin("", Roads.Select(road => $"<polyline points=\"{Points(road.Select(At))}\"/>")).Append("</g>");
        foreach (var (index, (x, y)) in Signals.Select(At).Index())
        {
            svg.Append(Invariant($"<g class=\"mark {Style(Groups[index])}\"><circle cx=\"{x:F1}\" cy=\"{y:F1}\" r=\"{Radius}\"/>"));
            svg.Append(Text("middle", x, y + 5, Tick(index + 1))).Append("</g>");
        }

        var legend = Legend(Groups.Distinct().Order().Select(group => (Style(group), group == 0 ? "alone" : Invariant($"group {group}"))));
        return $"<div class=\"timing\">{Figure(Title, Width, (int)(tall * scale) + (2 * Margin), svg, legend)}</div>";
    }

    /// <summary>The palette's seventh colour is grey, which is kept for signals that run alone.</summary>
    private static string Style(int group) => group == 0 ? "unsure" : Invariant($"s{(group - 1) % 6}");
}
