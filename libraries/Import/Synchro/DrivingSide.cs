namespace TrafficPlatform.Import;

/// <summary>
/// UTDF does not say on which side traffic drives, but its phases hint at it: turns across traffic get phases of their own.
/// </summary>
internal static class DrivingSide
{
    /// <returns>A warning if the file looks as if traffic drove on the other side than it is read for.</returns>
    public static IEnumerable<RunWarning> Doubts(SynchroMap map, string fileName)
    {
        var alone = map.Approaches.GroupBy(approach => approach.To, approach => approach.Turns)
            .SelectMany(node => WithOwnPhase([.. node.SelectMany(turns => turns)], node)).ToList();
        var (near, far) = (alone.Count(kind => kind == TurnKind.Near), alone.Count(kind => kind == TurnKind.Far));
        if (near > far)
        {
            var (read, other) = map.IsLeftHand ? ("left", "right") : ("right", "left");
            var message = $"The file is read for traffic on the {read}, but more {read} turns than {other} turns have phases of their own "
                + $"({near} and {far}). If traffic drives on the {other}, import it for that side.";
            yield return new RunWarning(WarningCodes.SynchroGuessed, message, Path.GetFileName(fileName));
        }
    }

    /// <summary>
    /// The kind of each turn at a crossroads whose phase serves no other turn. The stem of a T has such phases on both sides.
    /// </summary>
    private static IEnumerable<TurnKind> WithOwnPhase(SynchroTurn[] all, IEnumerable<SynchroTurn[]> approaches)
    {
        static int[] Phases(SynchroTurn turn) => NodeTurns.PhasesIn(turn.Records, "Phase", turn.Column);
        return from turns in approaches
               where turns.Any(turn => turn.Kind == TurnKind.Through)
               from turn in turns
               where Phases(turn).Any(number => number > 0 && all.Count(other => Phases(other).Contains(number)) == 1)
               select turn.Kind;
    }
}
