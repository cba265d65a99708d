namespace TrafficPlatform.Signals.Tests;

/// <summary>What may follow phases 2 and 6 of the usual eight at an overloaded junction.</summary>
public class RingMoveTests
{
    [Fact]
    public void A_left_turn_with_a_queue_is_not_passed_over() => Assert.Equal(["3+7", "3+8"], Following(("s", 2), ("n", 1)));

    [Fact]
    public void A_side_street_with_a_queue_is_not_passed_over() => Assert.Equal(["3+7", "3+8", "4+7", "4+8"], Following(("n", 1)));

    [Fact]
    public void A_side_street_without_any_is() => Assert.Contains("1+5", Following(("w", 2)));

    private static string[] Following(params (string Link, int Lane)[] queues)
    {
        var network = new Network(DualRing.Plain());
        var kind = JunctionControllers.Named(JunctionControllers.Lookahead);
        var cabinet = new JunctionLayer(network, [SignalLayout.Of(network, network.Signals[0])], kind).Cabinets[0];
        var (program, rings) = (cabinet.Setup.Program, cabinet.Setup.Program.Rings);
        foreach (var lane in cabinet.View.Lanes.Where(lane => queues.Contains((network.Links[lane.Link].Id, lane.Lane))))
        {
            lane.QueuedVehicles = 5;
        }

        var moves = new RingMoves(program, rings, cabinet.View);
        moves.Begin(new GuardView(cabinet.Guard), new int[moves.Rings]);
        var main = Enumerable.Range(0, program.Stages).Single(stage => rings.NumbersOf(stage) is [2, 6]);
        return [.. moves.From(main, inOrder: true).ToArray().Select(stage => string.Join('+', rings.NumbersOf(stage))).Order()];
    }
}
