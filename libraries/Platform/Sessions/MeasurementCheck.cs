using TrafficPlatform.Model;
using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Platform;

/// <summary>Checks an outside plant's measurement before it is sent on, where a fault could only end in an error queue.</summary>
internal sealed class MeasurementCheck
{
    private const double MaxValue = 1e9;

    private readonly Network network;
    private readonly List<InputProblem> problems = [];

    private MeasurementCheck(Network network) => this.network = network;

    /// <exception cref="InputException">With every problem.</exception>
    public static void Ensure(Network network, Measurement measurement)
    {
        var check = new MeasurementCheck(network);
        check.All(measurement);
        if (check.problems.Count > 0)
        {
            throw new InputException([.. check.problems.Take(ScenarioLimits.Problems)]);
        }
    }

    private static string? Numbers(params double[] values) =>
        values.All(value => value is >= 0 and <= MaxValue) ? null : $"Counts and times must be between 0 and {MaxValue}.";

    private void All(Measurement measurement)
    {
        Report("timeSeconds", Numbers(measurement.TimeSeconds));
        Each("queues", measurement.Queues, queue => Link(queue.Link) ?? Destination(queue.Destination) ?? Numbers(queue.Vehicles, queue.MeanStopped, queue.MeanVehicles));
        Each("turns", measurement.Turns, turn => Link(turn.From) ?? Turn(turn) ?? Numbers(turn.Hdvs, turn.Cavs));
        Each("entries", measurement.Entries, entry => Link(entry.Link) ?? Destination(entry.Destination) ?? Numbers(entry.Vehicles));
        Each("discharges", measurement.Discharges, sample => Link(sample.Link) ?? Numbers(sample.Count, sample.TotalSeconds));
        Each("travelTimes", measurement.TravelTimes, sample => Link(sample.Link) ?? Numbers(sample.Count, sample.MeanSeconds));
        Each("closedLinks", measurement.ClosedLinks, Link);
        var phases = network.Signals.ToDictionary(signal => signal.Id, signal => signal.Phases.Count);
        foreach (var (junction, greens) in measurement.Greens)
        {
            Report("greens", !phases.TryGetValue(junction, out var count)
                ? $"There is no signal at a junction {Spelling.Quote(junction)}."
                : greens?.Count == count ? Numbers([.. greens]) : $"Junction {Spelling.Quote(junction)} has {count} phases.");
        }
    }

    private void Each<T>(string list, IReadOnlyList<T> items, Func<T, string?> problem)
    {
        foreach (var (index, item) in items.Index())
        {
            Report($"{list}[{index}]", item is null ? "It is null." : problem(item));
        }
    }

    private void Report(string place, string? problem)
    {
        if (problem is not null)
        {
            problems.Add(new InputProblem(null, place, problem));
        }
    }

    private string? Link(string? id) => id is null ? "A link is missing." : network.TryIndexOf(id, out _) ? null : $"There is no link {Spelling.Quote(id)}.";

    private string? Destination(string? id) => id is null
        ? null
        : Link(id) ?? (network.DestinationSlot(network.IndexOf(id)) >= 0 ? null : $"{Spelling.Quote(id)} is not a routed CAV destination. Count these vehicles with the HDVs.");

    private string? Turn(TurnCount turn) => turn.To is null
        ? null
        : Link(turn.To) ?? (network.MovementBetween(network.IndexOf(turn.From), network.IndexOf(turn.To)) is null
            ? $"There is no turn from {Spelling.Quote(turn.From)} to {Spelling.Quote(turn.To)}."
            : null);
}
