using TrafficPlatform.Scenarios;
using TrafficPlatform.Web.Dashboard;

namespace TrafficPlatform.Dashboard.Tests;

public class MapTests
{
    private static readonly Scenario Town = BundledScenarios.Get("market-town");

    [Theory]
    [InlineData(0, "GGr")]
    [InlineData(36, "Gyr")]
    [InlineData(39, "Grr")]
    [InlineData(53, "yrr")]
    [InlineData(58, "rrG")]
    public void Approaches_show_the_fixed_programs_colours(int second, string expected)
    {
        var network = new Network(Town);
        var market = new SignalRecord("market", [36, 12, 27], [new(0, 0), new(36, -1), new(41, 1), new(53, -1), new(58, 2), new(85, -1)]);
        var cycle = new CycleRecord { Cycle = 0, StartSeconds = 0, EndSeconds = 90, Vehicles = null, Kpis = null, Signals = [market] };

        var states = MapFrame.SignalsAt(network, cycle, second);

        Assert.Equal(expected, string.Concat(new[] { "west-in", "high-st-west", "north-in" }.Select(link => states[network.IndexOf(link)])));
        Assert.Equal(' ', states[network.IndexOf("south-in")]);
    }

    [Fact]
    public void A_scenario_without_coordinates_is_laid_out_with_everything_apart()
    {
        var map = MapGeometry.Of(Town with
        {
            Junctions = [.. Town.Junctions.Select(junction => junction with { X = 0, Y = 0 })],
            Links = [.. Town.Links.Select(link => link with { Shape = null })],
        });
        float[][] places = [.. map.Links.SelectMany(link => link.Points).DistinctBy(point => (point[0], point[1]))];

        // Three junctions, and the far ends of five entries and five exits.
        Assert.Equal(13, places.Length);
        Assert.All(places, a => Assert.All(places.Where(b => b != a), b => Assert.True(double.Hypot(a[0] - b[0], a[1] - b[1]) > 20)));
    }
}
