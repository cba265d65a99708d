using static TrafficPlatform.Model.TrafficCheck;

namespace TrafficPlatform.Model;

/// <summary>Checks a measurement that comes from outside: from a live session's plant, or in a state file.</summary>
/// <param name="file">Where it came from, if from a file.</param>
/// <param name="quote">How a message shows an id.</param>
internal sealed class MeasurementCheck(Network network, string? file, Func<string, string> quote)
{
    private const int LongestCycleSeconds = 3600;

    private readonly TrafficCheck check = new(network, file, quote);

    public IReadOnlyList<InputProblem> Problems(Measurement measurement)
    {
        check.Report("timeSeconds", Amounts(measurement.TimeSeconds));
        check.Each("queues", measurement.Queues, queue =>
            Commodity(queue.Link, queue.Destination) ?? Amounts(queue.Vehicles, queue.MeanStopped, queue.MeanVehicles));
        check.Each("turns", measurement.Turns, turn =>
            (turn.To is null ? check.Link(turn.From) : check.Turn(turn.From, turn.To))
            ?? Amounts(turn.Hdvs, turn.Cavs, turn.TransitRiders));
        check.Each("entries", measurement.Entries, entry => Commodity(entry.Link, entry.Destination) ?? Amounts(entry.Vehicles));
        check.Each("discharges", measurement.Discharges, sample => check.Link(sample.Link) ?? Amounts(sample.Count, sample.TotalSeconds));
        check.Each("travelTimes", measurement.TravelTimes, sample => check.Link(sample.Link) ?? Amounts(sample.Count, sample.MeanSeconds));
        check.Each("closedLinks", measurement.ClosedLinks, check.Link);
        foreach (var (junction, greens) in measurement.Greens)
        {
            check.Report("greens", check.Greens(junction, greens));
        }

        check.EachById("signals", measurement.Signals ?? new Dictionary<string, SignalStatus>(), Status);
        check.Each("lanes", measurement.Lanes ?? [], count =>
            check.Turn(count.From, count.To) ?? Lane(count.From, count.Lane) ?? Amounts(count.Vehicles, count.Cavs, count.DelaySeconds));
        check.Each("greenUses", measurement.GreenUses ?? [], use =>
            check.Link(use.Link) ?? Lane(use.Link, use.Lane) ?? Part(use.FromSeconds) ?? Amounts(use.Seconds, use.Vehicles));
        check.Each("cruiseTimes", measurement.CruiseTimes ?? [], sample =>
            check.Link(sample.Link) ?? Amounts(sample.Count, sample.MeanSeconds, sample.DeviationSeconds));
        return check.Problems;
    }

    private static string? Part(int fromSeconds) => GreenUse.PartStartsSeconds.Contains(fromSeconds)
        ? null
        : $"The parts of a green start at {string.Join(", ", GreenUse.PartStartsSeconds)} s, not at {fromSeconds} s.";

    private string? Commodity(string link, string? destination) => check.Commodity(link, destination)
        ?? (destination is null || network.DestinationSlot(network.IndexOf(destination)) >= 0
            ? null
            : $"{quote(destination)} is not a routed CAV destination. Count these vehicles with the HDVs.");

    private string? Lane(string link, int lane) => network.Links[network.IndexOf(link)].Lanes is var lanes && (lane < 0 || lane >= lanes)
        ? $"The lanes of {quote(link)} are numbered from 0 to {lanes - 1}."
        : null;

    private string? Status(string junction, SignalStatus? status) => status is null
        ? "It is null."
        : check.Signal(junction)
            ?? Range(status.CycleSeconds, 1, LongestCycleSeconds)
            ?? Range(status.OffsetSeconds, 0, status.CycleSeconds - 1)
            ?? Range(status.MinCycleSeconds ?? 0, 0, LongestCycleSeconds)
            ?? (status.MinGreenSeconds is { } least ? LeastGreens(junction, least) : null);

    private string? LeastGreens(string junction, IReadOnlyList<int> least) =>
        check.Greens(junction, [.. least.Select(seconds => (double)seconds)]) ?? Range(least.Max(), 0, LongestCycleSeconds);
}
