namespace TrafficPlatform.Import.Tests;

public sealed class SiteTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("2.1")]
    [InlineData("A Street & 2nd Avenue")]
    [InlineData("second ave. at A ST")]
    [InlineData("A / 2nd (PX 12)")]
    public void A_site_is_found_by_its_id_or_its_streets(string site)
    {
        var count = Assert.Single(Import(Streets.Grid(2, 2), $"site,EBL\n{site},10").Counts.Counts);

        Assert.Equal(("2.1", "1.1-2.1", "2.1-2.2"), (count.Junction, count.FromLink, count.ToLink));
    }

    [Theory]
    [InlineData(",A Road & 2nd Avenue", "no junction has its id or its streets")]
    [InlineData("9.9,", "no junction has its id or its streets")]
    [InlineData("1.2,A St & 2nd Ave", "its id is that of junction '1.2', but its streets meet at '2.1'")]
    public void A_doubtful_site_is_named_and_left_out(string site, string reason)
    {
        var import = Import(Streets.Grid(2, 2), $"intid,name,EBT\n1.1,,10\n{site},500");

        var warning = Assert.Single(import.Scenario.Warnings, warning => warning.Code == WarningCodes.CountsLeftOut);
        Assert.Equal("counts.csv, line 3", warning.Place);
        Assert.Contains(reason, warning.Message);
        Assert.Equal(10, import.Scenario.Demand.Sum(flow => flow.VehPerHour));
        Assert.Contains(reason, import.Counts.ToCsv());
    }

    [Fact]
    public void Streets_that_meet_twice_and_two_sites_on_one_junction_are_doubtful()
    {
        var grid = Streets.Grid(2, 1);
        var crescent = grid with { Links = [.. grid.Links.Select(link => link with { Name = link.Name.Replace("2nd", "1st") })] };

        Assert.Contains("several junctions", Refusal(crescent, "site,EBT\nA St & 1st Ave,10"));
        Assert.Contains("fits junction '1.1' too", Refusal(grid, "site,EBT\nA St & 1st Ave,10\n1.1,20"));
    }

    [Theory]
    [InlineData(30, "1.0-1.1")]
    [InlineData(-35, "1.0-1.1")]
    [InlineData(60, "2.1-1.1")]
    [InlineData(45, null)]
    public void A_turned_crossroads_is_read_unless_its_arms_lie_between_the_compass_points(double degrees, string? northbound)
    {
        const string table = "site,NBT,SBT,EBT,WBT\n1.1,1,2,3,4";
        var (sine, cosine) = Math.SinCos(double.DegreesToRadians(degrees));
        var grid = Streets.Grid(1, 1);
        Point Turned(Point point) => new((point.X * cosine) + (point.Y * sine), (point.Y * cosine) - (point.X * sine));
        var turned = grid with { Links = [.. grid.Links.Select(link => link with { Shape = [.. link.Shape.Select(Turned)] })] };

        if (northbound is null)
        {
            Assert.Contains("not clear which link", Refusal(turned, table));
            return;
        }

        Assert.Equal(northbound, Import(turned, table).Counts.Counts.Single(count => count.Movement == "NBT").FromLink);
    }

    [Fact]
    public void Zeros_on_an_arm_that_is_not_there_are_no_doubt_but_traffic_is()
    {
        var grid = Streets.Grid(1, 1);
        var tee = grid with { Links = [.. grid.Links.Where(link => !link.Id.Contains("1.2"))] };
        var import = Import(tee, "site,NBL,NBT,SBT,EBL,EBT\n1.1,10,7,0,0,50");

        var doubt = Assert.Single(import.Scenario.Warnings, warning => warning.Code == WarningCodes.CountsLeftOut);
        Assert.Contains("counts of NBT at site '1.1'", doubt.Message);
        Assert.Equal((2, 3), (import.Counts.Fitted, import.Counts.LeftOut));
    }

    [Fact]
    public void A_turn_across_a_joined_signal_passes_the_link_inside_it()
    {
        var grid = Streets.Grid(1, 1);
        var median = new Link { Id = "median", From = "1.1", To = "1.1", LengthMetres = 15 };
        Movement[] turns = [new() { From = "1.0-1.1", To = "median" }, new() { From = "median", To = "1.1-0.1" }];
        var joined = grid with { Links = [.. grid.Links, median], Junctions = [grid.Junctions[0] with { Movements = turns }] };

        var flow = Assert.Single(Import(joined, "site,NBL\n1.1,90").Scenario.Demand);

        Assert.Equal(("1.0-1.1", "1.1-0.1", 90), (flow.Origin, flow.Destination, flow.VehPerHour));
    }

    [Fact]
    public void Text_from_the_table_cannot_run_as_a_formula_in_the_report() =>
        Assert.Contains(",'=1+1,", Import(Streets.Grid(1, 1), "site,EBT\n1.1,10\n=1+1,10").Counts.ToCsv());

    private string Refusal(Scenario scenario, string table) => Assert.Throws<InputException>(() => Import(scenario, table)).Message;

    private ImportResult Import(Scenario scenario, string table)
    {
        File.WriteAllText(folder.File("counts.csv"), table);
        return Importer.WithCounts(new ImportResult(scenario, []), new ImportOptions { Counts = folder.File("counts.csv") });
    }
}
