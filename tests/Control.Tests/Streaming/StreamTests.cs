using TrafficPlatform.Benchmarks;
using TrafficPlatform.Simulation;
using static TrafficPlatform.Control.Tests.OutsidePlant;
using static TrafficPlatform.Testing.Networks;

namespace TrafficPlatform.Control.Tests;

public class StreamTests
{
    private static readonly Scenario Busy =
        Crossing(Flow(VehicleClass.Hdv, "west", null, 500, 30), Flow(VehicleClass.Hdv, "south", null, 300, 30));

    [Theory]
    [InlineData("fixed", SensorKind.Tracks)]
    [InlineData("max-pressure", SensorKind.Tracks)]
    [InlineData("lookahead", SensorKind.Tracks)]
    [InlineData("lookahead", SensorKind.Loops)]
    public void An_unbroken_stream_has_the_delay_of_a_run(string controller, SensorKind sensors)
    {
        var scenario = Busy with { Sensors = new SensorSettings { Kind = sensors } };
        var seeds = Enumerable.Range(1, 4).ToList();

        var streamed = seeds.ConvertAll(seed => new OutsidePlant(scenario, controller, seed).Run(int.MaxValue).Simulator.Finish());

        var runs = seeds.ConvertAll(
            seed => ClosedLoop.Run(new Network(scenario), new RunOptions { Controller = controller, Seed = seed }));
        Assert.Equal(runs.Select(run => run.Vehicles.Arrived), streamed.Select(totals => totals.Vehicles.Arrived));
        var delay = streamed.Average(totals => totals.DelaySeconds / totals.Vehicles.Demanded);
        Assert.Equal(1, delay / runs.Average(run => run.Kpis.MeanDelaySeconds), tolerance: 0.03);
    }

    [Theory]
    [InlineData("fixed")]
    [InlineData("max-pressure")]
    [InlineData("lookahead")]
    public void No_mix_of_lost_frames_lost_answers_stalls_and_reconnections_makes_an_unsafe_change(string controller)
    {
        foreach (var seed in Enumerable.Range(1, 15).Where(seed => new Network(Networks.Random(seed)).Signals.Count > 0))
        {
            var (random, stalledUntil) = (new Random(seed), 0);
            Fault At(int second)
            {
                stalledUntil = random.Next(40) == 0 ? second + random.Next(1, 12) : stalledUntil;
                return second < stalledUntil ? Fault.LostFrame : random.Next(30) is < 4 and var kind ? (Fault)kind : Fault.None;
            }

            var plant = new OutsidePlant(Networks.Random(seed), controller, seed).Run(420, At, fromSeconds: random.Next(60));

            var changes = plant.Log.Index().Where(second => second.Index > 0 && second.Item.State != plant.Log[second.Index - 1].State);
            Assert.True(changes.Count() >= 8, $"Seed {seed}: {string.Join(' ', changes.Select(each => (each.Index, each.Item.State)))}");
        }
    }

    [Theory]
    [InlineData(ControlType.Actuated)]
    [InlineData(ControlType.Coordinated)]
    public void An_actuated_signal_runs_as_built_on_the_vehicles_that_the_plant_reports(ControlType type)
    {
        var plain = DualRing.Plain();
        var junction = plain.Junctions[0];
        var signal = Signal.Of(junction.Signal.Design, [junction.Signal.Plans[0] with { Type = type, ReferencePhases = [2, 6] }]);
        var scenario = plain with
        {
            Junctions = [junction with { Signal = signal }],
            Demand = [Flow(VehicleClass.Hdv, "w", "e-out", 400, 30), Flow(VehicleClass.Hdv, "s", "n-out", 200, 30)],
        };
        double Delay(string controller) =>
            ClosedLoop.Run(new Network(scenario), new RunOptions { Controller = controller }).Kpis.MeanDelaySeconds;

        var plant = new OutsidePlant(scenario, "as-built").Run(int.MaxValue);

        var totals = plant.Simulator.Finish();
        Assert.Equal(1, totals.DelaySeconds / totals.Vehicles.Demanded / Delay("as-built"), tolerance: 0.05);
        Assert.True(Delay("as-built") < 0.7 * Delay("fixed"));
        Assert.Contains(plant.Warnings, warning => warning.Code == WarningCodes.DetectorsMissing);
        new OutsidePlant(scenario, "as-built").Run(900, second => second % 17 == 0 ? (Fault)(second % 4) : Fault.None, fromSeconds: 30);
    }

