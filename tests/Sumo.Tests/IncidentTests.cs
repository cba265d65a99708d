namespace TrafficPlatform.Sumo.Tests;

public class IncidentTests
{
    private static PlantRun Run(string routes, Incident incident, double? cavShare = null)
    {
        using var town = new TestTown(TestTown.ForkNet, routes);
        return new PlantRun(town.Import() with { Incidents = [incident], CavShare = cavShare });
    }

    private static string Flow(int vehicles, string to = "out") => $"""<flow id="f" from="in" to="{to}" begin="0" end="600" number="{vehicles}" departLane="best" departSpeed="max"/>""";

    [Fact]
    public void Drivers_go_round_a_closed_link_until_it_reopens()
    {
        var run = Run(Flow(60), new Incident { Kind = IncidentKind.Closure, Link = "up", FromMin = 2, ToMin = 6 });

        Assert.DoesNotContain(run.Entering("up"), passage => passage.TimeSeconds is > 123 and < 360);
        Assert.Contains(run.Entering("up"), passage => passage.TimeSeconds > 400);
        Assert.InRange(run.Entering("low").Length, 22, 28);
        Assert.Equal(new VehicleCounts(60, 60, 0, 0, 0), run.Totals.Vehicles);
        run.AssertPassagesJoinUp();
    }

    [Theory]
    [InlineData("out")]
    [InlineData("in")]
    public void With_no_way_round_they_wait_and_the_wait_counts(string link)
    {
        var run = Run(Flow(30), new Incident { Kind = IncidentKind.Closure, Link = link, FromMin = 0, ToMin = 10 });

        Assert.DoesNotContain(run.Entering("out"), passage => passage.TimeSeconds < 600);
        Assert.Equal(new VehicleCounts(30, 30, 0, 0, 0), run.Totals.Vehicles);
        Assert.InRange(run.MeanDelay, 260, 370);
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(0.25)]
    public void Lost_capacity_lowers_the_discharge_in_proportion(double factor)
    {
        int Discharge(double left)
        {
            using var town = TestTown.Cross(
                TestTown.CrossProgram.Replace("\"30\"", "\"130\""), """<flow id="f" from="south" to="north" begin="0" end="900" period="1.5" departSpeed="max"/>""", """<end value="900"/>""");
            var run = new PlantRun(town.Import() with { Incidents = [new Incident { Kind = IncidentKind.Capacity, Link = "south", FromMin = 1, ToMin = 15, Factor = left }] });
            Assert.Equal(0, run.Totals.Vehicles.Collisions);
            return run.Leaving("south").Count(passage => passage.TimeSeconds > 120);
        }

        Assert.Equal(factor, (double)Discharge(factor) / Discharge(1), 0.08);
    }

    [Fact]
    public void Lost_capacity_does_not_depend_on_what_the_controller_believes()
    {
        using var town = TestTown.Cross(options: """<end value="300"/>""");
        var scenario =
            town.Import() with { Incidents = [new Incident { Kind = IncidentKind.Capacity, Link = "south", ToMin = 5, Factor = 0.15 }] };
        PlantTotals Totals(double headway) =>
            new PlantRun(scenario with { Control = new() { HdvHeadwaySeconds = headway, CavHeadwaySeconds = headway } }).Totals;

        Assert.Equal(Totals(1), Totals(6));
        Assert.InRange(Totals(1).DelaySeconds, 1.2 * new PlantRun(town.Import()).Totals.DelaySeconds, double.MaxValue);
    }

    [Fact]
    public void A_surge_multiplies_the_vehicles_that_are_due_while_it_lasts()
    {
        var run = Run(Flow(60), new Incident { Kind = IncidentKind.Surge, Link = "in", FromMin = 0, ToMin = 5, Factor = 3 }, cavShare: 0.5);

        Assert.Equal(new VehicleCounts(120, 120, 0, 0, 0), run.Totals.Vehicles);
        run.AssertPassagesJoinUp();
    }
}
