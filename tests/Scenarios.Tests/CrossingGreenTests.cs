using System.Text;

namespace TrafficPlatform.Scenarios.Tests;

public class CrossingGreenTests
{
    [Fact]
    public void Through_movements_that_cross_cannot_have_right_of_way_together()
    {
        var error = Assert.Throws<InputException>(() => Crossroads("{serves: [w, e, s>n-out]}, {serves: [n, s]}"));

        Assert.Contains("junctions[0].signal.phases[0]", error.Message);
        Assert.Contains("At 'c', the through movements 'w>e-out' and 's>n-out' cross", error.Message);
    }

    [Theory]
    [InlineData(false, "w>n-out, e>s-out", "n>e-out, s>w-out", false)]
    [InlineData(false, "w>s-out, e>n-out", "n>w-out, s>e-out", true)]
    [InlineData(true, "w>s-out, e>n-out", "n>w-out, s>e-out", false)]
    [InlineData(true, "w>n-out, e>s-out", "n>e-out, s>w-out", true)]
    public void A_turn_across_oncoming_traffic_that_does_not_give_way_is_named(bool leftHand, string first, string second, bool isNamed)
    {
        var scenario = Crossroads($"{{serves: [w, e], permits: [{first}]}}, {{serves: [n, s], permits: [{second}]}}");

        var doubts = ScenarioDoubts.Of(scenario with { LeftHand = leftHand });

        Assert.Equal(isNamed, doubts.Any(warning => warning is { Code: WarningCodes.GreensCross, Place: "signal c" }));
    }

    private static Scenario Crossroads(string phases)
    {
        (string Id, string End)[] arms = [("w", "{x: -99, y: 0}"), ("e", "{x: 99, y: 0}"), ("n", "{x: 0, y: 99}"), ("s", "{x: 0, y: -99}")];
        var links = arms.Select(arm => $$"""
            - {id: {{arm.Id}}, to: c, lengthMetres: 99, shape: [{{arm.End}}, {x: 0, y: 0}]}
            - {id: {{arm.Id}}-out, from: c, lengthMetres: 99, shape: [{x: 0, y: 0}, {{arm.End}}]}
            """);
        var text = $"name: cross\njunctions:\n- {{id: c, signal: {{cycleSeconds: 60, phases: [{phases}]}}}}\n"
            + $"links:\n{string.Join('\n', links)}";
        return ScenarioFile.Parse(Encoding.UTF8.GetBytes(text), "cross.yaml");
    }
}