    [Fact]
    public void A_plant_that_keeps_reconnecting_still_has_every_stage_served()
    {
        // Nobody comes from the south, so only the takeovers' own round can serve it before the red limit does.
        var scenario = Busy with { Demand = [Busy.Demand[0]] };
        var south = SignalLayout.Of(new Network(scenario), new Network(scenario).Signals[0]).Program.Single(step => step.Stage == 1).State;

        var plant = new OutsidePlant(scenario, "max-pressure").Run(600, second => second % 50 == 0 ? Fault.Reconnection : Fault.None);

        Assert.All(plant.Log.Chunk(50).Skip(1), minute => Assert.Contains(minute, second => second.State == south));
    }

    [Fact]
    public void A_cyclic_signal_that_is_taken_over_late_keeps_its_offset()
    {
        var own = new OutsidePlant(Busy, "fixed").Run(1500).Log;

        var late = new OutsidePlant(Busy, "fixed").Run(1500, fromSeconds: 1000).Log;

        Assert.Equal(SignalStanding.Controlled, late[1100].Order!.Status);
        Assert.Equal(own.Select(second => second.State), late.Select(second => second.State));
    }

    [Theory]
    [InlineData("fixed", 1)]
    [InlineData("lookahead", 0.1)]
    public void The_times_to_the_next_change_come_true(string controller, double leastKnownShare)
    {
        var log = new OutsidePlant(Busy, controller).Run(900).Log;

        foreach (var (second, (state, order)) in log.Index().Take(700))
        {
            var lasts = log.Skip(second).TakeWhile(later => later.State == state).Count();
            Assert.InRange(order!.EarliestChangeSeconds!.Value, 1, lasts);
            Assert.Equal(order.ChangesInSeconds ?? lasts, lasts);
            Assert.Equal(order.Then, log.Skip(second + 1).Take(order.Then!.Count - 1).Select(later => later.State).Append(order.Then[^1]));
        }

        Assert.InRange(log.Average(second => second.Order!.ChangesInSeconds is null ? 0 : 1), leastKnownShare, 1);
    }

    [Fact]
    public void Tracks_give_the_turns_that_the_simulator_made_even_over_links_that_are_crossed_unseen()
    {
        var scenario = Fork(Flow(VehicleClass.Hdv, "in", "out", 600, 5));
        var network = new Network(scenario with { Links = [scenario.Links[0], Road("short", "a", "b", metres: 1), scenario.Links[3]] });
        using var plant = new MicroSimulator(network, new PlantOptions(1));
        var follower = new TrackFollower(network);
        List<Passage> made = [], followed = [];

        while (!plant.Finished)
        {
            plant.Advance();
            follower.Update(PlantFrames.Of(network, plant).Tracks, plant.TimeSeconds);
            made.AddRange(plant.Passages);
            followed.AddRange(follower.Passages);
        }

        static List<Passage> Turns(List<Passage> all) => all.FindAll(each => each.From == 0);
        Assert.InRange(Turns(made).Count, 30, 70);
        Assert.Equal(made.Select(each => (each.From, each.To)).Order(), followed.Select(each => (each.From, each.To)).Order());
        Assert.All(
            Turns(made).Zip(Turns(followed)), pair => Assert.Equal(pair.First.TimeSeconds, pair.Second.TimeSeconds, tolerance: 0.1));
    }
}
