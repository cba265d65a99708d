using System.ComponentModel;

namespace TrafficPlatform.Model;

/// <summary>Something that whoever reads a result has to know about it.</summary>
public sealed record RunWarning(
    [property: Description("The kind of warning, which scripts can rely on.")] string Code,
    [property: Description("What was ignored, guessed or went wrong, and what to do about it.")] string Message,
    [property: Description("What it is about, such as a signal, a key of the scenario or a line of a file.")] string Place)
{
    private const int ListedNames = 5;

    public static RunWarning AtSignal(string code, string signal, string message) => new(code, message, $"signal {signal}");

    /// <summary>The first few of some names for a message, and how many more there are.</summary>
    public static string Some(IEnumerable<string?> names, int most = ListedNames)
    {
        var all = names.Distinct().ToList();
        return string.Join(", ", all.Take(most)) + (all.Count > most ? $" and {all.Count - most} more" : "");
    }

    public override string ToString() => $"{Place}: {Message} [{Code}]";
}

/// <param name="Total">Every signal of the plant.</param>
/// <param name="Controlled">Those that the controller ran from start to end. The rest ran their shipped programs.</param>
public sealed record SignalCounts(int Total, int Controlled);
