using TrafficPlatform.Field;
using TrafficPlatform.Model;
using static System.FormattableString;

namespace TrafficPlatform.Reports;

/// <summary>The usual charts of one signal's log, over a stretch of at most a day.</summary>
internal sealed class SignalCharts(SignalHistory signal, Stretch window)
{
    /// <summary>A few cycles in transition or at rest would flatten all the others, so a scale ends at this percentile.</summary>
    private const int ScalePercentile = 97;

    private static readonly (GreenEnd? Cause, string Name, string Colour)[] Causes =
    [
        (GreenEnd.GapOut, "gap-out", "green"), (GreenEnd.MaxOut, "max-out", "red"), (GreenEnd.ForceOff, "force-off", "blue"),
        (null, "no cause logged", "hdv"),
    ];

    /// <summary>Each kind that has anything to show.</summary>
    public IEnumerable<Section> All()
    {
        Section[] sections =
        [
            Of("coordination", "Purdue coordination diagram", Each(Coordination),
                "Each dot is an arrival at an advance detector, by its time since the phase turned red. Those between the green and "
                + "the yellow line arrive on green."),
            Of("terminations", "Phase terminations", [Terminations()],
                "A phase that gaps out has time to spare. One that always maxes out or is forced off lacks time or has a bad detector, "
                + "unless it is coordinated."),
            Of("splits", "Split monitor", Each(Splits), "Each dot is one green with its yellow and all-red."),
            Of("failures", "Split failures", Each(Failures),
                Invariant($"A split fails if the stop line is at least {100 * Occupancy.FailingShare:0} % occupied both in the green and ")
                + Invariant($"in the first {LogTime.Seconds(Occupancy.FirstRed)} s of red.")),
            Of("arrivals", "Arrivals on green", Each(ArrivalsOnGreen),
                "Where more arrive on green than the green's share of the time, the signal upstream helps."),
            Of("volumes", "Volumes", Each(Volume), "From a phase's counting detectors, or else from its advance ones."),
            Of("pedestrians", "Pedestrian delay", Each(PedestrianDelay), "From the first press of the button to the walk."),
        ];
        return sections.Where(section => section.Blocks.Count > 0);
    }

    private static Section Of(string id, string title, IEnumerable<ClockChart> charts, string note)
    {
        List<ClockChart> shown = [.. charts.Where(chart => chart.HasValues)];
        var rows = shown is [{ IsHalf: true }, ..] ? shown.Chunk(2).Select(Block (pair) => new SideBySide(pair)) : shown;
        return new(id, title, shown.Count == 0 ? [] : [new Paragraph(note), .. rows]);
    }

    private static double? Scale(IEnumerable<double> values) => ObservedPlan.Percentile(values, ScalePercentile);

    /// <summary>A value at the middle of each bin, and a break where a bin is missing.</summary>
    private static IEnumerable<(long, double)> ByBin(IEnumerable<(long Bin, double Value)> bins)
    {
        long? expected = null;
        foreach (var (bin, value) in bins)
        {
            if (bin > expected)
            {
                yield return (bin, double.NaN);
            }

            yield return (bin + (LogTime.Bin / 2), value);
            expected = bin + LogTime.Bin;
        }
    }

    private IEnumerable<ClockChart> Each(Func<PhaseHistory, ClockChart> chart) => signal.Phases.Select(chart);

    private List<Green> Greens(PhaseHistory phase) => phase.Greens.FindAll(green => green.IsWhole && window.Contains(green.Start));

    private ClockChart Half(PhaseHistory phase, string unit, params Layer[] layers) =>
        new(Invariant($"Phase {phase.Number}"), unit, window, layers) { IsHalf = true };

    private ClockChart Percent(PhaseHistory phase, string unit, params Layer[] layers) => Half(phase, unit, layers) with { Ceiling = 100 };

