using TrafficPlatform.Scenarios;
using TrafficPlatform.Web.Dashboard;

namespace TrafficPlatform.Dashboard.Tests;

public class FormProblemTests
{
    private static readonly Scenario Town = BundledScenarios.Get("market-town");

    [Theory]
    [InlineData("9 exceeds maxDeceleration (8).", "“Deceleration”: 9 exceeds “Max deceleration” (8).", "vehicles.deceleration")]
    [InlineData("Lower 'control.minGreenSeconds'.", "Junction market: Lower “Min green (s)”.", "junctions[0].signal")]
    [InlineData("There is no file city.yaml or link 'highStreet'.", "There is no file city.yaml or link 'highStreet'.")]
    public void A_problem_without_a_field_names_settings_and_places_as_the_pages_do(string message, string shown, string place = null)
    {
        var problems = new FormProblems(new Dictionary<string, string>(), Town, [new InputProblem(null, place, message)]);

        Assert.Equal(shown, Assert.Single(problems.Elsewhere).ToString());
    }

    [Fact]
    public void A_file_of_the_wrong_kind_is_named_without_advice_for_the_command_line()
    {
        var scenario = System.Text.Encoding.UTF8.GetBytes(ScenarioFile.ToJson(Town));

        var refused = Assert.Throws<InputException>(() => DemandTable.Apply(Town, scenario, "town.json")).Problems[0];

        Assert.Equal("town.json: This is a scenario.", FormProblems.WithoutCommands(refused).ToString());
    }
}
