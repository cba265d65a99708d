using TrafficPlatform.Capacity;
using TrafficPlatform.Model;
using static TrafficPlatform.Model.DecimalSeconds;

namespace TrafficPlatform.Retiming;

/// <summary>
/// Moves that keep a plan's stages and the changes between them, so phases that end together go on doing so. They serve unusual
/// signals, and the plans of a timetable, which all need the same stages.
/// </summary>
internal sealed class StageMoves : ISplitMoves
{
    private readonly double[] leastSeconds;

    /// <summary>By stage, the phases that are green in it, and those that start after it.</summary>
    private readonly int[][] green, later;

    /// <param name="leastSeconds">By phase.</param>
    public StageMoves(StageView view, double[] leastSeconds)
    {
        this.leastSeconds = leastSeconds;
        var (stages, times) = (Enumerable.Range(0, view.Stages.Count), view.Plan.Times(view.Design));
        green = [.. stages.Select(stage => view.PhasesIn(stage).ToArray())];
        later = [.. stages.Select(
            stage => Enumerable.Range(0, times.Count).Where(phase => view.Spans[phase].Starts.Stage >= stage).ToArray())];

        // Times count from the start of the first stage, so a phase that starts in the last change starts at the end of the cycle.
        double StartOf(PhaseSpan span, PhaseTimes own)
        {
            var whole = view.Stages.Take(span.Starts.Stage).Sum(stage => stage.YellowSeconds + stage.AllRedSeconds)
                + view.Timing.GreenSeconds.Take(span.Starts.Stage + 1).Sum() + span.Starts.Seconds;
            return whole + Lead(own.StartSeconds - view.Timing.OffsetSeconds, whole, own.CycleSeconds);
        }

        var start = new Splits(
            view.Plan.CycleSeconds, PhaseLayout.SidesOf(view.Design, view.Plan), [.. view.Spans.Zip(times, StartOf)],
            [.. times.Select(own => own.SplitSeconds)])
        {
            StageSeconds = [.. view.Timing.GreenSeconds.Select(seconds => (double)seconds)],
        };
        foreach (var (stage, phase) in stages.SelectMany(stage => green[stage], (stage, phase) => (stage, phase)))
        {
            start = Lengthened(start, stage, Math.Max(0, Math.Ceiling(Exact(leastSeconds[phase] - start.Seconds[phase]))));
        }

        Start = start;
    }

    public Splits Start { get; }

    public IEnumerable<Splits> Resized(Splits splits, double seconds, double[] loads) =>
        from stage in Enumerable.Range(0, green.Length)
        let change = Math.Max(seconds, -Room(splits, stage))
        where change != 0
        select Lengthened(splits, stage, change);

    /// <summary>The taking stage grows first, since a phase that spans both then loses nothing.</summary>
    public IEnumerable<Splits> Traded(Splits splits, double seconds, double[] loads) =>
        from taking in Enumerable.Range(0, green.Length)
        let grown = Lengthened(splits, taking, seconds)
        from giving in Enumerable.Range(0, green.Length)
        where giving != taking && Room(grown, giving) >= seconds
        select Lengthened(grown, giving, -seconds);

    public IEnumerable<Splits> Resequenced(Splits splits) => [];

    /// <summary>In whole seconds, so that every time is rounded for the simulation as before. A stage keeps at least one.</summary>
    private double Room(Splits splits, int stage) => Math.Max(0, Math.Floor(
        green[stage].Select(phase => Exact(splits.Seconds[phase] - leastSeconds[phase])).Append(splits.StageSeconds[stage] - 1).Min()));

    private Splits Lengthened(Splits splits, int stage, double seconds)
    {
        double[] Added(double[] values, int[] places) =>
            [.. values.Select((value, place) => places.Contains(place) ? Exact(value + seconds) : value)];
        return splits with
        {
            CycleSeconds = Exact(splits.CycleSeconds + seconds),
            StartSeconds = Added(splits.StartSeconds, later[stage]),
            Seconds = Added(splits.Seconds, green[stage]),
            StageSeconds = Added(splits.StageSeconds, [stage]),
        };
    }
}
