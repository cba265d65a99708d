using TrafficPlatform.Model;

namespace TrafficPlatform.Measures;

/// <summary>Logs the steps by which a signal's phases go through green, yellow and all-red.</summary>
internal sealed class PhaseEvents(string signal, SignalDesign design, List<SignalEvent> events)
{
    private readonly PhaseInterval[] timing = [.. design.Phases.Select(_ => PhaseInterval.Off)];
    private readonly int[] sinceSeconds = new int[design.Phases.Count];

    /// <summary>Call it for each phase in each second. An interval that lasts no time is logged too, as a controller does.</summary>
    /// <param name="phase">Its position in the design.</param>
    /// <param name="cause">Why its green ends, if it does so now.</param>
    public void Add(int timeSeconds, int phase, PhaseInterval interval, GreenEnd? cause = null)
    {
        var (before, now) = (timing[phase], interval == PhaseInterval.LateGreen ? PhaseInterval.Green : interval);
        if (now != before)
        {
            LogChange(timeSeconds, phase, before, now, cause);
            (timing[phase], sinceSeconds[phase]) = (now, timeSeconds);
        }

        // A controller's timer of the minimum runs in tenths, so it may end within the second.
        if (now == PhaseInterval.Green && design.Phases[phase].MinGreenSeconds is { } own
            && sinceSeconds[phase] + Math.Max(own, design.MinGreenSeconds ?? 0) is var endSeconds
            && endSeconds > timeSeconds && endSeconds <= timeSeconds + 1)
        {
            events.Add(new SignalEvent(endSeconds, signal, EventCode.MinGreenEnds, design.Phases[phase].Number));
        }
    }

    private void LogChange(int timeSeconds, int phase, PhaseInterval before, PhaseInterval now, GreenEnd? cause)
    {
        void Log(EventCode code, bool happens)
        {
            if (happens)
            {
                events.Add(new SignalEvent(timeSeconds, signal, code, design.Phases[phase].Number));
            }
        }

        var reached = now < before ? PhaseInterval.Off : now;
        bool Enters(PhaseInterval next) => before < next && next <= reached;
        Log(CodeOf(cause), cause is not null && Enters(PhaseInterval.Yellow));
        Log(EventCode.GreenEnds, Enters(PhaseInterval.Yellow));
        Log(EventCode.YellowBegins, Enters(PhaseInterval.Yellow));
        Log(EventCode.AllRedBegins, Enters(PhaseInterval.AllRed));
        Log(EventCode.AllRedEnds, Enters(PhaseInterval.Off));
        Log(EventCode.GreenBegins, now == PhaseInterval.Green);
    }

    private static EventCode CodeOf(GreenEnd? cause) => cause switch
    {
        GreenEnd.GapOut => EventCode.GapOut,
        GreenEnd.MaxOut => EventCode.MaxOut,
        GreenEnd.ForceOff => EventCode.ForceOff,
        _ => EventCode.None,
    };
}
