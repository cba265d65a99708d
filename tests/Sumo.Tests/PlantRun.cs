using System.Xml.Linq;

namespace TrafficPlatform.Sumo.Tests;

/// <summary>Everything that a plant reported during a run, with the files that SUMO wrote.</summary>
internal sealed class PlantRun
{
    /// <param name="eachSecond">Called before each step. In commanded mode, the default shows each layout's program at its offset.</param>
    public PlantRun(Scenario scenario, SignalMode mode = SignalMode.Shipped, Action<SumoPlant, Network> eachSecond = null, int seed = 1, bool teleport = true)
    {
        TestEnvironment.Program("sumo");
        using var output = new TemporaryFolder();
        Network = new Network(scenario);
        using var plant = new SumoPlant(Network, new PlantOptions(seed, mode, output.Path) { Teleport = teleport });
        Layouts = plant.Signals;
        eachSecond ??= mode == SignalMode.Commanded ? ShowPrograms : null;
        while (!plant.Finished)
        {
            eachSecond?.Invoke(plant, Network);
            plant.Advance();
            Passages.AddRange(plant.Passages);
            Sightings.Add(plant.Vehicles.ToArray());
            Shown.Add([.. Layouts.Select((_, signal) => plant.Shown(signal))]);
        }

        Totals = plant.Finish();
        (Rerouted, Refused) = (plant.Guidance.Changed, plant.Guidance.Refused);
        Trips = [.. XElement.Load(output.File("tripinfo.xml")).Elements("tripinfo")];
        Switches = File.Exists(output.File("tls-states.xml"))
            ? [.. XElement.Load(output.File("tls-states.xml")).Elements().Select(change => ((double)change.Attribute("time"), (string)change.Attribute("state")))]
            : [];
        EmergencyStops = (int)XElement.Load(output.File("statistics.xml")).Element("safety").Attribute("emergencyStops");
    }

    public Network Network { get; }

    public IReadOnlyList<SignalLayout> Layouts { get; }

    public List<Passage> Passages { get; } = [];

    /// <summary>Item t is what was seen after the second from t to t + 1.</summary>
    public List<VehicleSighting[]> Sightings { get; } = [];

    public List<string[]> Shown { get; } = [];

    public PlantTotals Totals { get; }

    public XElement[] Trips { get; }

    public (double Time, string State)[] Switches { get; }

    public int EmergencyStops { get; }

    public int Rerouted { get; }

    public int Refused { get; }

    public double MeanDelay => Totals.DelaySeconds / Totals.Vehicles.Demanded;

    public static string StateAt(SignalLayout layout, int time)
    {
        var cycle = layout.Program.Sum(step => step.Seconds);
        var left = (((time - layout.OffsetSeconds) % cycle) + cycle) % cycle;
        return layout.Program.First(step => (left -= step.Seconds) < 0).State;
    }

    public static void ShowPrograms(SumoPlant plant, Network network)
    {
        foreach (var (signal, layout) in plant.Signals.Index())
        {
            plant.Show(signal, StateAt(layout, plant.TimeSeconds));
        }
    }

    public Passage[] Leaving(string link) => [.. Passages.Where(passage => passage.From == Network.IndexOf(link))];

    public Passage[] Entering(string link) => [.. Passages.Where(passage => passage.To == Network.IndexOf(link))];

    /// <summary>Each vehicle's passages join up, in order of time, through movements and lanes that the network has.</summary>
    public void AssertPassagesJoinUp()
    {
        foreach (var trip in Passages.GroupBy(passage => passage.Vehicle))
        {
            Assert.Equal(-1, trip.First().From);
            foreach (var (before, passage) in trip.Zip(trip.Skip(1)))
            {
                Assert.Equal(before.To, passage.From);
                Assert.True(passage.TimeSeconds >= before.TimeSeconds);
                Assert.True(passage.To < 0 || (Network.MovementBetween(passage.From, passage.To).Lanes & (1u << passage.Lane)) != 0);
            }
        }

        Assert.Equal(Totals.Vehicles.Arrived, Passages.Count(passage => passage.To < 0));
        Assert.Equal(Totals.Vehicles.Arrived + Totals.Vehicles.Running, Passages.Count(passage => passage.From < 0));
    }
}
