using TrafficPlatform.Simulation;

namespace TrafficPlatform.Import.Tests;

public class RouteFitTests
{
    private const string West = "0.1-1.1", Middle = "1.1-2.1", East = "2.1-3.1";

    [Fact]
    public void Neighbours_that_do_not_balance_keep_their_counts_and_the_difference_ends_between_them()
    {
        var street = Streets.Grid(2, 1);
        var counts = AllTurns(street, (from, to) => (from, to) switch { (West, Middle) => 500, (Middle, East) => 420, _ => 0 });
        var fit = RouteFit.Fit(street, counts);

        Assert.Equal([(West, Middle, 80), (West, East, 420)], fit.Flows.Select(Trip).OrderBy(trip => trip.VehPerHour));
        Assert.All(fit.Counts, count => Assert.Equal(0, count.Geh));
    }

    [Fact]
    public void Traffic_drives_through_an_uncounted_junction_and_none_is_invented_on_its_side_streets()
    {
        var street = Streets.Grid(3, 1);
        var counts = AllTurns(street, (from, to) => (from, to) is (West, Middle) or (East, "3.1-4.1") ? 600 : 0);
        var fit = RouteFit.Fit(street, counts.FindAll(count => !count.From.EndsWith("-2.1", StringComparison.Ordinal)));

        Assert.Equal((West, "3.1-4.1", 600), Trip(fit.Flows.MaxBy(flow => flow.VehPerHour)));
        Assert.Single(fit.Flows);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void An_uncounted_signal_gets_no_more_traffic_than_its_green_can_serve(bool areSignalsApart)
    {
        var street = Streets.Grid(3, 1);
        var turns = new Network(street).Movements.Where(turn => turn.Junction == 1)
            .Select(turn => (From: street.Links[turn.From], Name: $"{street.Links[turn.From].Id}>{street.Links[turn.To].Id}")).ToList();
        Phase Stage(string road) => new()
        {
            GreenSeconds = 25,
            YellowSeconds = 3,
            AllRedSeconds = 2,
            Serves = [.. turns.Where(turn => turn.From.Name == road).Select(turn => turn.Name)],
        };
        var signal = new Signal { CycleSeconds = 60, Phases = [Stage("A Street"), Stage("2nd Avenue")] };
        var signalled = street with
        {
            Junctions = [.. street.Junctions.Select(junction => junction.Id == "2.1" ? junction with { Signal = signal } : junction)],
            Control = new ControlSettings { SaturationFlow = 1800 },
        };
        var counts = AllTurns(street, (from, to) => (from, to) is (West, Middle) or (East, "3.1-4.1") ? 1500 : 0)
            .FindAll(count => !count.From.EndsWith("-2.1", StringComparison.Ordinal));
        var fit = areSignalsApart ? RouteFit.Fit(street, counts, new Network(signalled)) : RouteFit.Fit(signalled, counts);
        var middle = new Network(street).IndexOf(Middle);
        var passing = fit.Flows.Where((_, flow) => fit.Routes[flow].SkipLast(1).Contains(middle));

        // Four fifths of 1,800 veh/h in 25 s of every 60.
        Assert.Equal(600, passing.Sum(flow => flow.VehPerHour));
        Assert.All(fit.Counts, count => Assert.Equal(0, count.Geh));
    }

    [Fact]
    public void A_gap_in_time_is_bridged_and_the_hours_between_two_surveys_stay_empty()
    {
        var fit = RouteFit.Fit(
            Streets.Grid(1, 1), [new(West, Middle, 0, 15, 100), new(West, Middle, 30, 45, 200), new(West, Middle, 300, 315, 50)]);

        Assert.Equal([(0, 400), (15, 600), (30, 800), (300, 200)], fit.Flows.Select(flow => (flow.FromMin, flow.VehPerHour)));
        Assert.Equal(1, fit.FilledGaps);
    }

    [Fact]
    public void Counts_that_contradict_each_other_show_in_their_GEH()
    {
        var fit = RouteFit.Fit(Streets.Grid(1, 1), [new(West, null, 0, 60, 100), new(West, Middle, 0, 60, 900)]);

        Assert.InRange(fit.MatchedShare, 0, 0.5);
        Assert.Equal(Math.Sqrt(2 * 50 * 50 / 250.0), FittedCount.GehOf(150, 100), 9);
    }

    [Fact]
    public void Counts_that_go_round_a_block_are_met_by_trips_that_do_not()
    {
        string[] ring = ["1.1-2.1", "2.1-2.2", "2.2-1.2", "1.2-1.1", "1.1-2.1"];
        var block = Streets.Grid(2, 2);
        var fit = RouteFit.Fit(block, AllTurns(block, (from, to) => ring.Zip(ring.Skip(1)).Contains((from, to)) ? 100 : 0));

        Assert.All(fit.Counts, count => Assert.Equal(0, count.Geh));
        Assert.All(fit.Routes, route => Assert.Distinct(route));
    }

    [Theory]
    [InlineData("nowhere", null, 10)]
    [InlineData(West, "1.1-0.1", 10)]
    [InlineData(West, Middle, -1)]
    [InlineData(West, Middle, double.NaN)]
    public void An_impossible_count_is_refused_by_its_link(string from, string? to, double vehicles) => Assert.Contains(
        from, Assert.Throws<InputException>(() => RouteFit.Fit(Streets.Grid(1, 1), [new(from, to, 0, 15, vehicles)])).Message);

    [Fact]
    public void A_city_full_of_ties_is_fitted_exactly_and_its_vehicles_drive_the_fitted_routes()
    {
        var city = Streets.Grid(15, 15);
        var random = new Random(1);
        var names = city.Links.ToDictionary(link => link.Id, link => link.Name);
        var counts = AllTurns(city, (from, to) => names[from] == names[to] ? random.Next(500, 700) : random.Next(40, 120));
        var fit = RouteFit.Fit(city, counts);
        var network = new Network(ScenarioValidator.Ensure(city with { Demand = fit.Flows }));
        var fitted = fit.Routes.Select(route => string.Join(' ', route)).ToHashSet();
        var driven = Arrivals.Draw(network, 1);

        Assert.All(fit.Counts, count => Assert.Equal(0, count.Geh));
        Assert.InRange(fit.Flows.Count, 1, 20_000);
        Assert.All(driven, vehicle => Assert.Contains(string.Join(' ', vehicle.Route), fitted));
        Assert.InRange(driven.Average(vehicle => vehicle.Route.Length - 1), 5, 15);
        var ways = new QuickestWays(network);
        var quickestSeconds = driven.Sum(vehicle => ways.SecondsTo(vehicle.Route[^1])[vehicle.Route[0]]);
        Assert.InRange(driven.Sum(vehicle => vehicle.Route.Skip(1).Sum(network.FreeFlowSeconds)) / quickestSeconds, 1, 1.1);
    }

    [Fact]
    public void A_demand_table_keeps_the_links_that_a_flow_passes()
    {
        var block = Streets.Grid(2, 2);
        DemandFlow[] flows = [Flow("1.1-1.2", "1.2-2.2"), Flow() with { Via = null }];

        Assert.Equal(flows, DemandTable.Read(System.Text.Encoding.UTF8.GetBytes(DemandTable.ToCsv(flows)), "a.csv", block));
        Assert.Equal(flows, DemandTable.Read(DemandTable.ToWorkbook(flows), "a.xlsx", block));
    }

    [Theory]
    [InlineData("nowhere", "There is no link 'nowhere'")]
    [InlineData("1.1-1.0", "No chain of movements leads from link '1.1-1.0'")]
    [InlineData(West, "twice")]
    public void A_link_that_cannot_be_passed_is_refused(string via, string message)
    {
        var problem = Assert.Single(ScenarioValidator.Problems(Streets.Grid(2, 2) with { Demand = [Flow(via)] }));

        Assert.Equal("demand[0].via", problem.Place);
        Assert.Contains(message, problem.Message);
    }

    private static DemandFlow Flow(params string[] via) =>
        new() { Class = VehicleClass.Hdv, Origin = West, Destination = East, Via = via, ToMin = 10, VehPerHour = 100 };

    private static (string Origin, string Destination, double VehPerHour) Trip(DemandFlow flow) =>
        (flow.Origin, flow.Destination, flow.VehPerHour);

    private static List<Count> AllTurns(Scenario scenario, Func<string, string, double> vehicles) =>
    [
        .. new Network(scenario).Movements.Select(turn => (From: scenario.Links[turn.From].Id, To: scenario.Links[turn.To].Id))
            .Select(turn => new Count(turn.From, turn.To, 0, 60, vehicles(turn.From, turn.To))),
    ];
}
