using System.Xml.Linq;
using TrafficPlatform.Signals;

namespace TrafficPlatform.Sumo;

/// <summary>How the stages of a signal are to be actuated by SUMO.</summary>
/// <param name="MaxGreenSeconds">Of a stage, from its position in running order and its green under fixed time.</param>
/// <param name="Parameters">SUMO's parameters of actuation.</param>
internal sealed record Actuation(Func<int, int, double> MaxGreenSeconds, IReadOnlyDictionary<string, string> Parameters);

/// <summary>A signal, and what SUMO's files ship for it.</summary>
/// <param name="Cycle">The cycle of those files, in SUMO's own states.</param>
/// <param name="Reading">Null for an exported scenario, whose program is that cycle and nothing more.</param>
internal sealed record ShippedSignal(
    SumoSignal Signal, IReadOnlyList<SignalStep> Cycle, int OffsetSeconds, ProgramReading? Reading, Actuation Actuation);

/// <summary>
/// Settles what SUMO runs at each signal that nobody commands: the shipped program, or one written from the signal's
/// specification where the scenario edits it, gives it a timetable or asks for actuation.
/// </summary>
internal sealed class OwnPrograms(Network network, SignalMode mode, double beginSeconds)
{
    private const string File = "programs.add.xml";
    private const string EditedName = "traffic-edited";

    /// <summary>The name of the programs in an exported network.</summary>
    public const string ExportedName = "0";

    private readonly List<XElement> programs = [];

    private XElement Additional => new("additional", programs);

    /// <summary>Writes the programs into the run's folder, and returns the setup with them loaded and its signals described.</summary>
    public SumoSetup Install(SumoSetup setup, IReadOnlyList<ShippedSignal> signals, string folder)
    {
        Choice[] choices = [.. network.Signals.Zip(signals, Choose)];
        XElement[] trials = [.. choices.Where(choice => choice.Converted is not null).Select(choice => Convert(choice, undetected: []))];
        var undetected = ActuationProbe.UndetectedStates(folder, setup.Options[SumoConfig.Net], trials);
        SumoSignal[] described = [.. choices.Select(choice => Install(choice, undetected))];
        Additional.Save(Path.Combine(folder, File));
        setup.AddFile(File);
        return setup with { Signals = described };
    }

    /// <summary>The file that <see cref="Install(SumoSetup, IReadOnlyList{ShippedSignal}, string)"/> writes under fixed time.</summary>
    public static XElement OfFixedTime(Network network, IReadOnlyList<ShippedSignal> signals, SumoConfig config)
    {
        var own = new OwnPrograms(network, SignalMode.Shipped, config.BeginSeconds);
        foreach (var choice in network.Signals.Zip(signals, own.Choose))
        {
            own.Install(choice, undetected: []);
        }

        return own.Additional;
    }

    /// <summary>SUMO refuses two programs of one name, and the files may already load a plan that was written here.</summary>
    private static string NameOfEdit(ProgramReading? reading) =>
        reading?.Program.Name is { } loaded && loaded.StartsWith(EditedName, StringComparison.Ordinal) ? $"{loaded}-again" : EditedName;

    /// <summary>By position in a program that is already actuated, how much longer a state's minimum has to be than it is.</summary>
    private static Dictionary<int, double> Shortfalls(NetworkSignal signal, ProgramReading reading, SignalProgram program)
    {
        // The program keeps its own minimums, also those under the usual 5 s, until the user asks for more than the import found.
        var least = program.SafeMinGreenSeconds;
        int[] imported = [.. reading.Plan?.MinGreenSeconds.Select(seconds => seconds ?? ControlSettings.DefaultMinGreenSeconds) ?? []];
        bool IsAskedFor(int stage) => signal.MinGreenSeconds[program.ScenarioStages[stage]] > imported[stage];
        var isRaised = Enumerable.Range(0, program.Stages).Any(IsAskedFor) || !least.SequenceEqual(program.MinGreenSeconds);
        return !isRaised ? [] : reading.Stages.Index()
            .Select(stage => (State: stage.Item.Positions[0], Seconds: least[stage.Index] - stage.Item.ShortestSeconds))
            .Where(shortfall => shortfall.Seconds > 0)
            .GroupBy(shortfall => shortfall.State, shortfall => shortfall.Seconds)
            .ToDictionary(state => state.Key, state => state.Max());
    }

