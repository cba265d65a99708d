namespace TrafficPlatform.Capacity;

internal enum TurnKind
{
    Through,

    /// <summary>Round the kerb, and so to the right where traffic keeps to the right.</summary>
    Near,

    /// <summary>Across oncoming traffic. A U-turn is one.</summary>
    Far,
}

/// <param name="Site">The node that it is at, or else its junction.</param>
/// <param name="Bound">Its approach, such as NB.</param>
/// <param name="Letter">Such as L, or L2 for a second left.</param>
internal sealed record TurnName(string Site, string Bound, string Letter, TurnKind Kind)
{
    public override string ToString() => Bound + Letter;
}

/// <summary>Names each movement as a count sheet would. No two at one site get the same name.</summary>
internal static class TurnNames
{
    private static readonly string[] Bounds = ["EB", "NB", "WB", "SB"];

    /// <returns>By movement.</returns>
    public static TurnName[] Of(Network network, RoadGeometry geometry)
    {
        var names = new TurnName[network.Movements.Count];
        var sites = network.Movements.GroupBy(movement => network.Links[movement.From].Node ?? network.Links[movement.From].To!);
        foreach (var site in sites)
        {
            HashSet<string> bounds = [];
            foreach (var approach in site.GroupBy(movement => movement.From))
            {
                var (bound, letters) = (Unused(BoundOf(network, geometry, approach.Key), bounds), new HashSet<string>());
                foreach (var movement in approach.OrderBy(movement => Math.Abs(geometry.TurnDegrees(movement) ?? 0)))
                {
                    var letter = Unused(LetterOf(geometry, movement), letters);
                    names[movement.Index] = new TurnName(site.Key, bound, letter, KindOf(letter, network.Scenario.LeftHand));
                }
            }
        }

        return names;
    }

    private static string Unused(string name, HashSet<string> taken) =>
        Enumerable.InfiniteSequence(2, 1).Select(number => $"{name}{number}").Prepend(name).First(taken.Add);

    private static string BoundOf(Network network, RoadGeometry geometry, int link) => network.Links[link].Heading
        ?? (geometry.Arriving(link) is { } degrees
            ? Bounds[SignalTiming.Wrap((int)Math.Round(degrees / 90), Bounds.Length)]
            : $"{network.Links[link].Id} ");

    private static string LetterOf(RoadGeometry geometry, NetworkMovement movement) => geometry.TurnDegrees(movement) switch
    {
        _ when movement.Turn is { } stated => stated,
        _ when geometry.IsUTurn(movement) => "U",
        > RoadGeometry.ThroughDegrees => "L",
        < -RoadGeometry.ThroughDegrees => "R",
        _ => "T",
    };

    private static TurnKind KindOf(string letter, bool isLeftHand) =>
        letter[0] == 'T' ? TurnKind.Through : letter[0] == (isLeftHand ? 'L' : 'R') ? TurnKind.Near : TurnKind.Far;
}
