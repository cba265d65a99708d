using TrafficPlatform.Model;

namespace TrafficPlatform.Web.Dashboard;

/// <summary>A link or a junction, by its index in the scenario. The other is -1.</summary>
public sealed record MapSelection(int Link = -1, int Junction = -1)
{
    public static MapSelection None { get; } = new();
}

/// <summary>What a map shows of each link at one moment.</summary>
/// <param name="Scale">The queue that gets the strongest colour.</param>
/// <param name="Signals">A character for each link: G, y, r, or a space where there is no signal.</param>
/// <param name="Difference">True if the queues are one run's minus another's.</param>
public sealed record MapFrame(float[] Cav, float[] Hdv, double Scale, string? Signals, bool Difference = false)
{
    /// <summary>The next round number, so that the legend reads well and seldom changes.</summary>
    internal static double RoundScale(double longest) =>
        Enumerable.Range(0, 7).SelectMany(power => (double[])[1, 2, 3, 5], (power, step) => step * Math.Pow(10, power)).FirstOrDefault(round => round >= longest, longest);

    /// <summary>A link is green if any of its movements is. Between two phases it is yellow first, unless it keeps its green.</summary>
    internal static string SignalsAt(Network network, CycleRecord cycle, int second)
    {
        var states = new string(' ', network.Links.Count).ToCharArray();
        foreach (var (signal, record) in network.Signals.Zip(cycle.Signals))
        {
            var past = record.Changes.Where(change => change.TimeSeconds <= second).ToArray();
            var ending = past.LastOrDefault(change => change.Phase >= 0)?.Phase ?? -1;
            var coming = record.Changes.Skip(past.Length).FirstOrDefault(change => change.Phase >= 0)?.Phase ?? -1;
            foreach (var approach in signal.Movements.Select(movement => network.Movements[movement]).GroupBy(movement => movement.From))
            {
                states[approach.Key] = !approach.Any(movement => movement.IsGreenIn(ending)) ? 'r'
                    : past[^1].Phase >= 0 || approach.Any(movement => movement.IsGreenIn(ending) && movement.IsGreenIn(coming)) ? 'G'
                    : second - past[^1].TimeSeconds < signal.Phases[ending].YellowSeconds ? 'y'
                    : 'r';
            }
        }

        return new string(states);
    }
}
