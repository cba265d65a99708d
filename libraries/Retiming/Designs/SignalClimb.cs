using TrafficPlatform.Capacity;

namespace TrafficPlatform.Retiming;

/// <summary>Improves one signal while all others stay as they are.</summary>
internal sealed class SignalClimb(StreetModel street, SearchedSignal signal)
{
    /// <summary>A change has to save this much (vehicles), so that no split or sequence is changed for nothing.</summary>
    public const double LeastGain = 0.005, LeastSequenceGain = 0.1;

    /// <summary>A cycle is resized in steps of at most this, and offsets are first tried this far apart.</summary>
    private const int ResizeSeconds = 5, CoarseShiftSeconds = 5;

    private const int MostSweeps = 12;

    private static readonly int[] TradedSeconds = [6, 2];

    /// <summary>The cost of its own approaches, and of those that it feeds.</summary>
    public double InStreet()
    {
        street.Queue(signal.Model);
        Array.ForEach(signal.Costs, cost => cost.Refresh());
        return signal.IdleCost() + WithPlatoons();
    }

    /// <summary>Gives it another cycle, with the splits that are best for even arrivals.</summary>
    /// <returns>False if it cannot run that cycle. Its setting is then of no use.</returns>
    public bool Resize(double cycleSeconds)
    {
        signal.Set(signal.Setting with { Type = signal.CyclicType });
        while (signal.Setting is var before && Math.Round(cycleSeconds - before.CycleSeconds, 3) is not 0 and var lacking)
        {
            var ways = signal.Moves.Resized(before.Splits, Math.Clamp(lacking, -ResizeSeconds, ResizeSeconds), signal.Loads()).ToList();
            if (ways.MinBy(splits => CostOf(before with { Splits = splits }, signal.CostAlone)) is not { } best)
            {
                return false;
            }

            signal.Set(before with { Splits = best });
        }

        var resized = signal.Setting;
        Trade(signal.CostAlone);
        return signal.CanRun() || Restored(resized).CanRun();
    }

    /// <summary>Leaves a signal that runs free so, with the maximum greens that are best for even arrivals.</summary>
    /// <returns>Null if those do not fit the limits of the cycle.</returns>
    public Setting? Free()
    {
        signal.Set(signal.First);
        Trade(signal.CostAlone);
        return signal.CanRun() ? signal.Setting : null;
    }

    /// <param name="others">Settings with other cycles or another control, each of which is tried at its best offset.</param>
    public void Polish(IEnumerable<Setting> others)
    {
        var before = signal.Setting;
        foreach (var other in others)
        {
            TryAtBestShift(other);
        }

        foreach (var index in Enumerable.Range(0, signal.Moves.Resequenced(signal.Setting.Splits).Count()))
        {
            if (signal.Moves.Resequenced(signal.Setting.Splits).ElementAtOrDefault(index) is { } splits)
            {
                TryAtBestShift(signal.Setting with { Splits = splits });
            }
        }

        Trade(InStreet);
        ShiftToBest();
        if (signal.Setting != before && !signal.CanRun())
        {
            signal.Set(before);
        }

        InStreet();
    }

    private SearchedSignal Restored(Setting setting)
    {
        signal.Set(setting);
        return signal;
    }

    private double CostOf(Setting setting, Func<double> cost)
    {
        signal.Set(setting);
        return cost();
    }

    private double WithPlatoons() => signal.Costs.Sum(cost => cost.WithPlatoons()) + signal.Fed.Sum(cost => cost.WithPlatoons());

    /// <summary>A signal that runs free has no cycle to keep, so its maximum greens change one side at a time.</summary>
    private IEnumerable<Splits> Steps(Setting setting, int seconds, double[] loads) => !setting.RunsFree
        ? signal.Moves.Traded(setting.Splits, seconds, loads)
        : signal.Moves.Resized(setting.Splits, seconds, loads).Concat(signal.Moves.Resized(setting.Splits, -seconds, loads))
            .Concat(signal.Moves.Traded(setting.Splits, seconds, loads))
            .Where(splits => splits.CycleSeconds >= signal.Cycles.ShortestSeconds && splits.CycleSeconds <= signal.Cycles.LongestSeconds);

    private void Trade(Func<double> cost)
    {
        var (best, least) = (signal.Setting, cost());
        foreach (var seconds in TradedSeconds)
        {
            for (var (sweep, hasGained) = (0, true); hasGained && sweep < MostSweeps; sweep++)
            {
                hasGained = false;
                var loads = Restored(best).Loads();

                // Each step is made from the best setting so far, so one sweep can take several.
                for (var index = 0; Steps(best, seconds, loads).ElementAtOrDefault(index) is { } splits; index++)
                {
                    if (CostOf(best with { Splits = splits }, cost) is var tried && tried < least - LeastGain)
                    {
                        (best, least, hasGained) = (signal.Setting, tried, true);
                    }
                }
            }
        }

        CostOf(best, cost);
    }

    private void TryAtBestShift(Setting other)
    {
        var (before, least) = (signal.Setting, InStreet());
        CostOf(other, InStreet);
        ShiftToBest();
        if (InStreet() > least - LeastSequenceGain)
        {
            signal.Set(before);
        }
    }

    private void ShiftToBest()
    {
        if (signal.Setting.RunsFree)
        {
            return;
        }

        var (start, steps) = (signal.Setting.ShiftSeconds, CyclicQueue.StepsOf(signal.Setting.CycleSeconds));
        double CostAt(int seconds)
        {
            signal.Model.ShiftSeconds = start + seconds;
            return WithPlatoons() + (seconds == 0 ? 0 : LeastGain);
        }

        var coarse =
            Enumerable.Range(0, steps / CoarseShiftSeconds).Select(step => step * CoarseShiftSeconds).DefaultIfEmpty().MinBy(CostAt);
        signal.Shift(Enumerable.Range(coarse - CoarseShiftSeconds + 2, (2 * CoarseShiftSeconds) - 3).MinBy(CostAt));
    }
}
