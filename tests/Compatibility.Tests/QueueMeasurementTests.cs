namespace TrafficPlatform.Compatibility.Tests;

/// <summary>What docs/api.md tells the client of a live session about a queue's fields. Equal objectives mean equal queues.</summary>
public sealed class QueueMeasurementTests : IAsyncLifetime
{
    private readonly TemporaryFolder data = new();
    private Server server;

    public async ValueTask InitializeAsync() => server = await Server.StartAsync(Tool.Today, data.Path);

    public ValueTask DisposeAsync()
    {
        server?.Dispose();
        data.Dispose();
        return ValueTask.CompletedTask;
    }

    [Fact]
    public async Task A_queue_is_the_mean_of_vehicles_and_meanStopped_and_a_field_left_out_is_zero()
    {
        var ofForty = await ObjectiveAsync(new(Vehicles: 40, MeanStopped: 40));

        Assert.NotEqual(ofForty, await ObjectiveAsync(new(Vehicles: 80, MeanStopped: 80)));
        Assert.Equal(ofForty, await ObjectiveAsync(new(Vehicles: 50, MeanStopped: 30)));
        Assert.Equal(ofForty, await ObjectiveAsync(new(MeanStopped: 80)));
        Assert.Equal(ofForty, await ObjectiveAsync(new(Vehicles: 80)));
        Assert.Equal(ofForty, await ObjectiveAsync(new(Vehicles: 40, MeanStopped: 40, MeanVehicles: 80)));
    }

    [Fact]
    public async Task The_literal_model_and_the_activation_rule_read_vehicles_alone()
    {
        var ofForty = await ObjectiveAsync(new(Vehicles: 40), literal: true);

        Assert.Equal(ofForty, await ObjectiveAsync(new(Vehicles: 40, MeanStopped: 80), literal: true));
        Assert.NotEqual(ofForty, await ObjectiveAsync(new(Vehicles: 80), literal: true));

        // The paper's grid turns split control on above 20 vehicles.
        Assert.True((bool)(await PlanAsync(new(Vehicles: 21)))["active"]);
        Assert.False((bool)(await PlanAsync(new(MeanStopped: 80)))["active"]);
    }

    private async Task<double> ObjectiveAsync(Counts queue, bool literal = false) =>
        (double)(await PlanAsync(queue, literal))["objective"];

    /// <summary>The first plan of a new session, with a queue on one link.</summary>
    private async Task<JsonNode> PlanAsync(Counts queue, bool literal = false)
    {
        var settings = new Dictionary<string, bool> { ["control.literal"] = literal };
        var session = await server.CreateAsync(Server.Sessions, new { Scenario = "paper-grid", settings, DeadlineSeconds = 600 });
        var measured = new { Link = "1", queue.Vehicles, queue.MeanStopped, queue.MeanVehicles };
        return await server.PostAsync($"{session}/measurements", new { TimeSeconds = 0, Queues = new[] { measured } });
    }

    /// <summary>A field that is null is left out of the measurement.</summary>
    private sealed record Counts(double? Vehicles = null, double? MeanStopped = null, double? MeanVehicles = null);
}
