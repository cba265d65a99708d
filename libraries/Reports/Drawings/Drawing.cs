using TrafficPlatform.Model;
using static System.FormattableString;
using static System.Net.WebUtility;
using static TrafficPlatform.Reports.Svg;

namespace TrafficPlatform.Reports;

/// <summary>A block that draws itself in the styles of drawings.css, and so fits a report and the dashboard alike.</summary>
internal abstract record Drawing : Block
{
    /// <summary>The keys of <see cref="Bars"/>.</summary>
    protected static readonly (string Style, string Name)[] ColourKeys =
        [("green", "green"), ("permitted", "green, giving way"), ("yellow", "yellow"), ("red", "red")];

    private const int BarHeight = 10, RedHeight = 4, MostTicks = 10;

    private static readonly int[] TickSeconds = [5, 10, 15, 30, 60, 120, 300, 600];

    /// <summary>A time since a run's start, such as "12 min 30 s", written so that nobody takes it for a time of day.</summary>
    public static string Elapsed(int seconds) => Math.DivRem(seconds, 60) switch
    {
        (0, var rest) => Invariant($"{rest} s"),
        (var minutes, 0) => Invariant($"{minutes} min"),
        var (minutes, rest) => Invariant($"{minutes} min {rest} s"),
    };

    public abstract string Draw();

    /// <summary>The stretches of a step function that lie in a window, cut to it.</summary>
    protected static IEnumerable<(int From, int To, int Step)> Steps(IReadOnlyList<int> startSeconds, int endSeconds, TimeWindow window) =>
        from step in Enumerable.Range(0, startSeconds.Count)
        let start = Math.Max(window.FromSeconds, startSeconds[step])
        let end = Math.Min(window.ToSeconds, step + 1 < startSeconds.Count ? startSeconds[step + 1] : endSeconds)
        where start < end
        select (start, end, step);

    /// <summary>A group's colours along a line. Red is thinner, so that it can be told without colour.</summary>
    protected static string Bars(GroupTimeline group, int endSeconds, TimeWindow window, Func<double, double> x, double y) =>
        string.Concat(Steps(group.ColourSeconds, endSeconds, window).Select(bar =>
        {
            var (style, height) = group.Colours[bar.Step] switch
            {
                'G' => ("green", BarHeight),
                'g' => ("permitted", BarHeight),
                'y' => ("yellow", BarHeight),
                _ => ("red", RedHeight),
            };
            return Box(style, x(bar.From), y - (height / 2.0), x(bar.To) - x(bar.From), height);
        }));

    /// <summary>Upright lines at round times, each with the time since the run's start below it.</summary>
    protected static string TimeGrid(TimeWindow window, Func<double, double> x, double top, double bottom)
    {
        var step = TickSeconds.FirstOrDefault(seconds => window.Seconds / seconds <= MostTicks, TickSeconds[^1]);
        return string.Concat(Enumerable.Range(window.FromSeconds, window.Seconds + 1).Where(second => second % step == 0).Select(second =>
            Line("grid", x(second), top, x(second), bottom)
            + Text("middle", x(second), bottom + 16, Elapsed(second))));
    }

    /// <summary>A wide picture, which scrolls sideways on a small screen, with its keys.</summary>
    protected static string Chart(string picture, IEnumerable<(string Style, string Name)> keys) =>
        $"<div class=\"drawing chart\"><div class=\"scroll\" tabindex=\"0\">{picture}</div>{Keys(keys)}</div>\n";

    protected static string Keys(IEnumerable<(string Style, string Name)> keys) => "<div class=\"keys\">"
        + $"{string.Concat(keys.Select(key => $"<span><i class=\"{key.Style}\"></i>{HtmlEncode(key.Name)}</span>"))}</div>";
}

/// <summary>A stretch of a run's time.</summary>
internal readonly record struct TimeWindow(int FromSeconds, int Seconds)
{
    public int ToSeconds => FromSeconds + Seconds;
}
