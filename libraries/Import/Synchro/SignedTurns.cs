namespace TrafficPlatform.Import;

/// <summary>Decides who stops and who gives way at a node without signals. Of two turns that meet, one always gives way.</summary>
internal sealed class SignedTurns(NodeWays ways)
{
    /// <summary>The value of the record SignControl for a stop sign. Any other but 0 gives way without stopping.</summary>
    private const int StopControl = 1;

    /// <summary>From the most right of way to the least.</summary>
    private enum Sign
    {
        None,
        Yield,
        Stop,
    }

    /// <summary>At an all-way stop everybody gives way to everybody, and so all go in the order of their stops.</summary>
    public IEnumerable<PhasedMovement> Movements()
    {
        var isAllWayStop = ways.All.All(way => SignOf(way) == Sign.Stop);
        return from way in ways.All
               let first = ways.Conflicts(way).Where(other => isAllWayStop || Rank(other).CompareTo(Rank(way)) < 0).ToList()
               let movement = way.ToMovement(first.Count > 0 ? first : null) with { StopSign = SignOf(way) == Sign.Stop }
               select new PhasedMovement(movement, [], [], way.Turn);
    }

    /// <summary>Synchro writes an approach's sign under its through movement, also where it has none.</summary>
    private static Sign SignOf(Way way)
    {
        string[] columns = [way.Turn.Column, $"{way.From.Link.Heading}T", .. way.From.Turns.Select(turn => turn.Column)];
        var stated = columns.Select(column => way.Turn.Records.Whole("SignControl", column, 0, int.MaxValue));
        return stated.FirstOrDefault(value => value > 0) switch
        {
            null => Sign.None,
            StopControl => Sign.Stop,
            _ => Sign.Yield,
        };
    }

    /// <summary>The lowest goes first: by its sign, then by its kind of turn, and then the busier approach.</summary>
    private (Sign Sign, int Turn, double Traffic, int Entry) Rank(Way way) =>
        (SignOf(way), -(int)way.Turn.Kind, -way.From.Turns.Sum(turn => turn.VehPerHour), ways.EntryOf(way));
}