    private ClockChart Coordination(PhaseHistory phase)
    {
        var greens = Greens(phase);
        var cycles = greens.Zip(greens.Skip(1)).Where(pair => pair.First.Next == pair.Second.Start)
            .Select(pair => (From: pair.First.Red!.Value, Green: pair.Second)).OrderBy(cycle => cycle.From).ToList();
        var starts = cycles.ConvertAll(cycle => cycle.From);
        List<(long, double)> arrivals = [];
        foreach (var time in phase.Arrivals.OnGreen.Concat(phase.Arrivals.Others).Where(window.Contains))
        {
            var found = starts.BinarySearch(time);
            if ((found >= 0 ? found : ~found - 1) is >= 0 and var cycle && time < cycles[cycle].Green.Red)
            {
                arrivals.Add((time, LogTime.Seconds(time - starts[cycle])));
            }
        }

        IEnumerable<(long, double)> Line(Func<Green, long?> moment) => cycles.SelectMany((cycle, place) =>
        {
            (long, double) point = (cycle.Green.Start, LogTime.Seconds(moment(cycle.Green)!.Value - cycle.From));
            return place > 0 && cycles[place - 1].Green.Red != cycle.From ? new[] { (cycle.From, double.NaN), point } : [point];
        });
        Layer[] layers =
        [
            new("arrival", Pen.Specks, "ink", arrivals),
            new("green begins", Pen.Curve, "green", Line(green => green.Start)),
            new("yellow begins", Pen.Curve, "yellow", Line(green => green.Yellow)),
            new("red begins", Pen.Curve, "red", Line(green => green.Red)),
        ];
        return new(Invariant($"Phase {phase.Number}"), "Time in cycle (s)", window, arrivals.Count == 0 ? [] : layers)
        {
            Ceiling = Scale(cycles.Select(cycle => LogTime.Seconds(cycle.Green.Red!.Value - cycle.From))),
        };
    }

    private ClockChart Terminations()
    {
        IEnumerable<(long, double)> Ends(GreenEnd? cause) => signal.Phases.SelectMany((phase, row) => cause is null
            ? Greens(phase).Where(green => green.Cause is null).Select(green => (green.Yellow!.Value, (double)row))
            : phase.Terminations.Where(end => end.Cause == cause).Select(end => (end.Time, (double)row)));
        return new(
            "All phases", "Phase", window, [.. Causes.Select(kind => new Layer(kind.Name, Pen.Dots, kind.Colour, Ends(kind.Cause)))])
        {
            Rows = [.. signal.Phases.Select(phase => Invariant($"{phase.Number}"))],
        };
    }

    private ClockChart Splits(PhaseHistory phase)
    {
        var splits = Greens(phase).Where(green => green.Split > 0)
            .ToLookup(green => green.Cause, green => (Time: green.Start, Seconds: LogTime.Seconds(green.Split!.Value)));
        var stated = PlanChanges.Of(signal).SelectMany(plan =>
        {
            var seconds = plan.Plan.SplitSeconds.GetValueOrDefault(phase.Number);
            return seconds == 0 || plan.Time.Overlap(window) == 0 ? Array.Empty<(long, double)>()
                : [(Math.Max(plan.Time.From, window.From), seconds), (Math.Min(plan.Time.To, window.To), seconds),
                    (plan.Time.To, double.NaN)];
        });
        Layer[] layers =
            [new("as set", Pen.Curve, "ink", stated),
                .. Causes.Select(kind => new Layer(kind.Name, Pen.Dots, kind.Colour, splits[kind.Cause]))];
        return Half(phase, "Split (s)", layers) with { Ceiling = Scale(splits.SelectMany(kind => kind, (_, split) => split.Seconds)) };
    }

    private ClockChart Failures(PhaseHistory phase)
    {
        var judged = Greens(phase).Select(green => green.Occupancy).OfType<Occupancy>().ToList();
        return Percent(
            phase,
            "Occupancy (%)",
            new("split failure", Pen.Mark, "yellow", judged.Where(each => each.IsSplitFailure).Select(each => (each.Time, 0.0))),
            new("in green", Pen.Dots, "green", judged.Select(each => (each.Time, 100 * each.OfGreen))),
            new("at the start of red", Pen.Dots, "red", judged.Select(each => (each.Time, 100 * each.OfRed))));
    }

    private ClockChart ArrivalsOnGreen(PhaseHistory phase)
    {
        var arrivals = phase.Arrivals.ByBin().Select(bin => (bin.Start, 100.0 * bin.OnGreen / bin.All)).ToList();
        var greenShares =
            from green in arrivals.Count == 0 ? [] : Greens(phase)
            group green by LogTime.BinOf(green.Start) into bin
            orderby bin.Key
            select (bin.Key, 100 * Green.ShareOfTime(bin) ?? double.NaN);
        return Percent(
            phase,
            "%",
            new("green's share of the time", Pen.Curve, "green", ByBin(greenShares)),
            new("arrivals on green", Pen.Curve, "blue", ByBin(arrivals)));
    }

    private ClockChart Volume(PhaseHistory phase) =>
        Half(phase, "veh/h", new Layer("flow in 15 minutes", Pen.Curve, "blue", ByBin(Volumes.ByBin(signal, phase))));

    private ClockChart PedestrianDelay(PhaseHistory phase) => Half(
        phase,
        "Delay (s)",
        new Layer("one walk", Pen.Dots, "orange", signal.WaitsAt(phase).Select(wait => (wait.To, LogTime.Seconds(wait.Length)))));
}
