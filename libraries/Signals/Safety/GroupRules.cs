using TrafficPlatform.Model;

namespace TrafficPlatform.Signals;

/// <summary>A specification with its names resolved, as the guard reads it. Groups are positions in <see cref="Groups"/>.</summary>
internal sealed class GroupRules
{
    public GroupRules(SignalSpecification specification)
    {
        Groups = specification.Groups;
        var positions = Groups.Index().ToDictionary(group => group.Item.Id, group => group.Index);
        GroupOfHead = new int[Groups.Sum(group => group.Heads.Count)];
        foreach (var (index, group) in Groups.Index())
        {
            foreach (var head in group.Heads)
            {
                GroupOfHead[head] = index;
            }
        }

        Intergreens = [.. specification.Intergreens.SelectMany(
            row => row.To.Select(to => (positions[row.From], positions[to], row.Kind, row.Seconds)))];
        Traps =
        [
            .. from turn in Groups.Index()
               from other in turn.Item.GivesWayTo.Except(turn.Item.MayEndAgainst ?? []).Select(id => positions[id])
               where Groups[other].Kind != SignalGroupKind.Pedestrian
               select (turn.Index, other),
        ];
    }

    public IReadOnlyList<SignalGroup> Groups { get; }

    public int[] GroupOfHead { get; }

    public (int Ending, int Starting, IntergreenKind Kind, int Seconds)[] Intergreens { get; }

    /// <summary>A driver who waits to turn and sees yellow takes it that the traffic in the way sees yellow too, so it has to.</summary>
    public (int Turn, int Opposing)[] Traps { get; }

    public char Colour(int group, string state) => state[Groups[group].Heads[0]];
}
