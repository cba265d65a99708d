using TrafficPlatform.Model;

namespace TrafficPlatform.Estimation;

/// <summary>Smooths counts per cycle into hourly rates.</summary>
internal static class FlowFilter
{
    /// <summary>Splits follow these, and a cycle's count of some ten vehicles is mostly noise.</summary>
    private const double MovementAlpha = 0.1;

    private const double EntryAlpha = 0.3;
    private const double NegligibleVehPerHour = 0.1;

    public static MovementFlow[] Movements(TrafficState? previous, Measurement measurement)
    {
        // Until there have been enough cycles to fill the memory, each counts equally.
        var weight = previous is not null && measurement.TimeSeconds > previous.TimeSeconds
            ? Math.Clamp(1 - (previous.TimeSeconds / measurement.TimeSeconds), MovementAlpha, 1)
            : MovementAlpha;
        var rates = Smoothed(flow => flow.VehPerHour, turn => turn.Hdvs + turn.Cavs);
        var riders = Smoothed(flow => flow.TransitRidersPerHour, turn => turn.TransitRiders).ToDictionary();
        return
        [
            .. rates.Select(rate => new MovementFlow(rate.Key.Link, rate.Key.Other!, rate.Value)
            {
                TransitRidersPerHour = riders.GetValueOrDefault(rate.Key),
            }),
        ];

        IEnumerable<KeyValuePair<(string Link, string? Other), double>> Smoothed(
            Func<MovementFlow, double> rateOf, Func<TurnCount, double> countOf) => Smooth(
            previous?.Flows.Select(flow => ((flow.From, (string?)flow.To), rateOf(flow))),
            measurement.Turns.Where(turn => turn.To is not null).Select(turn => ((turn.From, turn.To), countOf(turn))),
            measurement.TimeSeconds - previous?.TimeSeconds,
            weight);
    }

    public static EntryRate[] Entries(TrafficState? previous, Measurement measurement) =>
    [
        .. Smooth(
                (previous?.Demand ?? previous?.MeasuredDemand)?.Select(rate => ((rate.Link, rate.Destination), rate.VehPerHour)),
                measurement.Entries.Select(entry => ((entry.Link, entry.Destination), entry.Vehicles)),
                measurement.TimeSeconds - previous?.TimeSeconds,
                EntryAlpha)
            .Select(rate => new EntryRate(rate.Key.Link, rate.Key.Other, rate.Value)),
    ];

    private static IEnumerable<KeyValuePair<(string Link, string? Other), double>> Smooth(
        IEnumerable<((string Link, string? Other) Key, double VehPerHour)>? previous,
        IEnumerable<((string Link, string? Other) Key, double Vehicles)> counts,
        double? elapsedSeconds,
        double weight)
    {
        var rates = (previous ?? []).ToDictionary(rate => rate.Key, rate => (1 - weight) * rate.VehPerHour);
        var alpha = rates.Count == 0 ? 1 : weight;
        if (elapsedSeconds is > 0 and var seconds)
        {
            foreach (var (key, vehicles) in counts)
            {
                rates[key] = rates.GetValueOrDefault(key) + (alpha * vehicles * 3600 / seconds);
            }
        }

        return rates.Where(rate => rate.Value > NegligibleVehPerHour);
    }
}
