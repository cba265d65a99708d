using static TrafficPlatform.Import.Tests.CountFolder;

namespace TrafficPlatform.Import.Tests;

public sealed class CountLayoutTests : IDisposable
{
    private const int Seeds = 8;

    private readonly CountFolder folder = new();

    public static TheoryData<string> Layouts => [.. CountLayouts.All.Keys];

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Layouts))]
    public void The_same_vehicles_give_the_same_demand(string layout) => Assert.All(Enumerable.Range(0, Seeds), seed =>
    {
        var survey = RandomSurvey.Of(seed);
        var (plain, import) = (Import(CountLayouts.Plain, survey), Import(layout, survey));

        double vehicles = survey.Sum(each => each.Vehicles);
        Assert.Equal((vehicles, vehicles), (import.Counts.Reconciliation.InFiles, import.Counts.Reconciliation.Placed));
        Assert.Equal(
            survey.Select(each => (each.Id, each.Movement, $"{each.Start:HH:mm}", each.VehPerHour)).Order(),
            import.Counts.Counts.Select(count => (count.Junction, count.Movement, count.Start, count.FittedVehPerHour.Value)).Order());
        Assert.Equal(Flows(plain), Flows(import));
    });

    [Fact]
    public void Placed_and_left_out_add_up_to_the_file_and_each_loss_has_its_reason()
    {
        var table = "INTID,time,EBT,NBU,WBTR\n1.1,07:00,100,1,20\n1.1,07:15,110,2,30\n1.1,08:00,400,0,0\n9.9,07:00,7,0,0\n";

        var counts = OnStreets(new() { Counts = folder.Write("c.csv", table), Period = "07:00-08:00" }).Counts;

        Assert.Equal("Of 670 counted vehicles, 210 were placed and 460 left out.", counts.Account[0]);
        Assert.Collection(
            counts.Reconciliation.LeftOut,
            part => Assert.Equal(new(400, "outside the period 07:00-08:00"), part),
            part => Assert.Equal(new(50, "in the unknown column 'WBTR'"), part),
            part => Assert.StartsWith("at site '9.9', because no junction", part.Reason),
            part => Assert.StartsWith("of NBU at site '1.1'", part.Reason));
        Assert.EndsWith("Vehicles that were not read: 50.", counts.Summary);
    }

    [Theory]
    [InlineData("INTID,time,EBT\n1.1,12:30,1\n1.1,12:45,2\n1.1,1:00,3\n1.1,1:15,4\n")]
    [InlineData("INTID,time,EBT\n1.1,12:30-12:45,1\n1.1,12:45-1:00,2\n1.1,1:00-1:15,3\n1.1,1:15-1:30,4\n")]
    public void One_o_clock_follows_noon(string table)
    {
        var import = folder.OnStreets(table);

        Assert.Equal((3600, 10), (import.Scenario.DurationSeconds, Trips(import)));
        Assert.Contains("afternoon", Assert.Single(import.Scenario.Warnings).Message);
    }

    [Fact]
    public void A_surveys_own_number_for_a_site_cannot_overrule_the_streets_in_its_title() => Assert.Contains(
        "its id is that of junction '2.1', but its streets meet at '1.1'",
        Assert.Throws<InputException>(() => folder.OnStreets("Site:,2.1\nCounts at A St & 1st Ave\ntime,EBT,WBT\n07:00,5,6\n")).Message);

    [Fact]
    public void Summaries_under_a_repeated_header_are_no_counts()
    {
        const string Header = ",NL,NT,NR\n";
        var table = $"Location:,A St & 1st Ave\n{Header}7:00 AM,1,2,3\n7:15 AM,4,5,6\n\n"
            + $"{Header}TOTAL VOLUMES :,5,7,9\nAPPROACH %'s :,24%,33%,43%\n";

        Assert.Equal(21, Trips(folder.OnStreets(table)));
    }

    [Fact]
    public void Peak_flow_rates_under_the_counts_are_not_vehicles_that_were_left_out()
    {
        var table = "Location:,A St & 1st Ave\nTime,NBL,NBT\n07:00,1,2\n07:15,4,5\nPeak 15-Min Flowrates,NBL,NBT\nAll Vehicles,16,20\n";

        Assert.Equal("Of 12 counted vehicles, 12 were placed and 0 left out.", folder.OnStreets(table).Counts.Account[0]);
    }

    private static IEnumerable<(string, string, double, double)> Flows(ImportResult import) =>
        import.Scenario.Demand.Select(flow => (flow.Origin, flow.Destination, flow.FromMin, flow.VehPerHour)).Order();

    private ImportResult Import(string layout, List<Tally> survey)
    {
        string[] paths = [.. CountLayouts.All[layout](survey).Select(file => folder.Write(file.Name, file.Content))];
        return OnStreets(new() { Counts = paths[0], MoreCounts = paths[1..] });
    }
}
