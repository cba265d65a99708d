using TrafficPlatform.Scenarios;
using TrafficPlatform.Simulation;

namespace TrafficPlatform.Sumo.Tests;

public class ExportTests
{
    // Without positions the road is drawn with bends, where SUMO lowers the speed limit.
    [Theory]
    [InlineData(150, 51)]
    [InlineData(0, 55)]
    public void A_kilometre_at_20_metres_a_second_takes_50_seconds_whatever_the_names_and_the_drawing(double x, double mostSeconds)
    {
        var run = new PlantRun(new Scenario
        {
            Name = "road",
            DurationSeconds = 600,
            Junctions = [new Junction { Id = "one & <two>" }, new Junction { Id = "é", X = x }],
            Links =
            [
                new Link { Id = "High Street", To = "one & <two>", LengthMetres = 300, SpeedKmh = 72 },
                new Link { Id = "a,b", From = "one & <two>", To = "é", LengthMetres = 400, SpeedKmh = 72 },
                new Link { Id = ":c", From = "é", LengthMetres = 300, SpeedKmh = 72 },
            ],
            Demand = [new DemandFlow { Class = VehicleClass.Cav, Origin = "High Street", ToMin = 10, VehPerHour = 60 }],
        });

        Assert.NotEmpty(run.Trips);
        Assert.Equal(1, run.Totals.DistanceKm / run.Trips.Length, 0.01);
        Assert.InRange((run.Totals.TravelSeconds - run.Totals.DelaySeconds) / run.Trips.Length, 49, mostSeconds);
    }

    [Fact]
    public void An_exported_scenario_takes_commands_and_incidents()
    {
        var grid = GridGenerator.Generate(2, 2);
        grid = grid with { DurationSeconds = 300, Demand = [.. grid.Demand.Where(flow => flow.FromMin == 0).Select(flow => flow with { ToMin = 5 })] };
        var inner = grid.Links.First(link => link.From is not null && link.To is not null).Id;
        var closed = new PlantRun(grid with { Incidents = [new Incident { Kind = IncidentKind.Closure, Link = inner, ToMin = 4 }] }, SignalMode.Commanded);

        Assert.Equal(new PlantRun(grid).Totals, new PlantRun(grid, SignalMode.Commanded).Totals);
        Assert.InRange(closed.Entering(inner).Min(passage => passage.TimeSeconds), 240, 400);
        Assert.Equal(closed.Totals.Vehicles.Demanded, closed.Totals.Vehicles.Arrived);
    }

    [Theory]
    [InlineData("paper-grid")]
    [InlineData("market-town")]
    public void SUMO_drives_the_vehicles_that_the_built_in_simulator_draws(string name)
    {
        var scenario = BundledScenarios.Get(name);
        scenario = scenario with { DurationSeconds = 300, Incidents = [], Demand = [.. scenario.Demand.Where(flow => flow.FromMin == 0).Select(flow => flow with { ToMin = 5 })] };
        var run = new PlantRun(scenario, seed: 4);
        var driven = run.Passages.Where(passage => passage.To >= 0).GroupBy(passage => passage.Vehicle).Select(trip => $"{trip.First().Class} {string.Join(' ', trip.Select(passage => passage.To))}");

        Assert.Equal(Arrivals.Draw(run.Network, 4).Select(arrival => $"{arrival.Class} {string.Join(' ', arrival.Route)}").Order(), driven.Order());
        Assert.Equal((0, 0), (run.Totals.Vehicles.Collisions, run.Totals.Vehicles.Teleported));
        Assert.Equal(run.Shown.Select((_, time) => run.Layouts.Select(layout => PlantRun.StateAt(layout, time)).ToArray()), run.Shown);
        run.AssertPassagesJoinUp();
    }
}
