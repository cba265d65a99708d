using System.Globalization;

namespace TrafficPlatform.Scenarios;

internal static class Percentage
{
    /// <summary>The share that text such as <c>30 %</c> or <c>7,5%</c> stands for, or null if it is no percentage.</summary>
    public static double? Read(string text) =>
        text.Trim() is [.. var number, '%']
        && decimal.TryParse(number.Replace(',', '.').Trim(), NumberStyles.Float, CultureInfo.InvariantCulture, out var percent)
            ? (double)(percent / 100)
            : null;
}
