using System.Text;

namespace TrafficPlatform.Import.Tests;

public sealed class MainCountTests : IDisposable
{
    private const string Header = "INTID,NBT,SBT,SBL,EBT,WBT\n";
    private const string OtherSignals = "1,50,50,5,300,300\n3,50,50,5,300,300\n4,50,50,5,300,300\n";

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_perfect_match_says_that_nothing_was_left_out() =>
        Assert.EndsWith("Counts left out: 0.", Import("2,*,*,40,300,300").Counts.Summary);

    [Theory]
    [InlineData(71, false)]
    [InlineData(72, true)]
    public void A_tenth_of_a_signals_vehicles_are_main_counts(int onMissingArm, bool areMain)
    {
        var scenario = Import($"2,{onMissingArm},*,40,300,300").Scenario;

        Assert.Contains(scenario.Warnings, warning => warning.Code == WarningCodes.CountsLeftOut);
        Assert.Equal(areMain ? ["signal 2"] : [], MainCounts.LeftOutOf(scenario).Select(loss => loss.Place));
        Assert.Empty(MainCounts.LeftOutOf(Locked(scenario, "2")));
    }

    [Fact]
    public void A_site_that_is_not_found_matters_only_while_a_signal_has_no_counts()
    {
        const string Stray = "22,*,*,40,300,300";

        Assert.Contains("640 were left out: those of '22'", Assert.Single(MainCounts.LeftOutOf(Import(Stray).Scenario)).Message);
        Assert.Empty(MainCounts.LeftOutOf(Import($"{Stray}\n2,*,*,40,300,300").Scenario));
    }

    [Fact]
    public void A_scenario_of_the_last_release_is_judged_by_its_empty_approaches()
    {
        RunWarning[] released = [new(WarningCodes.CountsLeftOut, "The counts at site '22' were left out, because...", "c.csv, line 2")];
        var whole = Import("2,*,*,40,300,300").Scenario with { Warnings = released };
        var starved = Import("2,*,*,0,300,300").Scenario with { Warnings = released };

        Assert.Empty(MainCounts.LeftOutOf(whole));
        Assert.Equal("signal 2", Assert.Single(MainCounts.LeftOutOf(starved)).Place);
        Assert.Empty(MainCounts.LeftOutOf(Locked(starved, "2")));
    }

    private static Scenario Locked(Scenario scenario, string signal) =>
        scenario with { Control = scenario.Control with { LockedSignals = [signal] } };

    private ImportResult Import(string rows)
    {
        File.WriteAllBytes(folder.File("road.csv"), ExampleCorridor.Content(ExampleCorridor.SynchroName));
        File.WriteAllBytes(folder.File("counts.csv"), Encoding.UTF8.GetBytes($"{Header}{OtherSignals}{rows}\n"));
        return Importer.Import(folder.File("road.csv"), new ImportOptions { Counts = folder.File("counts.csv") });
    }
}
