namespace TrafficPlatform.Platform.Tests;

public sealed class CapacityTests(SharedServer shared)
{
    private const string Route = "/api/v1/scenarios/paper-grid/capacity";

    private readonly HttpClient client = shared.Server.Client;

    [Fact]
    public async Task CAVs_raise_every_saturation_flow_by_the_ratio_of_the_papers_headways()
    {
        var none = await client.ReadAsync<CapacityAnalysis>($"{Route}?cavShare=0");
        var all = await client.ReadAsync<CapacityAnalysis>($"{Route}?cavShare=1");

        Assert.All(none.Junctions.Zip(all.Junctions), pair => Assert.Equal(
            2.7 / 1.8, pair.Second.LaneGroups[0].SaturationVehPerHour.Value / pair.First.LaneGroups[0].SaturationVehPerHour.Value, 0.01));
        Assert.StartsWith("junction,name,control,", await client.GetStringAsync($"{Route}/junctions.csv"));
    }

    [Fact]
    public async Task What_is_not_there_is_refused()
    {
        Assert.Contains(
            "There is no such signal", await client.GetAsync($"{Route}?split=x:1=30").AssertProblemAsync(HttpStatusCode.BadRequest));
        Assert.Contains("lane-groups.csv", await client.GetAsync($"{Route}/other.csv").AssertProblemAsync(HttpStatusCode.BadRequest));
        await client.GetAsync($"{Route}?cavShare=30").AssertProblemAsync(HttpStatusCode.BadRequest);
        await client.GetAsync("/api/v1/scenarios/nowhere/capacity").AssertProblemAsync(HttpStatusCode.NotFound);
    }
}
