namespace TrafficPlatform.Sumo.Tests;

public class AccountingTests
{
    private const string Crowd = """<flow id="f" from="south" to="north" begin="0" end="200" number="200"/>""";

    private static void AllRed(SumoPlant plant, Network network) => plant.Show(0, "rrrr");

    [Theory]
    [InlineData("")]
    [InlineData("""<step-length value="0.25"/><step-method.ballistic value="true"/><scale value="2"/><seed value="99"/><end value="200"/>""")]
    public void The_shipped_program_gives_the_delay_of_SUMO_alone(string options)
    {
        using var town = TestTown.Cross(options: options);

        Assert.Equal(TestTown.DelayAlone(town.Config, 5), new PlantRun(town.Import(), seed: 5).MeanDelay, 1e-9);
        Assert.NotEqual(TestTown.DelayAlone(town.Config, 5), new PlantRun(town.Import(), seed: 6).MeanDelay, 1e-9);
    }

    [Fact]
    public void Vehicles_that_never_depart_are_seen_waiting_and_count_with_their_wait()
    {
        using var town = TestTown.Cross(routes: Crowd, options: """<end value="250"/>""");
        var run = new PlantRun(town.Import(), SignalMode.Commanded, AllRed);
        var counts = run.Totals.Vehicles;

        // 300 m hold 40 cars of 7.5 m. Nobody gets through, so all but the drive to the queue is lost.
        Assert.Equal((200, 0), (counts.Demanded, counts.Arrived));
        Assert.InRange(counts.Running, 38, 40);
        Assert.Equal(counts.Waiting, run.Sightings[^1].Count(sighting => sighting.IsWaitingToEnter));
        Assert.Equal(150.5, run.Totals.TravelSeconds / 200, 1.0);
        Assert.InRange(run.MeanDelay, 145, 150.5);
    }

    [Fact]
    public void Vehicles_that_SUMO_discards_still_count()
    {
        using var town = TestTown.Cross(routes: Crowd, options: """<end value="250"/><max-depart-delay value="20"/>""");
        var run = new PlantRun(town.Import(), SignalMode.Commanded, AllRed);

        Assert.InRange(run.Trips.Length, 38, 180);
        Assert.Equal(200, run.Totals.Vehicles.Demanded);
    }

    [Fact]
    public void Trips_between_zones_count_while_they_wait()
    {
        const string Zones = """<taz id="a" edges="south"/><taz id="b" edges="north"/>""";
        using var town = TestTown.Cross(routes: Crowd.Replace("from=\"south\" to=\"north\"", "fromTaz=\"a\" toTaz=\"b\""), options: """<end value="250"/>""", more: Zones);
        var run = new PlantRun(town.Import() with { CavShare = 0.5 });

        Assert.Equal(200, run.Totals.Vehicles.Demanded);
        Assert.InRange(run.Totals.Vehicles.Waiting, 50, 150);
        run.AssertPassagesJoinUp();
    }

    [Fact]
    public void Routes_that_SUMO_is_told_to_ignore_do_not_stop_the_import()
    {
        const string Broken = """<trip id="backwards" depart="0" from="east" to="w0"/>""";
        using var town = TestTown.Cross(routes: Broken + TestTown.CrossDemand, options: """<ignore-route-errors value="true"/>""");

        Assert.Contains(SumoImporter.Import(town.Config).Notes, note => note.EndsWith("no road leads to their destination: 1.", StringComparison.Ordinal));
        Assert.Equal(TestTown.DelayAlone(town.Config, 1), new PlantRun(town.Import()).MeanDelay, 1e-9);
    }

    [Fact]
    public void A_run_can_start_from_a_saved_state()
    {
        using var town = TestTown.Cross();
        TestTown.Run("sumo", town.Folder, "-c", town.Config, "-X", "never", "--save-state.times", "100", "--save-state.files", "state.xml", "--end", "101");
        town.Write("town.sumocfg", File.ReadAllText(town.Config).Replace("</configuration>", """<load-state value="state.xml"/><begin value="100"/></configuration>"""));
        var run = new PlantRun(town.Import());

        Assert.True(run.Sightings[0].Length > 5);
        run.AssertPassagesJoinUp();
    }

    [Fact]
    public void A_teleported_vehicle_is_reported_and_keeps_its_wait()
    {
        using var town = TestTown.Cross(routes: """<trip id="t" depart="0" from="south" to="north"/>""");
        var run = new PlantRun(town.Import(), SignalMode.Commanded, AllRed);

        Assert.Equal(new VehicleCounts(1, 1, 0, 0, 1), run.Totals.Vehicles);
        Assert.InRange(run.MeanDelay, 300, 320);
        run.AssertPassagesJoinUp();
    }

    [Fact]
    public void A_gridlocked_run_with_no_end_stops()
    {
        using var town = TestTown.Cross(routes: Crowd);
        var run = new PlantRun(town.Import(), SignalMode.Commanded, AllRed, teleport: false);

        Assert.Equal((200, 0, 0), (run.Totals.Vehicles.Demanded, run.Totals.Vehicles.Arrived, run.Totals.Vehicles.Teleported));
        Assert.InRange(run.Sightings.Count, 900, 1200);
    }

    [Fact]
    public void Edits_that_the_SUMO_files_would_overrule_are_refused_by_name()
    {
        using var town = TestTown.Cross();
        var scenario = town.Import();
        var edited = scenario with { Links = [scenario.Links[0] with { Lanes = 3 }, .. scenario.Links.Skip(1)], Demand = [] };

        Assert.Equal(["links[0]", "demand"], Assert.Throws<InputException>(() => new PlantRun(edited)).Problems.Select(problem => problem.Place));
    }

    [Theory]
    [InlineData("town.json")]
    [InlineData("town.yaml")]
    public void A_saved_import_with_other_settings_runs_through_its_SUMO_files(string name)
    {
        using var town = TestTown.Cross(options: """<end value="310"/>""");
        Scenarios.ScenarioFile.Save(town.Import() with { DurationSeconds = 120, Control = new ControlSettings { Horizon = 5 } }, town.Path(name));

        Assert.Equal(120, new PlantRun(Scenarios.ScenarioFile.Load(town.Path(name))).Sightings.Count);
    }
}
