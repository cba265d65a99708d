namespace TrafficPlatform.Field;

/// <summary>Memory that serves one signal after another, since taking it anew for each would cost a tenth of the time.</summary>
internal sealed class Workspace
{
    private readonly List<List<Stretch>> lists = [];
    private LoggedEvent[] events = [];
    private int lent;

    /// <summary>Starts on a signal, and takes back all that the last one was lent.</summary>
    public Span<LoggedEvent> Load(SignalRows rows)
    {
        (events, lent) = (events.Length < rows.Count ? new LoggedEvent[rows.Count] : events, 0);
        return rows.MoveTo(events);
    }

    /// <summary>An empty list.</summary>
    public List<Stretch> Lend()
    {
        lists.AddRange(lent == lists.Count ? [[]] : []);
        lists[lent].Clear();
        return lists[lent++];
    }
}
