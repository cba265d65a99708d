namespace TrafficPlatform.Platform.Tests;

public sealed class ShadowScoreTests(SharedServer shared)
{
    private readonly HttpClient client = shared.Server.Client;

    [Fact]
    public void The_score_is_the_manuals_delay()
    {
        var network = new Network(Api.Short);
        var movement = network.Movements[0];
        var (from, to) = (network.Links[movement.From].Id, network.Links[movement.To].Id);
        var state = new TrafficState { HdvHeadwaySeconds = 2, Flows = [new(from, to, 600)], Queues = [new(from, null, 15)] };
        var greens = new Dictionary<string, IReadOnlyList<double>> { ["r1c1"] = [55, 55] };

        var delay = ShadowBasis.Of(network, state, greens, isCyclic: true).DelaySeconds(network, greens);

        // 660 veh/h against 825: X is 0.8, d1 = 60 (65/120)² / (1 - 0.8 × 55/120) and d2 = 225 (-0.2 + √(0.04 + 3.2/206.25)).
        Assert.Equal(27.80 + 8.01, delay.Value, tolerance: 0.02);
    }

    [Theory]
    [InlineData("fixed", true)]
    [InlineData("max-pressure", false)]
    public async Task Shadows_are_scored_and_exported_beside_the_greens_that_ran(string controller, bool isCyclic)
    {
        var request = new { Scenario = Api.Short, controller, Shadows = new[] { "gives-up" } };
        var run = await client.CompletedAsync(await client.SubmitAsync(request));
        var path = $"{Api.Runs}/{run.Id}/shadows";

        var results = (await Api.UntilAsync(() => client.ReadAsync<Page<ShadowResult>>(path), page => page.Total == run.Cycles)).Items;
        var table = (await client.GetStringAsync($"{path}.csv")).Split('\n').Select(row => row.TrimEnd().Split(',')).ToList();

        var ran = (await client.CyclesAsync(run.Id))[1].Record.Signals[0].GreenSeconds;
        Assert.Equal(ran.Select(seconds => (double)seconds), results[1].AppliedGreens["r1c1"]);
        Assert.True(results[1].DelaySeconds > 0 && results[1].DelaySeconds != results[1].AppliedDelaySeconds);
        Assert.Equal(isCyclic, results[1].AppliedDelaySeconds > 0);
        Assert.Null(results[2].DelaySeconds);
        Assert.Contains(table, row => row.Take(6).SequenceEqual(["1", "gives-up", "r1c1", "1", "40", $"{ran[1]}"]));
        Assert.Contains(table, row => row is ["2", "gives-up", .., "It gave up."]);
    }
}
