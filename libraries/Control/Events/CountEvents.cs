using TrafficPlatform.Model;

namespace TrafficPlatform.Control;

/// <summary>Logs a pulse for each vehicle that crosses a signal's stop line, on a channel for each lane of each movement.</summary>
internal sealed class CountEvents
{
    private readonly List<SignalEvent> events;
    private readonly Dictionary<(int From, int To), List<(int Lane, LoggedDetector Detector)>> counters = [];

    /// <param name="zonesOf">A signal's other detectors, after whose channels these come.</param>
    public CountEvents(Network network, Func<NetworkSignal, IReadOnlyList<Detector>> zonesOf, List<SignalEvent> events)
    {
        this.events = events;
        foreach (var signal in network.Signals)
        {
            var channel = zonesOf(signal).Select(zone => zone.Channel).DefaultIfEmpty().Max();
            foreach (var movement in signal.Movements.Select(index => network.Movements[index]))
            {
                var phase = movement.ProtectedBy.Concat(movement.PermittedBy)
                    .Select(own => signal.View.Design.Phases[own].Number).FirstOrDefault();
                var name = $"{network.Links[movement.From].Id}>{network.Links[movement.To].Id}";
                counters[(movement.From, movement.To)] =
                [
                    .. from lane in Enumerable.Range(0, network.Links[movement.From].Lanes)
                       where (movement.Lanes & (1u << lane)) != 0
                       select (lane, new LoggedDetector(signal.Id, ++channel, phase, DetectorFunction.StopbarCount) { Movement = name }),
                ];
            }
        }
    }

    public IEnumerable<LoggedDetector> Table => counters.Values.SelectMany(lanes => lanes, (_, lane) => lane.Detector);

    /// <param name="timeSeconds">The end of the second that the passages are of.</param>
    public void Observe(ReadOnlySpan<Passage> passages, int timeSeconds)
    {
        foreach (var passage in passages)
        {
            if (counters.GetValueOrDefault((passage.From, passage.To)) is [_, ..] lanes)
            {
                var counter = lanes[Math.Max(0, lanes.FindIndex(each => each.Lane == passage.Lane))].Detector;
                var offSeconds = LogClock.Within(timeSeconds, passage.TimeSeconds);
                events.Add(new SignalEvent(LogClock.Before(offSeconds), counter.Signal, EventCode.DetectorOn, counter.Channel));
                events.Add(new SignalEvent(offSeconds, counter.Signal, EventCode.DetectorOff, counter.Channel));
            }
        }
    }
}
