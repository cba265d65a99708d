using TrafficPlatform.Model;
using TrafficPlatform.Scenarios;
using static TrafficPlatform.Model.TrafficCheck;

namespace TrafficPlatform.Platform;

/// <summary>Checks an outside plant's measurement before it is sent on, where a fault could only end in an error queue.</summary>
internal static class MeasurementCheck
{
    /// <exception cref="InputException">With every problem.</exception>
    public static void Ensure(Network network, Measurement measurement)
    {
        var check = new TrafficCheck(network, file: null, Spelling.Quote);
        check.Report("timeSeconds", Amounts(measurement.TimeSeconds));
        check.Each("queues", measurement.Queues, queue =>
            Commodity(queue.Link, queue.Destination) ?? Amounts(queue.Vehicles, queue.MeanStopped, queue.MeanVehicles));
        check.Each("turns", measurement.Turns, turn =>
            (turn.To is null ? check.Link(turn.From) : check.Turn(turn.From, turn.To)) ?? Amounts(turn.Hdvs, turn.Cavs));
        check.Each("entries", measurement.Entries, entry => Commodity(entry.Link, entry.Destination) ?? Amounts(entry.Vehicles));
        check.Each("discharges", measurement.Discharges, sample => check.Link(sample.Link) ?? Amounts(sample.Count, sample.TotalSeconds));
        check.Each("travelTimes", measurement.TravelTimes, sample => check.Link(sample.Link) ?? Amounts(sample.Count, sample.MeanSeconds));
        check.Each("closedLinks", measurement.ClosedLinks, check.Link);
        foreach (var (junction, greens) in measurement.Greens)
        {
            check.Report("greens", check.Greens(junction, greens));
        }

        if (check.Problems.Count > 0)
        {
            throw new InputException([.. check.Problems.Take(ScenarioLimits.Problems)]);
        }

        string? Commodity(string link, string? destination) => check.Commodity(link, destination) ?? Routed(network, destination);
    }

    private static string? Routed(Network network, string? destination) =>
        destination is null || network.DestinationSlot(network.IndexOf(destination)) >= 0
            ? null
            : $"{Spelling.Quote(destination)} is not a routed CAV destination. Count these vehicles with the HDVs.";
}
