namespace TrafficPlatform.Model;

/// <summary>Something that whoever reads a result has to know about it.</summary>
/// <param name="Code">The kind of warning, which scripts can rely on.</param>
/// <param name="Place">What it is about, such as <c>signal 209</c>.</param>
public sealed record RunWarning(string Code, string Message, string Place)
{
    /// <summary>A signal was left on its shipped program.</summary>
    public const string SignalUncontrolled = "signal-uncontrolled";

    /// <summary>The conflict monitor saw a signal break its specification.</summary>
    public const string SignalBreach = "signal-breach";

    /// <summary>A time in the scenario gave way to a signal's specification.</summary>
    public const string SignalLimitKept = "signal-limit-kept";

    public static RunWarning AtSignal(string code, string signal, string message) => new(code, message, $"signal {signal}");

    public override string ToString() => $"{Place}: {Message}";
}

/// <param name="Total">Every signal of the plant.</param>
/// <param name="Controlled">Those that the controller ran from start to end. The rest ran their shipped programs.</param>
public sealed record SignalCounts(int Total, int Controlled);
