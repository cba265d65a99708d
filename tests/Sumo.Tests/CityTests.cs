using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Sumo.Tests;

public class CityTests
{
    public static string Config(string city) => Directory.GetFiles(TestEnvironment.Data("cities", city), "*.sumocfg").Single();

    [Theory]
    [InlineData("cologne1", 1, 2015)]
    [InlineData("cologne3", 3, 2856)]
    [InlineData("cologne8", 8, 2046)]
    [InlineData("ingolstadt7", 7, 3031)]
    [InlineData("bologna_acosta", 7, 8779)]
    public void A_real_city_imports_whole_and_its_layouts_match_SUMO(string city, int signals, int vehicles)
    {
        var scenario = SumoImporter.Import(Config(city)).Scenario;
        Assert.Empty(ScenarioValidator.Problems(scenario));
        Assert.Equal(vehicles, scenario.Demand.Sum(flow => flow.VehiclesBetween(0, double.MaxValue)), 0.5);

        TestEnvironment.Program("sumo");
        using var plant = new SumoPlant(new Network(scenario), new PlantOptions(1, SignalMode.Shipped));
        Assert.Equal(signals, plant.Signals.Count);
        for (var time = 0; time < 250; time++)
        {
            plant.Advance();
            Assert.Equal(plant.Signals.Select(layout => PlantRun.StateAt(layout, time)), plant.Signals.Select((_, signal) => plant.Shown(signal)));
        }
    }

    [Theory]
    [InlineData("cologne3")]
    [InlineData("ingolstadt7")]
    public void Commanding_the_shipped_program_gives_the_delay_of_SUMO_alone(string city)
    {
        var run = new PlantRun(SumoImporter.Import(Config(city)).Scenario, SignalMode.Commanded, seed: 2);

        Assert.Equal(TestTown.DelayAlone(Config(city), 2), run.MeanDelay, 1e-9);
        run.AssertPassagesJoinUp();
    }
}
