using TrafficPlatform.Signals;

namespace TrafficPlatform.Sumo;

/// <summary>Phases of a SUMO program that follow each other with one state, and so are one interval on the street.</summary>
/// <param name="phases">Their positions in the program, in running order.</param>
internal sealed class StateRun(SumoProgram program, List<int> phases)
{
    public List<int> Phases => phases;

    /// <summary>The runs that may follow, in the order in which the program names them.</summary>
    public List<StateRun> Next { get; } = [];

    public string State => program.Phases[phases[0]].State;

    /// <summary>Its nominal length: no less than its minimum, and rounded up so that no yellow or clearance gets shorter.</summary>
    public int Seconds => Whole(Sum(phase => Math.Max(phase.Seconds, phase.MinSeconds ?? 0)));

    /// <summary>The least that SUMO shows it for. It reads <c>minDur</c> only in a program that is actuated.</summary>
    public double ShortestSeconds => Sum(phase => program.IsStatic ? phase.Seconds : phase.MinSeconds ?? phase.Seconds);

    /// <summary>
    /// Null if the program states none. In a program that actuates other phases, one without limits is a fixed interval.
    /// </summary>
    public (double Min, double Max)? Limits =>
        (program.IsStatic ? phases.Select(phase => program.Phases[phase]) : program.Phases).Any(HasLimits)
            ? (Sum(phase => phase.MinSeconds ?? phase.Seconds), Sum(phase => phase.MaxSeconds ?? phase.Seconds))
            : null;

    /// <summary>Null unless one of its phases has a <c>maxDur</c>.</summary>
    public int? StatedMaxSeconds =>
        phases.Any(phase => program.Phases[phase].MaxSeconds > 0) ? Whole(Sum(phase => phase.MaxSeconds ?? phase.Seconds)) : null;

    /// <summary>
    /// The runs of the loop that SUMO settles into and of all that it can branch to, the loop first. A static program
    /// takes the first of a phase's <c>next</c>, and an actuated one any.
    /// </summary>
    /// <param name="firstPhase">The first phase of that loop that SUMO shows.</param>
    public static List<StateRun> Of(SumoProgram program, out int firstPhase)
    {
        List<int> order = [];
        for (firstPhase = 0; !order.Contains(firstPhase); firstPhase = Followers(program, firstPhase)[0])
        {
            order.Add(firstPhase);
        }

        order.RemoveRange(0, order.IndexOf(firstPhase));
        for (var known = 0; known < order.Count; known++)
        {
            order.AddRange([.. Followers(program, order[known]).Except(order)]);
        }

        var runs = order.ToDictionary(phase => phase, phase => new StateRun(program, [phase]));
        foreach (var (phase, run) in runs)
        {
            run.Next.AddRange(Followers(program, phase).Select(next => runs[next]));
        }

        return MergeRepeats([.. order.Select(phase => runs[phase])]);
    }

    public static int Whole(double seconds) =>
        Math.Max(1, ProgramGraph.WholeSeconds(Math.Min(seconds, StagePlan.LongestCycleSeconds + 1)));

    private static bool HasLimits(ProgramPhase phase) => (phase.MinSeconds ?? phase.MaxSeconds) is not null;

    /// <summary>A phase that names itself among others can be held, which is no change.</summary>
    private static int[] Followers(SumoProgram program, int phase)
    {
        var named = program.Phases[phase].Next.Where(next => next >= 0 && next < program.Phases.Count).Distinct().ToArray();
        return named.Length == 0 ? [(phase + 1) % program.Phases.Count]
            : program.IsStatic || named.Length == 1 ? named[..1]
            : [.. named.Where(next => next != phase)];
    }

    /// <summary>A run that takes in the first one takes its place too, so that the list still starts where the program does.</summary>
    private static List<StateRun> MergeRepeats(List<StateRun> runs)
    {
        var ways = runs.SelectMany(run => run.Next).CountBy(run => run).ToDictionary();
        foreach (var run in runs.ToArray())
        {
            while (run.Next is [var next] && next != run && next.State == run.State && ways[next] == 1)
            {
                run.Phases.AddRange(next.Phases);
                run.Next.Clear();
                run.Next.AddRange(next.Next);
                next.Next.Clear();
                if (runs[0] == next)
                {
                    runs.Remove(run);
                    runs[0] = run;
                }

                runs.Remove(next);
            }
        }

        return runs;
    }

    private double Sum(Func<ProgramPhase, double> seconds) => phases.Sum(phase => seconds(program.Phases[phase]));
}
