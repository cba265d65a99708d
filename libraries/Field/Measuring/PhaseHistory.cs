using TrafficPlatform.Model;

namespace TrafficPlatform.Field;

/// <summary>What one phase did, put together from its events.</summary>
internal sealed class PhaseHistory(int number)
{
    private Green? current, previous;
    private long? yellowEnd;
    private bool isGreen, logsAllRed;
    private int earlierGreens;

    public int Number => number;

    public List<Green> Greens { get; } = [];

    public List<(long Time, GreenEnd Cause)> Terminations { get; } = [];

    public Arrivals Arrivals { get; } = new();

    /// <summary>From the presses of its button.</summary>
    public PedestrianWaits Presses { get; } = new();

    /// <summary>From its calls, for a controller that logs no presses.</summary>
    public PedestrianWaits Calls { get; } = new();

    /// <summary>Cycles of which an event is lost, so that they cannot be measured.</summary>
    public IEnumerable<Green> Broken => Greens.Where(green => green.Next is not null && !green.IsWhole);

    public void Arrive(long time) => (isGreen ? Arrivals.OnGreen : Arrivals.Others).Add(time);

    public void Add(long time, EventCode code)
    {
        switch (code)
        {
            case EventCode.GreenBegins:
                Close(time);
                Greens.Add(current = new Green(time));
                isGreen = true;
                break;
            case EventCode.MinGreenEnds when isGreen:
                current!.MinimumEnd ??= time;
                break;
            case EventCode.GapOut or EventCode.MaxOut or EventCode.ForceOff:
                var cause = code == EventCode.GapOut ? GreenEnd.GapOut : code == EventCode.MaxOut ? GreenEnd.MaxOut : GreenEnd.ForceOff;
                Terminations.Add((time, cause));
                current?.Cause = isGreen ? cause : current.Cause;
                break;
            case EventCode.GreenEnds or EventCode.YellowBegins or EventCode.YellowEnds or EventCode.AllRedBegins or EventCode.AllRedEnds:
                Clear(time, code);
                break;
            case EventCode.PedestrianButton:
                Presses.Ask(time);
                break;
            case EventCode.PedestrianCall:
                Calls.Ask(time);
                break;
            case EventCode.WalkBegins or EventCode.PedestrianClearanceBegins or EventCode.DontWalkBegins:
                Presses.Show(time, code);
                Calls.Show(time, code);
                break;
        }
    }

    /// <summary>Call it at the end of each timeline, since nothing is known of what follows.</summary>
    /// <returns>The greens of that timeline.</returns>
    public List<Green> Interrupt()
    {
        Close(next: null);
        var own = Greens[earlierGreens..];
        (current, previous, isGreen, earlierGreens) = (null, null, false, Greens.Count);
        Presses.Interrupt();
        Calls.Interrupt();
        return own;
    }

    private void Clear(long time, EventCode code)
    {
        // A phase that follows itself is green again at the very time at which its clearance ends, and that event sorts first.
        var isOfPrevious = code >= EventCode.YellowEnds && current?.Start == time;
        var green = isOfPrevious ? previous : current;
        isGreen &= isOfPrevious;
        logsAllRed |= code == EventCode.AllRedBegins;
        switch (code)
        {
            case EventCode.YellowBegins when green is not null:
                green.HasStrayEvents |= green.Yellow is not null;
                green.Yellow ??= time;
                break;
            case EventCode.YellowEnds when !isOfPrevious:
                yellowEnd ??= time;
                break;
            case EventCode.AllRedBegins when green is not null:
                green.HasStrayEvents |= green.Red is not null;
                green.Red ??= time;
                break;
            case EventCode.AllRedEnds:
                green?.End ??= time;
                break;
        }
    }

    private void Close(long? next)
    {
        if (current is not null && !logsAllRed)
        {
            // Some controllers log no all-red for a phase that has none.
            (current.Red, current.End) = (yellowEnd, current.End ?? yellowEnd);
        }

        current?.Next = next;
        (previous, yellowEnd) = (current, null);
    }
}
