namespace TrafficPlatform.Cli.Tests;

public class ValidateAndGenerateTests
{
    [Fact]
    public async Task Validate_lists_every_problem_and_lets_no_escape_code_through()
    {
        using var folder = new TemporaryFolder();
        File.WriteAllText(folder.File("bad.yaml"), "name: a\njunctions: []\nlinks:\n- {id: a, to: \"\\e[2J\", lengthMetres: 5}\n- {id: b, lengthMetres: -1}");

        var outcome = await Outcome.OfAsync("validate", folder.File("bad.yaml"), "--json");

        Assert.Equal((2, false), (outcome.ExitCode, outcome.Json.GetProperty("valid").GetBoolean()));
        Assert.Equal(
            ["line 4, links[0].to", "line 5, links[1].lengthMetres"],
            outcome.Json.GetProperty("problems").EnumerateArray().Select(problem => problem.GetProperty("place").GetString()));
        Assert.Contains("There is no junction '?[2J'.", outcome.Error);
    }

    [Fact]
    public async Task A_generated_grid_and_its_exported_demand_are_valid_together()
    {
        using var folder = new TemporaryFolder();
        await Outcome.OfAsync("generate", "grid", "--size", "5x3", "--out", folder.File("new/grid.yaml"));
        await Outcome.OfAsync("generate", "copy", folder.File("new/grid.yaml"), "--out", folder.File("demand.csv"));

        var outcome = await Outcome.OfAsync("validate", folder.File("new/grid.yaml"), "--demand", folder.File("demand.csv"));

        Assert.StartsWith("grid-5x3 is valid: 15 junctions, 15 with signals, 38 links", outcome.Out);
    }

    [Fact]
    public async Task The_example_in_the_manual_runs()
    {
        using var folder = new TemporaryFolder();
        var blocks = File.ReadAllText(Path.Combine(TestEnvironment.RepositoryRoot, "docs", "scenarios.md")).Split("```");
        File.WriteAllText(folder.File("crossroads.yaml"), blocks.First(block => block.StartsWith("yaml", StringComparison.Ordinal))[4..]);
        File.WriteAllText(folder.File("demand.csv"), blocks.First(block => block.StartsWith("csv", StringComparison.Ordinal))[3..]);

        var outcome = await Outcome.OfAsync("run", folder.File("crossroads.yaml"), "--demand", folder.File("demand.csv"), "--json");

        // The table holds 425 vehicles on average; Poisson counts stay within four standard deviations of that.
        Assert.InRange(outcome.Json.GetProperty("vehicles").GetProperty("arrived").GetInt32(), 342, 508);
    }
}
