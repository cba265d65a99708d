using System.Text.Json.Serialization;

namespace TrafficPlatform.Web.Dashboard;

[JsonConverter(typeof(JsonStringEnumConverter<SeriesStyle>))]
public enum SeriesStyle
{
    Line,
    Dashed,
    Stacked,
    Bars,
    Points,
    Crosses,
}

/// <param name="Colour">A variable of css/theme.css, without its dashes.</param>
public sealed record Series(string Name, string Colour, double[] X, double?[] Y, SeriesStyle Style = SeriesStyle.Line)
{
    public static string ColourAt(int index) => $"series-{index % 8}";
}

/// <summary>What js/chart.js draws.</summary>
public sealed record ChartSpec(string YTitle, IReadOnlyList<Series> Series)
{
    public string XTitle { get; init; } = "Simulated time (min)";

    public double? XMax { get; init; }

    /// <summary>Where on the x axis the map stands.</summary>
    public double? Cursor { get; init; }

    public bool Logarithmic { get; init; }

    public bool FromZero { get; init; } = true;

    internal bool Draws(ChartSpec? other) => other is not null && this with { Series = other.Series } == other && Series.Count == other.Series.Count
        && Series.Zip(other.Series, (a, b) => (a.Name, a.Colour) == (b.Name, b.Colour) && a.X.SequenceEqual(b.X) && a.Y.SequenceEqual(b.Y)).All(same => same);
}
