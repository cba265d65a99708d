using TrafficPlatform.Model;

namespace TrafficPlatform.Field;

/// <summary>The splits that one phase had under a plan: green, yellow and all-red, in the cycles that served it.</summary>
/// <param name="StatedSeconds">What the controller says that it is set to.</param>
internal sealed record ObservedSplit(
    int Phase, int Greens, double MeanSeconds, double MedianSeconds, double HighSeconds, int? StatedSeconds)
{
    /// <summary>The percentile of <see cref="HighSeconds"/>, as on the usual split monitor.</summary>
    public const int HighPercentile = 85;
}

/// <summary>The cycle and the splits that a signal ran between two changes of its plan.</summary>
/// <param name="CycleSeconds">The median time between the yellows of its main phase.</param>
internal sealed record ObservedPlan(Stretch Time, StatedPlan Stated, double? CycleSeconds, IReadOnlyList<ObservedSplit> Splits)
{
    /// <summary>A signal keeps a cycle if half of its cycles are this near to their median.</summary>
    private const double SteadySeconds = 1;

    /// <summary>Whether its cycles were of one length.</summary>
    public bool IsSteady { get; init; }

    /// <summary>
    /// The cycle that it kept, or 0 for none. A central system may run another cycle than the controller states, so a steady one counts
    /// for more, unless it is a multiple of the stated one, as where the main phase rests.
    /// </summary>
    public double KeptCycleSeconds => (IsSteady, Stated.CycleSeconds) switch
    {
        (false, var stated) => stated ?? 0,
        (true, { } stated) when stated == 0 || Math.Abs(Math.IEEERemainder(CycleSeconds!.Value, stated)) <= SteadySeconds => stated,
        _ => CycleSeconds!.Value,
    };

    public static List<ObservedPlan> Of(SignalHistory signal)
    {
        var main = signal.Main is [var first, ..] ? first : null;
        return [.. PlanChanges.Of(signal).Select(plan => Observe(signal, main, plan.Time, plan.Plan))
            .Where(plan => plan.Splits.Count > 0)];
    }

    /// <summary>By the nearest rank. Null if there are no values.</summary>
    public static double? Percentile(IEnumerable<double> values, int percent) =>
        values.Order().ToList() is [_, ..] sorted ? sorted[((sorted.Count * percent) - 1) / 100] : null;

    private static ObservedPlan Observe(SignalHistory signal, PhaseHistory? main, Stretch time, StatedPlan stated)
    {
        var greens = main?.Greens.FindAll(green => time.Contains(green.Start)) ?? [];
        double[] cycles =
        [
            .. from pair in greens.Zip(greens.Skip(1))
               where pair is { First.IsWhole: true, Second.IsWhole: true } && pair.First.Next == pair.Second.Start
               select LogTime.Seconds(pair.Second.Yellow!.Value - pair.First.Yellow!.Value),
        ];
        var median = Percentile(cycles, 50);
        return new(time, stated, median, [.. signal.Phases.Select(phase => Split(phase, time, stated)).OfType<ObservedSplit>()])
        {
            IsSteady = cycles.Length > 2 && 2 * cycles.Count(cycle => Math.Abs(cycle - median!.Value) <= SteadySeconds) >= cycles.Length,
        };
    }

    private static ObservedSplit? Split(PhaseHistory phase, Stretch time, StatedPlan stated)
    {
        double[] splits =
            [.. phase.Greens.Where(green => time.Contains(green.Start) && green.Split > 0)
                .Select(green => LogTime.Seconds(green.Split!.Value))];
        return splits.Length == 0 ? null : new(
            phase.Number,
            splits.Length,
            splits.Average(),
            Percentile(splits, 50)!.Value,
            Percentile(splits, ObservedSplit.HighPercentile)!.Value,
            stated.SplitSeconds.TryGetValue(phase.Number, out var seconds) ? seconds : null);
    }
}
