using TrafficPlatform.Model;
using TrafficPlatform.Signals;

namespace TrafficPlatform.Control;

/// <summary>Logs when the detectors of a design turn on and off. A vehicle is found once a second, and leaves at its speed.</summary>
internal sealed class DetectorEvents(Network network, string signal, IReadOnlyList<Detector> detectors, List<SignalEvent> events)
{
    /// <summary>A zone that ends within about a car's length of the stop line sees those who wait there.</summary>
    private const double PresenceMetres = 5;

    private readonly ZoneDetectors zones = new(network, detectors);
    private readonly bool[] isOn = new bool[detectors.Count];

    public IEnumerable<(int Link, double Metres)> Reaches => zones.Reaches;

    /// <summary>A row for each detector, and each phase that it is wired to.</summary>
    public IEnumerable<LoggedDetector> Table =>
        from detector in detectors
        from phase in detector.Phases
        select new LoggedDetector(
            signal, detector.Channel, phase,
            detector.SetbackMetres <= PresenceMetres ? DetectorFunction.Presence : DetectorFunction.Advance);

    /// <param name="timeSeconds">The end of the second that the traffic is of.</param>
    public void Observe(NearLines traffic, int timeSeconds)
    {
        zones.Update(traffic, timeSeconds);
        for (var detector = 0; detector < detectors.Count; detector++)
        {
            var (gapSeconds, channel) = (zones.GapSeconds(detector), detectors[detector].Channel);
            var leftSeconds = LogClock.Within(timeSeconds, timeSeconds - gapSeconds, hasOnBefore: !isOn[detector]);
            if (!isOn[detector] && gapSeconds < 1)
            {
                events.Add(new SignalEvent(LogClock.Before(leftSeconds), signal, EventCode.DetectorOn, channel));
                isOn[detector] = true;
            }

            if (isOn[detector] && gapSeconds > 0)
            {
                events.Add(new SignalEvent(leftSeconds, signal, EventCode.DetectorOff, channel));
                isOn[detector] = false;
            }
        }
    }
}
