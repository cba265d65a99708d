using ClosedXML.Excel;

namespace TrafficPlatform.Cli.Tests;

public sealed class CapacityCommandTests : IDisposable
{
    private static readonly string Road = Path.Combine(TestEnvironment.RepositoryRoot, "examples", "corridor", "mill-road.csv");

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task It_writes_its_tables_with_the_changes_and_keeps_names_as_text()
    {
        File.WriteAllText(folder.File("road.csv"), File.ReadAllText(Road).Replace("Station Street", "=1+1<b>"));
        File.WriteAllText(folder.File("junctions.csv"), "mine");

        await Outcome.OfAsync("capacity", folder.File("road.csv"), "--out", folder.Path);
        var outcome = await Outcome.OfAsync("capacity", folder.File("road.csv"), "--out", folder.Path, "--volume", "1:EBL=222", "--json");

        var groups = File.ReadAllLines(folder.File("lane-groups.csv")).Select(line => line.Split(',')).ToList();
        var left = groups[0].Zip(groups.Single(row => row is ["1", _, _, "EBL", ..])).ToDictionary();
        Assert.Equal(("222", "ft"), (left["flow"], left["length_unit"]));
        Assert.Equal(4, outcome.Json.GetProperty("junctions").GetArrayLength());
        Assert.Contains("\n1,'=1+1<b> / Mill Road,pretimed,120,", File.ReadAllText(folder.File("junctions.csv")));
        Assert.Contains("EBL at 1 has 222 veh/h in place of", File.ReadAllText(folder.File("report.html")));
        Assert.DoesNotContain("<b>", File.ReadAllText(folder.File("report.html")));
        using var book = new XLWorkbook(folder.File("capacity.xlsx"));
        Assert.False(book.Worksheet("Junctions").Cell("B2").HasFormula);
        Assert.Equal("mine", File.ReadAllText(Assert.Single(Directory.GetFiles(folder.Path, "*.bak"))));
    }

    [Theory]
    [InlineData("--volume", "1:EBL=1,200", "Volume of EBL at 1: Give a number from 0 to 50000.")]
    [InlineData("--volume", "1:XBL=5", "There is no such turn, but")]
    [InlineData("--split", "1=30", "JUNCTION:PHASE=SECONDS")]
    [InlineData("--split", "9:2=30", "Split of phase 2 at 9: There is no such signal.")]
    [InlineData("--from", "60", "Give a minute from 0 to before 60")]
    public async Task A_change_that_does_not_fit_is_refused_with_its_place(string option, string value, string message)
    {
        var outcome = await Outcome.OfAsync("capacity", Road, option, value);

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains(message, outcome.Error);
    }
}
