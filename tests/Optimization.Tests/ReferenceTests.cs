using System.Globalization;
using System.Text.Json;
using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Optimization.Tests;

public class ReferenceTests
{
    private static readonly Scenario Grid = BundledScenarios.Get("paper-grid");

    [Theory]
    [InlineData("constant-sf")]
    [InlineData("headway")]
    public void The_literal_model_has_the_independently_computed_optima(string solver)
    {
        var table = File.ReadAllLines(TestEnvironment.Data("reference", "states", "optima.csv")).Select(line => line.Split(',')).ToArray();
        Assert.NotEmpty(table[1..]);
        foreach (var row in table[1..])
        {
            var state = JsonSerializer.Deserialize<TrafficState>(File.ReadAllBytes(TestEnvironment.Data("reference", "states", row[0])), TrafficJson.Compact);
            var optimum = double.Parse(row[Array.IndexOf(table[0], solver)], CultureInfo.InvariantCulture);

            Assert.Equal(optimum, Cases.Plan(Literal(int.Parse(row[1], CultureInfo.InvariantCulture)), state, solver).Objective, 1e-4 * optimum);
        }
    }

    [Fact]
    public void The_open_loop_of_30_steps_is_a_little_below_the_papers_best() =>
        Assert.InRange(Cases.Plan(Literal(30), new TrafficState(), "constant-sf").Objective, 0.98 * 821.27, 821.27);

    private static Scenario Literal(int horizon) => Grid with { Control = Grid.Control with { Literal = true, Horizon = horizon, TimeLimitSeconds = 600 } };
}
