using System.Xml.Linq;

namespace TrafficPlatform.Sumo;

/// <summary>Writes signal layouts as SUMO's programs.</summary>
internal static class ProgramWriter
{
    /// <summary>The longest actuated green where the program names none, as netconvert sets it.</summary>
    public const int DefaultMaxGreenSeconds = 50;

    public static XElement Static(SumoSignal signal, double beginSeconds, string name) =>
        Program(signal, "static", name, beginSeconds, _ => null);

    /// <param name="limits">The least and most seconds of the step with this index, which is a stage.</param>
    public static XElement Actuated(SumoSignal signal, double beginSeconds, Func<int, (double Min, double Max)> limits) =>
        Program(signal, "actuated", "traffic-actuated", beginSeconds, step => limits(step));

    private static XElement Program(SumoSignal signal, string type, string name, double beginSeconds, Func<int, (double Min, double Max)?> limits) => new(
        "tlLogic",
        new XAttribute("id", signal.Id),
        new XAttribute("type", type),
        new XAttribute("programID", name),
        new XAttribute("offset", beginSeconds + signal.Layout.OffsetSeconds),
        signal.Layout.Program.Select((step, index) => new XElement(
            "phase",
            new XAttribute("duration", step.Seconds),
            new XAttribute("state", signal.ToSumo(step.State)),
            step.Phase != SignalStep.Intergreen && limits(index) is var (min, max)
                ? new[] { new XAttribute("minDur", min), new XAttribute("maxDur", Math.Max(min, max)) }
                : null)));
}
