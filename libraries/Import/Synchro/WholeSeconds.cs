using Google.OrTools.Sat;

namespace TrafficPlatform.Import;

/// <summary>
/// A plan in the whole seconds in which signals are simulated. No clearance, minimum green or crossing time gets shorter,
/// phases that start or end together still do, and a plan whose splits are whole stays as it is.
/// </summary>
/// <param name="Greens">One for each of the plan's phases.</param>
/// <param name="LargestShiftSeconds">How far the start or the end of any green is from the file's.</param>
internal sealed record WholeSeconds(int CycleSeconds, WholeGreen[] Greens, double LargestShiftSeconds)
{
    /// <summary>Rounding alone moves no time by more.</summary>
    public const int UsualShiftSeconds = 1;

    private const int Tenths = 10;

    /// <summary>Each phase can need up to two seconds more: one for its clearance, and one for its green.</summary>
    private const int MostAddedSecondsPerPhase = 2;

    /// <summary>In turn, the cycle is kept, then the usual shift, and then each time is put as near to the file's as it can be.</summary>
    private const long CycleCost = 1_000_000, ExcessCost = 1000;

    private const int MostSolverWork = 2;

    /// <exception cref="InputException">The phases cannot be given their minimums in any cycle near the file's.</exception>
    public static WholeSeconds Of(SynchroPlan plan)
    {
        double[] times = [.. plan.Phases.SelectMany(phase => new[] { phase.StartSeconds, phase.EndSeconds }).Distinct().Order()];

        // A split and its clearance are both rounded up, so the two errors partly cancel at the end of the green.
        var plain = Rounded(plan, (int)Math.Ceiling(plan.CycleSeconds), times.ToDictionary(time => time, time => (int)Math.Ceiling(time)));
        return plain.Greens.All(green => green.Seconds >= green.Phase.WholeNeededSeconds) ? plain : Fitted(plan, times);
    }

    private static bool Wraps(SynchroPhase phase) => phase.EndSeconds <= phase.StartSeconds;

    private static WholeSeconds Rounded(SynchroPlan plan, int cycle, Dictionary<double, int> whole)
    {
        int Split(SynchroPhase phase) => whole[phase.EndSeconds] - whole[phase.StartSeconds] + (Wraps(phase) ? cycle : 0);
        double Shift(SynchroPhase phase) => Math.Max(
            Math.Abs(whole[phase.StartSeconds] - phase.StartSeconds),
            Math.Abs(whole[phase.EndSeconds] - phase.Stated.WholeClearanceSeconds - (phase.EndSeconds - phase.Stated.ClearanceSeconds)));
        WholeGreen Green(SynchroPhase phase) =>
            new(phase, SignalTiming.Wrap(whole[phase.StartSeconds], cycle), Split(phase) - phase.Stated.WholeClearanceSeconds);
        return new WholeSeconds(cycle, [.. plan.Phases.Select(Green)], DecimalSeconds.Exact(plan.Phases.Max(Shift)));
    }

    private static WholeSeconds Fitted(SynchroPlan plan, double[] times)
    {
        var model = new CpModel();
        var (leeway, shortestCycle) = (MostAddedSecondsPerPhase * plan.Phases.Length, (int)Math.Ceiling(plan.CycleSeconds));
        var cycle = model.NewIntVar(shortestCycle, shortestCycle + leeway, "");
        var whole = times.ToDictionary(time => time, time => model.NewIntVar((long)time - leeway, (long)time + 1 + leeway, ""));
        var cost = LinearExpr.NewBuilder().AddTerm(cycle, CycleCost);
        void KeepNear(LinearExpr seconds, double wanted)
        {
            var (shift, excess) = (model.NewIntVar(0, int.MaxValue, ""), model.NewIntVar(0, int.MaxValue, ""));
            model.AddAbsEquality(shift, (Tenths * seconds) - (long)Math.Round(Tenths * wanted));
            model.Add(excess >= shift - (Tenths * UsualShiftSeconds));
            cost.Add(shift).AddTerm(excess, ExcessCost);
        }

        foreach (var (earlier, later) in times.Zip(times.Skip(1)))
        {
            model.Add(whole[earlier] <= whole[later]);
        }

        model.Add(whole[times[^1]] <= whole[times[0]] + cycle);
        foreach (var phase in plan.Phases)
        {
            var (start, yield) = (whole[phase.StartSeconds], whole[phase.EndSeconds] - phase.Stated.WholeClearanceSeconds);
            model.Add((Wraps(phase) ? yield + cycle : yield) - start >= phase.WholeNeededSeconds);
            KeepNear(start, phase.StartSeconds);
            KeepNear(yield, phase.EndSeconds - phase.Stated.ClearanceSeconds);
        }

        model.Minimize(cost);

        // One worker and a limit on work, not on time, give the same answer on every machine.
        using var solver = new CpSolver { StringParameters = $"num_workers:1 max_deterministic_time:{MostSolverWork}" };
        return solver.Solve(model) is CpSolverStatus.Optimal or CpSolverStatus.Feasible
            ? Rounded(plan, (int)solver.Value(cycle), whole.ToDictionary(time => time.Key, time => (int)solver.Value(time.Value)))
            : throw plan.Times.Problem("Start", UtdfFile.Data, "The phases and their clearances do not fit the cycle.");
    }
}

/// <param name="StartSeconds">On the system clock, within the cycle.</param>
internal sealed record WholeGreen(SynchroPhase Phase, int StartSeconds, int Seconds)
{
    public int EndSeconds => StartSeconds + Seconds;

    public int ClearanceSeconds => Phase.Stated.WholeClearanceSeconds;
}
