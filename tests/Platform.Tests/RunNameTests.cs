namespace TrafficPlatform.Platform.Tests;

public sealed class RunNameTests
{
    private static readonly RunInfo Plain = new()
    {
        Id = "plain",
        Status = RunStatus.Queued,
        Scenario = "town",
        Controller = "headway",
        Solver = "headway",
        Plant = "builtin",
        ScenarioHash = "aaaaaaaa",
        CreatedAt = default,
    };

    private static readonly Dictionary<string, RunInfo> Others = new()
    {
        ["headway, 30.5 % CAVs"] = Plain with { CavShare = 0.305 },
        ["headway, until 900 s"] = Plain with { UntilSeconds = 900 },
        ["headway, sumo"] = Plain with { Plant = "sumo" },
        ["headway, then constant-sf"] = Plain with { Solver = "constant-sf" },
        ["headway, scenario version bbbbbb"] = Plain with { ScenarioHash = "bbbbbbbb" },
    };

    public static TheoryData<string> Names => [.. Others.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Runs_that_differ_are_told_apart_in_lists_and_in_comparisons(string name)
    {
        RunInfo[] runs = [Plain, Others[name] with { Id = "other", Seed = 2 }];

        string[] listed = [RunNames.Controller(runs[1]), RunNames.DetailsAmong(runs)["other"]];

        Assert.Equal(name, string.Join(", ", listed.OfType<string>()));
        Assert.Equal(name, RunNames.InComparison(runs)["other"]);
    }
}
