using System.Runtime.InteropServices;
using TrafficPlatform.Model;

namespace TrafficPlatform.Control;

/// <summary>
/// Turns the true traffic into what imperfect detectors report. CAVs, buses and trams report themselves, and are always exact.
/// </summary>
internal sealed class Sensors(Network network, IPlant plant, int seed)
{
    /// <summary>Keeps these draws apart from the streams of the demand.</summary>
    private const long Streams = -1L << 40;

    private readonly SensorSettings settings = network.Scenario.Sensors;
    private readonly HashSet<int> deadLinks = [.. network.Scenario.Sensors.DeadLinks.Select(network.IndexOf)];
    private readonly List<VehicleSighting> vehicles = [];
    private readonly List<Passage> passages = [];
    private SeededRandom noise = new(seed, Streams - 1);

    private bool Perfect => settings is { MissedHdvShare: 0, PositionNoiseMetres: 0, SpeedNoiseMetresPerSecond: 0, DeadLinks.Count: 0 };

    public ReadOnlySpan<VehicleSighting> Vehicles => Perfect ? plant.Vehicles : CollectionsMarshal.AsSpan(vehicles);

    public ReadOnlySpan<Passage> Passages => Perfect ? plant.Passages : CollectionsMarshal.AsSpan(passages);

    /// <summary>Call it after each second.</summary>
    public void Sense()
    {
        if (Perfect)
        {
            return;
        }

        vehicles.Clear();
        foreach (ref readonly var vehicle in plant.Vehicles)
        {
            if (ReportsItself(vehicle.Class, vehicle.Mode))
            {
                vehicles.Add(vehicle);
            }
            else if (Sees(vehicle.Vehicle, vehicle.Link))
            {
                vehicles.Add(vehicle with
                {
                    DistanceMetres = Blur(vehicle.DistanceMetres, settings.PositionNoiseMetres),
                    SpeedMetresPerSecond = Blur(vehicle.SpeedMetresPerSecond, settings.SpeedNoiseMetresPerSecond),
                });
            }
        }

        passages.Clear();
        foreach (ref readonly var passage in plant.Passages)
        {
            if (ReportsItself(passage.Class, passage.Mode) || Sees(passage.Vehicle, passage.From >= 0 ? passage.From : passage.To))
            {
                passages.Add(passage);
            }
        }
    }

    private static bool ReportsItself(VehicleClass kind, TravelMode mode) => kind == VehicleClass.Cav || mode.IsTransit();

    private bool Sees(int vehicle, int link) =>
        !deadLinks.Contains(link) && new SeededRandom(seed, Streams + vehicle).NextDouble() >= settings.MissedHdvShare;

    private float Blur(float value, double deviation) => deviation > 0 ? (float)Math.Max(0, value + (deviation * noise.NextGaussian())) : value;
}
