namespace TrafficPlatform.Scenarios.Tests;

public class GridGeneratorTests
{
    [Theory]
    [InlineData(1, 1, 2)]
    [InlineData(4, 4, 8)]
    [InlineData(3, 5, 8)]
    [InlineData(32, 32, 32)]
    public void A_grid_has_a_signal_at_each_crossing_and_routed_destinations(int columns, int rows, int destinations)
    {
        var network = new Network(ScenarioValidator.Ensure(GridGenerator.Generate(columns, rows)));

        Assert.Equal(columns * rows, network.Signals.Count);
        Assert.Equal((2 * columns * rows) + columns + rows, network.Links.Count);
        Assert.Equal(destinations, network.Destinations.Count);
        Assert.All(network.Signals, signal => Assert.Equal([55, 55], signal.FixedGreenSeconds));
    }

    [Fact]
    public void A_file_of_twenty_thousand_links_loads() =>
        Assert.Equal(20_200, Samples.Parse(ScenarioFile.ToJson(GridGenerator.Generate(100, 100)), "a.json").Links.Count);

    [Fact]
    public void The_seed_decides_the_demand()
    {
        Assert.Equal(GridGenerator.Generate(4, 4).Demand, GridGenerator.Generate(4, 4).Demand);
        Assert.NotEqual(GridGenerator.Generate(4, 4).Demand, GridGenerator.Generate(4, 4, seed: 2).Demand);
    }
}
