using System.Xml.Linq;

namespace TrafficPlatform.Sumo;

/// <summary>Writes cycles as SUMO's programs.</summary>
internal static class ProgramWriter
{
    private const string ActuatedName = "traffic-actuated";

    public static XElement Static(SumoSignal signal, IReadOnlyList<SignalStep> cycle, double beginSeconds, string name) =>
        Write(Program(signal, cycle, beginSeconds, _ => null) with { Name = name, Type = "static" });

    /// <summary>A program that starts with the simulation, and whose last phase leads back to the start of its last cycle.</summary>
    public static XElement Static(SumoSignal signal, UnrolledTimetable timetable, double beginSeconds, string name)
    {
        var program = Program(signal, [.. timetable.Once, .. timetable.Repeated], beginSeconds, _ => null);
        program.Phases[^1] = program.Phases[^1] with { Next = [timetable.Once.Count] };
        return Write(program with { Name = name, Type = "static", OffsetSeconds = beginSeconds });
    }

    /// <param name="limits">The least and most seconds of the step with this index, or null for one of fixed length.</param>
    public static XElement Actuated(
        SumoSignal signal, IReadOnlyList<SignalStep> cycle, double beginSeconds, Func<int, (double Min, double Max)?> limits) =>
        Write(Program(signal, cycle, beginSeconds, limits));

    /// <summary>A shipped program that is already actuated, with some of its phases' minimums raised and all else as it was.</summary>
    /// <param name="extraSeconds">By position in the program.</param>
    public static XElement Raised(SumoProgram shipped, IReadOnlyDictionary<int, double> extraSeconds)
    {
        ProgramPhase Raise(ProgramPhase phase, int index)
        {
            if (!extraSeconds.TryGetValue(index, out var extra))
            {
                return phase;
            }

            // Without a maximum, SUMO lets a phase that has a minimum run on, and keeps one that has none to its duration.
            var min = (phase.MinSeconds ?? phase.Seconds) + extra;
            var max = phase.MaxSeconds ?? (phase.MinSeconds is null ? phase.Seconds : null);
            return phase with { Seconds = Math.Max(phase.Seconds, min), MinSeconds = min, MaxSeconds = max < min ? min : max };
        }

        return Write(shipped with { Name = ActuatedName, Phases = [.. shipped.Phases.Select(Raise)] });
    }

    public static XElement Parameter(string key, object value) => new("param", new XAttribute("key", key), new XAttribute("value", value));

    private static SumoProgram Program(
        SumoSignal signal, IReadOnlyList<SignalStep> cycle, double beginSeconds, Func<int, (double Min, double Max)?> limits)
    {
        ProgramPhase Phase(SignalStep step, int index) => limits(index) is var (min, max)
            ? new ProgramPhase(signal.ToSumo(step.State), Math.Max(step.Seconds, min), min, Math.Max(min, max), [])
            : new ProgramPhase(signal.ToSumo(step.State), step.Seconds, null, null, []);
        return new SumoProgram(signal.Id, ActuatedName, "actuated", beginSeconds + signal.Layout.OffsetSeconds, [.. cycle.Select(Phase)]);
    }

    private static XElement Write(SumoProgram program) => new(
        "tlLogic",
        new XAttribute("id", program.Id),
        new XAttribute("type", program.Type),
        new XAttribute("programID", program.Name),
        new XAttribute("offset", (object?)program.OffsetSeconds ?? "begin"),
        program.Phases.Select(phase => new XElement(
            "phase",
            new XAttribute("duration", phase.Seconds),
            new XAttribute("state", phase.State),
            Optional("minDur", phase.MinSeconds),
            Optional("maxDur", phase.MaxSeconds),
            Optional("earliestEnd", phase.EarliestEndSeconds),
            Optional("latestEnd", phase.LatestEndSeconds),
            Optional("next", phase.Next.Length > 0 ? string.Join(' ', phase.Next) : null))),
        program.Parameters.Select(parameter => Parameter(parameter.Key, parameter.Value)));

    private static XAttribute? Optional(string name, object? value) => value is null ? null : new XAttribute(name, value);
}
