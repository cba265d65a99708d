using System.Text;
using TrafficPlatform.Control;
using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Sumo.Tests;

/// <summary>The crossings and transit lines of a scenario file, as SUMO runs them.</summary>
public class CrossingAndTransitTests
{
    private const int Minutes = 10;

    private static Scenario Example
    {
        get
        {
            var whole = ScenarioFile.Load(Path.Combine(TestEnvironment.RepositoryRoot, "examples", "tram-street.yaml"));
            return whole with { DurationSeconds = 60 * Minutes, Demand = [.. whole.Demand.Select(flow => flow with { ToMin = Minutes })] };
        }
    }

    [Fact]
    public void Crossings_and_stops_keep_their_places_on_links_with_turn_bays()
    {
        TurnBay[] bays = [new() { Lane = 1, LengthMetres = 40 }];
        var links = Example.Links.Select(link => link.Lanes == 2 ? link with { Bays = bays } : link);

        var run = new JudgedRun(Example with { Links = [.. links] }, config: null, "fixed");

        Assert.Equal(run.Result.Vehicles.Demanded, run.Result.Vehicles.Arrived);
        Assert.Equal([TravelMode.Car, TravelMode.Bus, TravelMode.Tram, TravelMode.Pedestrian], run.Result.Modes.Select(mode => mode.Mode));
    }

    [Theory]
    [InlineData("fixed")]
    [InlineData("actuated")]
    [InlineData("lookahead")]
    public void Everybody_gets_through_and_no_green_starts_before_a_crossing_is_clear(string controller)
    {
        var run = new JudgedRun(Example, config: null, controller);

        // The last four heads are the crossings. That of the west arm is 14 m long, which takes 11.7 s at 1.2 m/s.
        var intervals = run.Intervals();
        var clearances = intervals.Index().Where(interval => interval.Item.State[^2] == 'G')
            .Select(walk => intervals.Skip(walk.Index + 1).TakeWhile(interval => interval.State[0] != 'G').ToList())
            .Where(after => after.TrueForAll(interval => interval.State[^2] != 'G'))
            .SkipLast(1).Select(after => after.Sum(interval => interval.Seconds)).ToList();
        Assert.InRange(clearances.Count, 3, int.MaxValue);
        Assert.All(clearances, seconds => Assert.InRange(seconds, 14 / 1.2, 20));
        Assert.Equal(run.Result.Vehicles.Demanded, run.Result.Vehicles.Arrived);
        Assert.Equal([TravelMode.Car, TravelMode.Bus, TravelMode.Tram, TravelMode.Pedestrian], run.Result.Modes.Select(mode => mode.Mode));
        Assert.Empty(run.SignalWarnings);
        Assert.DoesNotContain(run.Result.Warnings, warning => warning.Code == WarningCodes.PlantIgnores);
    }

    [Fact]
    public void A_line_keeps_its_headway_and_stands_where_and_as_long_as_its_stop_says()
    {
        var run = new PlantRun(Example with { Demand = [] });

        var trips = run.Trips.Select(trip => (
            (string)trip.Attribute("vType"), (double)trip.Attribute("depart"), (double)trip.Attribute("stopTime")));
        var standing = run.Sightings.SelectMany(second => second).Where(sighting => sighting.IsAtStop)
            .Select(sighting => (run.Network.Links[sighting.Link].Id, Math.Round(sighting.DistanceMetres)));
        Assert.Equal(
            [("bus", 0, 15), ("bus", 400, 15), ("tram", 0, 25), ("tram", 120, 25), ("tram", 300, 25), ("tram", 420, 25)], trips.Order());
        Assert.Equal([("north-in", 5), ("north-out", 190), ("west-in", 80)], standing.Distinct().Order());
    }

    [Fact]
    public void People_come_at_their_rate_press_only_their_own_button_and_wait_as_theory_says_on_a_one_way_street()
    {
        const double Cycle = 60;
        const double Red = 50;
        var scenario = Parse("""
            name: one-way
            durationSeconds: 1800
            junctions:
              - id: Köln <1>
                signal:
                  cycleSeconds: 60
                  phases: [{serves: [in]}, {greenSeconds: 10}]
                  crossings: [{across: in, phases: [2], peoplePerHour: 0}, {across: out, phases: [2], peoplePerHour: 400}]
            links: [{id: in, to: Köln <1>, lengthMetres: 100}, {id: out, from: Köln <1>, lengthMetres: 100}]
            demand: [{class: hdv, origin: in, toMin: 30, vehPerHour: 60}]
            """);
        HashSet<int> called = [];

        var run = new PlantRun(
            scenario, eachSecond: (plant, _) => called.UnionWith(Enumerable.Range(0, 3).Where(head => plant.IsCalled(0, head))));

        // Poisson with a mean of 200 has a deviation of 14. The mean wait is r² / 2C, and SUMO's walkers also dawdle for a few seconds.
        var walks = run.Totals.Trips.Where(trip => trip.Mode == TravelMode.Pedestrian).ToList();
        Assert.InRange(walks.Count, 160, 240);
        Assert.InRange(walks.Average(walk => walk.Seconds) - (Red * Red / (2 * Cycle)), -2, 8);
        Assert.Equal([2], called);
    }

    [Fact]
    public void An_arm_that_is_drawn_on_top_of_another_is_refused_with_its_place()
    {
        var scenario = Parse("""
            name: overlap
            junctions:
              - id: j
                signal: {cycleSeconds: 60, phases: [{serves: [in]}, {}], crossings: [{across: in, phases: [2], peoplePerHour: 1}]}
            links:
              - {id: in, to: j, lengthMetres: 100, shape: [{x: -100, y: 0}, {x: 0, y: 0}]}
              - {id: out, from: j, lengthMetres: 100, shape: [{x: 0, y: 0}, {x: -200, y: 0}]}
            """);

        var problem = Assert.Single(Assert.Throws<InputException>(() => new PlantRun(scenario)).Problems);

        Assert.Equal("junctions[0].signal.crossings[0]", problem.Place);
    }

    [Fact]
    public void The_built_in_simulator_runs_the_same_program_and_says_what_it_leaves_out()
    {
        var result = ClosedLoop.Run(new Network(Example), new RunOptions { Controller = "actuated" });

        Assert.Equal(
            [(WarningCodes.PlantIgnores, "crossings"), (WarningCodes.PlantIgnores, "transit")],
            result.Warnings.Select(warning => (warning.Code, warning.Place)));
        Assert.Equal((TravelMode.Car, result.Vehicles.Arrived), (Assert.Single(result.Modes).Mode, result.Modes[0].Count));
    }

    private static Scenario Parse(string yaml) => ScenarioFile.Parse(Encoding.UTF8.GetBytes(yaml), "test.yaml");
}
