using System.Text;
using TrafficPlatform.Field;
using static System.FormattableString;
using static System.Net.WebUtility;
using static TrafficPlatform.Reports.Svg;

namespace TrafficPlatform.Reports;

/// <summary>How a layer's values are drawn. Each is a class of the style sheet.</summary>
internal enum Pen
{
    Dots,

    /// <summary>Small dots, for thousands of them.</summary>
    Specks,

    /// <summary>A line, which breaks at a value that is not a number.</summary>
    Curve,

    /// <summary>An upright line through the whole chart.</summary>
    Mark,
}

/// <param name="Colour">A class of the style sheet.</param>
internal sealed record Layer(string Name, Pen Pen, string Colour, IEnumerable<(long Time, double Value)> Values);

/// <summary>Values against the time of day, which is the form of every chart of a log.</summary>
internal sealed record ClockChart(string Title, string Unit, Stretch Window, IReadOnlyList<Layer> Layers) : Drawing
{
    private const int Left = 58, Top = 10, AxisHeight = 24, RightMargin = 24, PixelsPerTick = 90, RowPixels = 22;

    /// <summary>Dots nearer than this look like one, and are drawn once. That bounds the page whatever the log's size.</summary>
    private const int GrainPixels = 2;

    private static readonly int[] TickMinutes = [1, 2, 5, 10, 15, 30, 60, 120, 180, 360];

    /// <summary>Whether it is one of two in a row.</summary>
    public bool IsHalf { get; init; }

    /// <summary>The top of its scale, at which higher values are drawn. Default: the highest value.</summary>
    public double? Ceiling { get; init; }

    /// <summary>Names for the values 0, 1 and so on, which are then rows and not a scale.</summary>
    public IReadOnlyList<string>? Rows { get; init; }

    public bool HasValues => Layers.Any(layer => layer.Values.Any(point => IsShown(point) && !double.IsNaN(point.Value)));

    private int Width => IsHalf ? 520 : 1060;

    private int Bottom => Top + (Rows is { } rows ? rows.Count * RowPixels : IsHalf ? 150 : 260);

    public override string Draw()
    {
        var layers = Layers.Select(layer => (Layer: layer, Values: layer.Values.Where(IsShown).ToList()))
            .Where(each => each.Values.Count > 0).ToList();
        if (layers.Count == 0)
        {
            return "";
        }

        var highest = Ceiling ?? layers.Max(each => each.Values.Max(point => point.Value));
        var scale = new Axis([0, Math.Max(1, highest)], Bottom, Top);
        double Y(double value) => Rows is null ? scale[Math.Min(value, scale.Ticks[^1])] : Top + ((value + 0.5) * RowPixels);
        var svg = new StringBuilder();
        foreach (var (value, label) in Rows?.Select((name, row) => ((double)row, name)) ?? scale.Ticks.Select(tick => (tick, Tick(tick))))
        {
            svg.Append(Line("grid", Left, Y(value), Width - RightMargin, Y(value))).Append(Text("end", Left - 8, Y(value) + 4, label));
        }

        svg.Append(ClockGrid()).Append(Invariant($"<g transform=\"rotate(-90)\">{Text("middle", -(Top + Bottom) / 2.0, 12, Unit)}</g>"));
        foreach (var (layer, values) in layers)
        {
            svg.Append($"<g class=\"{StyleOf(layer)}\"><path d=\"{Outline(layer.Pen, values, Y)}\"/></g>");
        }

        var isCut = Rows is null && layers.Exists(each => each.Values.Exists(point => point.Value > scale.Ticks[^1]));
        var keys = Keys(layers.Select(each => (StyleOf(each.Layer), each.Layer.Name)))
            + (isCut ? "<div class=\"keys\">Values beyond the scale are drawn at its top.</div>" : "");
        return $"<div class=\"drawing timed{(IsHalf ? " half" : "")}\"><b>{HtmlEncode(Title)}</b><div class=\"scroll\" tabindex=\"0\">"
            + $"{Picture(Title, Width, Bottom + AxisHeight, svg)}</div>{keys}</div>\n";
    }

    private static string StyleOf(Layer layer) => $"{layer.Pen.ToString().ToLowerInvariant()} {layer.Colour}";

    private bool IsShown((long Time, double Value) point) => point.Time >= Window.From && point.Time <= Window.To;

    private double X(long time) => Left + ((Width - RightMargin - Left) * (double)(time - Window.From) / Window.Length);

    private string ClockGrid()
    {
        var step = LogTime.Minute
            * TickMinutes.FirstOrDefault(minutes => X(Window.From + (minutes * LogTime.Minute)) - Left >= PixelsPerTick, TickMinutes[^1]);
        var first = (Window.From + step - 1) / step * step;
        return string.Concat((first > Window.To ? [] : Enumerable.Sequence(first, Window.To, step)).Select(time =>
            Line("grid", X(time), Top, X(time), Bottom) + Text("middle", X(time), Bottom + 16, LogTime.Text(time, "HH:mm"))));
    }

    private string Outline(Pen pen, List<(long Time, double Value)> values, Func<double, double> y)
    {
        var path = new StringBuilder();
        HashSet<(int, int)> drawn = [];
        var isJoined = false;
        foreach (var (time, value) in values)
        {
            var (across, up) = ((int)Math.Round(X(time)), double.IsNaN(value) ? 0 : (int)Math.Round(y(value)));
            if (pen == Pen.Curve)
            {
                path.Append(double.IsNaN(value) ? "" : isJoined ? Invariant($"L{across} {up}") : Invariant($"M{across} {up}h0"));
                isJoined = !double.IsNaN(value);
            }
            else if (drawn.Add((across / GrainPixels, up / GrainPixels)))
            {
                path.Append(pen == Pen.Mark ? Invariant($"M{across} {Top}V{Bottom}") : Invariant($"M{across} {up}h0"));
            }
        }

        return path.ToString();
    }
}
