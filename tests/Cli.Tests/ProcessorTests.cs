using System.Diagnostics;
using System.Text.Json.Nodes;
using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Cli.Tests;

/// <summary>The platform replays runs on other machines, so a plan must not depend on the processor.</summary>
public sealed class ProcessorTests : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("traffic-test-");

    /// <summary>The smaller grid is factored, and the larger is solved by the first-order method on several threads.</summary>
    [Theory]
    [InlineData(3)]
    [InlineData(15)]
    public async Task A_plan_is_the_same_on_one_core_with_narrow_vectors_as_on_four_with_wide_ones(int side)
    {
        var (grid, state) = (Path.Combine(folder.FullName, "grid.json"), Path.Combine(folder.FullName, "state.json"));
        ScenarioFile.Save(GridGenerator.Generate(side, side), grid);
        await File.WriteAllTextAsync(state, """{"timeSeconds": 1500, "queues": [{"link": "h1-1", "vehicles": 40}]}""");

        var narrow = await PlanAsync(grid, state, cores: 1, wideVectors: false);
        var wide = await PlanAsync(grid, state, cores: 4, wideVectors: true);

        Assert.Equal(narrow, wide);
    }

    public void Dispose() => folder.Delete(recursive: true);

    private static async Task<string> PlanAsync(string grid, string state, int cores, bool wideVectors)
    {
        string[] arguments =
            [typeof(TrafficCommand).Assembly.Location, "plan", grid, "--state", state, "--controller", "headway", "--json"];
        using var tool = Process.Start(new ProcessStartInfo(Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", arguments)
        {
            RedirectStandardOutput = true,
            Environment = { ["DOTNET_PROCESSOR_COUNT"] = $"{cores}", ["DOTNET_EnableAVX"] = wideVectors ? "1" : "0" },
        });
        var plan = JsonNode.Parse(await tool.StandardOutput.ReadToEndAsync()).AsObject();
        Assert.True(plan.Remove("solveMilliseconds"));
        return plan.ToJsonString();
    }
}
