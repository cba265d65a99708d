using TrafficPlatform.Model;

namespace TrafficPlatform.Optimization;

/// <summary>Checks a traffic state against its network.</summary>
public static class StateCheck
{
    private const double Most = 1e9;

    /// <summary>Everything that is wrong with the state, each with its place.</summary>
    /// <param name="file">Where the state came from, if from a file.</param>
    public static IReadOnlyList<InputProblem> Problems(Network network, TrafficState state, string? file = null)
    {
        List<InputProblem> problems = [];
        void Report(string place, string? message)
        {
            if (message is not null)
            {
                problems.Add(new InputProblem(file, place, message));
            }
        }

        void Each<T>(string name, IEnumerable<T> items, Func<T, string?> check, Func<T, string>? key = null)
        {
            foreach (var (index, item) in items.Index())
            {
                if ((item is null ? "It cannot be null." : check(item)) is { } message)
                {
                    Report(key is null ? $"{name}[{index}]" : $"{name}.{key(item)}", message);
                }
            }
        }

        string? Link(string? id) => id is null ? "A link is missing." : network.TryIndexOf(id, out _) ? null : $"There is no link '{id}'.";
        string? Commodity(string link, string? destination) => Link(link) ?? (destination is null ? null : Link(destination));
        string? Turn(string from, string to) => Link(from) ?? Link(to)
            ?? (network.MovementBetween(network.IndexOf(from), network.IndexOf(to)) is null ? $"No movement leads from '{from}' to '{to}'." : null);

        Report("version", state.Version == TrafficState.CurrentVersion ? null : $"This program reads version {TrafficState.CurrentVersion}, not {state.Version}.");
        Report("timeSeconds", Range(state.TimeSeconds, 0, Most));
        Report("cavHeadwaySeconds", Range(state.CavHeadwaySeconds ?? 1, 0.1, 60));
        Report("hdvHeadwaySeconds", Range(state.HdvHeadwaySeconds ?? 1, 0.1, 60));
        Each("queues", state.Queues, queue => Commodity(queue.Link, queue.Destination) ?? Range(queue.Vehicles, 0, Most));
        Each("demand", state.Demand ?? [], rate => Commodity(rate.Link, rate.Destination) ?? Range(rate.VehPerHour, 0, Most));
        Each("hdvTurningRates", state.HdvTurningRates, rate => Turn(rate.From, rate.To) ?? Range(rate.Rate, 0, 1));
        Each("flows", state.Flows, flow => Turn(flow.From, flow.To) ?? Range(flow.VehPerHour, 0, Most));
        Each("closedLinks", state.ClosedLinks, Link);
        Each("hdvExitRates", state.HdvExitRates, pair => Link(pair.Key) ?? Range(pair.Value, 0, 1), pair => pair.Key);
        Each("capacityFactors", state.CapacityFactors, pair => Link(pair.Key) ?? Range(pair.Value, 0, 10), pair => pair.Key);
        Each("travelSeconds", state.TravelSeconds, pair => Link(pair.Key) ?? Range(pair.Value, 0, Most), pair => pair.Key);
        var signals = network.Signals.ToDictionary(signal => signal.Id);
        Each("previousGreens", state.PreviousGreens, pair => Greens(signals.GetValueOrDefault(pair.Key), pair.Value), pair => pair.Key);
        return problems;
    }

    private static string? Greens(NetworkSignal? signal, IReadOnlyList<double>? greens) =>
        signal is null ? "There is no signal at such a junction."
        : greens?.Count != signal.Phases.Count ? $"It needs one green for each of the {signal.Phases.Count} phases."
        : greens.Select(green => Range(green, 0, Most)).FirstOrDefault(problem => problem is not null);

    // Rates are quotients of sums, so they may pass their limit by a rounding error.
    private static string? Range(double value, double least, double most) =>
        value >= least && value <= most + 1e-9 ? null : $"{value} is not between {least} and {most}.";
}
