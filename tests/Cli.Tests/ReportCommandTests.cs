using System.Net;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace TrafficPlatform.Cli.Tests;

public sealed class ReportCommandTests : IDisposable
{
    /// <summary>Its ids and names are what a spreadsheet would run as a formula, or a browser as a script.</summary>
    private const string Awkward = """
        name: "<script>town</script>"
        durationSeconds: 300
        junctions: [{id: "-1#j", signal: {cycleSeconds: 60, phases: [{name: "<b>main", serves: ["-2#0"]}, {serves: [side]}]}}]
        links:
          - {id: "-2#0", name: "=High <i>Street", to: "-1#j", lengthMetres: 200}
          - {id: side, to: "-1#j", lengthMetres: 200}
          - {id: out, from: "-1#j", lengthMetres: 200}
        demand: [{class: hdv, origin: "-2#0", toMin: 5, vehPerHour: 400}, {class: hdv, origin: side, toMin: 5, vehPerHour: 200}]
        """;

    private readonly TemporaryFolder folder = new();

    public ReportCommandTests() => File.WriteAllText(folder.File("town.yaml"), Awkward);

    private string Page => File.ReadAllText(folder.File("out/report.html"));

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Ids_are_whole_in_JSON_and_text_in_tables_and_in_the_report()
    {
        await RunAsync("run", "--controller", "fixed");
        await ReportAsync();

        var junction = Read<RunMeasures>("out/measures.json").Junctions.Single();
        var approaches = File.ReadAllLines(folder.File("out/approaches.csv"));
        var row = approaches[0].Split(',').Zip(approaches[1].Split(',')).ToDictionary();
        Assert.Equal(("-1#j", "-2#0"), (junction.Junction, junction.Approaches[0].Link));
        Assert.Equal(("'-1#j", "'-2#0", "'=High <i>Street"), (row["junction"], row["link"], row["name"]));
        Assert.Equal($"{junction.Approaches[0].Traffic.DelaySeconds}", row["delay_seconds"]);
        Assert.Equal(Read<RunResult>("out/result.json").Vehicles.Arrived, junction.Traffic.Vehicles);
        Assert.StartsWith("0,0,'-1#j,0,25,1", File.ReadAllLines(folder.File("out/greens.csv"))[1]);
        Assert.Contains("Phase 1: &lt;b&gt;main", Page);
        Assert.DoesNotMatch(@"<script|<b>|<i>Street|NaN|∞|\ssrc=|href=""[^#]", Page);
    }

    [Fact]
    public async Task A_comparisons_report_has_its_verdict_and_its_changes_and_a_command_that_repeats_it()
    {
        var compare = await RunAsync("compare", "--controllers", "fixed,actuated", "--seeds", "1-2", "--until", "280", "--min-green", "9");
        await ReportAsync();

        double Delay(string controller) => Enumerable.Range(1, 2)
            .Average(seed => Read<RunMeasures>($"out/{controller}/seed-{seed}/measures.json").Junctions[0].Traffic.DelaySeconds);
        Assert.Contains(compare.Out.TrimEnd().Split('\n')[^1], Page);
        Assert.Contains(
            $"<td>{Delay("fixed"):N1}</td><td>{Delay("actuated"):N1}</td><td>{Delay("actuated") - Delay("fixed"):N1}</td>", Page);
        Assert.Contains("control.minGreenSeconds", Page);
        var command = WebUtility.HtmlDecode(Regex.Match(Page, "traffic (compare [^\n<]* actuated [^\n<]*)").Groups[1].Value).Split(' ');
        var again = await Outcome.OfAsync([command[0], folder.File($"out/{command[1]}"), .. command[2..], "--json"]);
        Assert.Equal(
            Read<RunResult>("out/actuated/seed-2/result.json"),
            again.Json.GetProperty("runs")[1].Deserialize<RunResult>(TrafficJson.Compact));
        Assert.Equal(0, (await Outcome.OfAsync("report", folder.File("out/fixed/seed-1"))).ExitCode);
        Assert.Contains("traffic run ../../scenario-as-run.json", File.ReadAllText(folder.File("out/fixed/seed-1/report.html")));
    }

    [Fact]
    public async Task A_folder_of_the_first_release_gets_a_report_and_the_users_files_in_it_get_backups()
    {
        var released =
            Path.Combine(TestEnvironment.RepositoryRoot, "tests/Compatibility.Tests/releases/0.1.0/commands/compare/out/fixed/seed-1");
        Directory.CreateDirectory(folder.File("out"));
        Array.ForEach(Directory.GetFiles(released), file => File.Copy(file, folder.File($"out/{Path.GetFileName(file)}")));
        File.WriteAllText(folder.File("out/report.html"), "my report");
        File.WriteAllText(folder.File("out/junctions.csv"), "my junctions");

        await ReportAsync();
        await ReportAsync();
        Assert.Contains("stored without measures", Page);
        await RunAsync("run", "--until", "10");

        Assert.Equal(["my junctions", "my report"], Directory.GetFiles(folder.File("out"), "*.bak").Select(File.ReadAllText).Order());
    }

    [Theory]
    [InlineData("result.json", null, "It has no result.json")]
    [InlineData("result.json", "{\"scenario\": ", "result.json")]
    [InlineData("result.json", "{}", "result.json")]
    [InlineData("measures.json", "{\"version\": 2}", "version 2")]
    [InlineData("measures.json", "{\"periodSeconds\": 1}", "measures.json")]
    [InlineData("comparison.json", "{\"runs\": []}", "It lists no runs")]
    public async Task A_folder_that_cannot_be_read_is_refused_with_the_file_and_the_cause(string file, string? content, string expected)
    {
        await RunAsync("run", "--until", "10");
        File.Delete(folder.File($"out/{file}"));
        if (content is not null)
        {
            File.WriteAllText(folder.File($"out/{file}"), content);
        }

        var report = await Outcome.OfAsync("report", folder.File("out"));

        Assert.Equal(2, report.ExitCode);
        Assert.Contains(expected, report.Error);
    }

    private T Read<T>(string file) => JsonSerializer.Deserialize<T>(File.ReadAllText(folder.File(file)), TrafficJson.Compact);

    private Task<Outcome> RunAsync(string command, params string[] options) =>
        SucceedAsync([command, folder.File("town.yaml"), "--out", folder.File("out"), .. options]);

    private Task<Outcome> ReportAsync() => SucceedAsync(["report", folder.File("out")]);

    private static async Task<Outcome> SucceedAsync(string[] arguments)
    {
        var outcome = await Outcome.OfAsync(arguments);
        Assert.True(outcome.ExitCode == 0, outcome.Error);
        return outcome;
    }
}