    private Choice Choose(NetworkSignal signal, ShippedSignal shipped)
    {
        var sumo = shipped.Signal;
        var setup = new SignalSetup(network, signal, sumo.Layout, isAdaptive: false);
        var sameSteps = ChangeTable.BySecond(setup.Cycle).Select(sumo.ToSumo).SequenceEqual(ChangeTable.BySecond(shipped.Cycle));
        var timetable = mode == SignalMode.Shipped && setup is { RunsTimetable: true, Program: { } program }
            ? UnrolledTimetable.Of(setup, program)
            : null;
        var isEdited = !sameSteps || sumo.Layout.OffsetSeconds != shipped.OffsetSeconds || timetable is not null;

        // A NEMA program is not rewritten, so one whose minimums the user has raised is actuated as a cycle of stages.
        var isActuated = !isEdited && shipped.Reading is { Program.IsStatic: false }
            && !(shipped.Reading.Rings is not null && signal.View.Design.MinGreenSeconds is not null);
        var staysActuated = mode == SignalMode.Commanded && isActuated && setup.LeftAloneBecause is null
            && !signal.HasRings && shipped.Reading!.Program.States.Any(state => state.IsExtended);
        var adaptive = staysActuated || (mode == SignalMode.Actuated && setup.HasSeveralStages)
            ? new SignalSetup(network, signal, sumo.Layout, isAdaptive: true).Program
            : null;
        return new Choice(signal, shipped, setup, isEdited, Converted: isActuated ? null : adaptive, Kept: isActuated ? adaptive : null)
        {
            Timetable = timetable,
        };
    }

    private SumoSignal Install(Choice choice, HashSet<(string Signal, int State)> undetected)
    {
        var (sumo, reading) = (choice.Shipped.Signal, choice.Shipped.Reading);
        var isKnownByItsCycle = reading is not ({ HasLeadIn: true } or { Rings: not null });
        var own = new OwnProgram(isKnownByItsCycle ? choice.Setup.AsRun : null, IsActuated: false, ToleranceSeconds: 0);
        if (choice.IsEdited)
        {
            programs.Add(choice.Timetable is { } timetable
                ? ProgramWriter.Static(sumo, timetable, beginSeconds, NameOfEdit(reading))
                : ProgramWriter.Static(sumo, choice.Setup.Cycle, beginSeconds, NameOfEdit(reading)));
            own = own with { Specification = choice.Setup.Program?.Specification };
        }
        else if (reading is { HasFractions: true })
        {
            own = own with { ToleranceSeconds = 1 };
        }

        if (choice.Converted is { } converted
            && converted.Cycle().Index().Any(step => step.Item.Stage >= 0 && !undetected.Contains((sumo.Id, step.Index))))
        {
            programs.Add(Convert(choice, undetected));
            own = new OwnProgram(converted.Specification, IsActuated: true, ToleranceSeconds: 0);
        }
        else if (reading is { Rings: not null })
        {
            own = own with { IsActuated = choice.Kept is not null };
        }
        else if (choice.Kept is { } kept && reading is not null)
        {
            programs.AddRange(
                Shortfalls(choice.Signal, reading, kept) is { Count: > 0 } extra ? [ProgramWriter.Raised(reading.Program, extra)] : []);
            own = own with { IsActuated = true };
        }

        return sumo with
        {
            Layout = sumo.Layout with { Own = own },
            Fallback = choice.IsEdited
                ? (NameOfEdit(reading), 0)
                : (reading?.Program.Name ?? ExportedName, reading is { Stages: [var first, ..] } ? first.Positions[0] : 0),
        };
    }

    /// <summary>The cycle as an actuated program. A stage that SUMO has no detector for keeps its length.</summary>
    private XElement Convert(Choice choice, HashSet<(string Signal, int State)> undetected)
    {
        var (sumo, program, actuation) = (choice.Shipped.Signal, choice.Converted!, choice.Shipped.Actuation);
        var (cycle, least) = (program.Cycle(), program.SafeMinGreenSeconds);
        (double, double)? Limits(int step)
        {
            var (stage, seconds) = (cycle[step].Stage, cycle[step].Seconds);
            return stage < 0 ? null
                : undetected.Contains((sumo.Id, step)) ? (Math.Max(least[stage], seconds), seconds)
                : (least[stage], actuation.MaxGreenSeconds(stage, seconds));
        }

        var written = ProgramWriter.Actuated(sumo, cycle, beginSeconds, Limits);
        written.Add(actuation.Parameters.Select(parameter => ProgramWriter.Parameter(parameter.Key, parameter.Value)));
        return written;
    }

    /// <param name="IsEdited">Whether the scenario's fixed-time cycle differs from that of SUMO's files.</param>
    /// <param name="Converted">Set if SUMO is to actuate that cycle.</param>
    /// <param name="Kept">Set if SUMO is to run the actuated program that it ships, also in place of a plan.</param>
    private sealed record Choice(
        NetworkSignal Signal, ShippedSignal Shipped, SignalSetup Setup, bool IsEdited, SignalProgram? Converted, SignalProgram? Kept)
    {
        /// <summary>Set if SUMO is to run the signal's timetable.</summary>
        public UnrolledTimetable? Timetable { get; init; }
    }
}
