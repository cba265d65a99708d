using TrafficPlatform.Control;
using TrafficPlatform.Model;

namespace TrafficPlatform.Benchmarks;

/// <summary>Reports a simulator's last second as an outside plant would.</summary>
internal static class PlantFrames
{
    public static Frame Of(Network network, IPlant plant)
    {
        string? Id(int link) => link < 0 ? null : network.Links[link].Id;
        return new Frame
        {
            TimeSeconds = plant.TimeSeconds,
            Shown = network.Signals.ToDictionary(signal => signal.Id, signal => plant.Shown(signal.Index)),
            Tracks = Array.ConvertAll(plant.Vehicles.ToArray(), vehicle => new Track
            {
                Id = $"{vehicle.Vehicle}",
                Link = network.Links[vehicle.Link].Id,
                Lanes = [.. Street.LanesIn(vehicle.Lanes)],
                DistanceMetres = Math.Max(0, vehicle.DistanceMetres),
                SpeedMetresPerSecond = vehicle.SpeedMetresPerSecond,
                InsideJunction = vehicle.IsInsideJunction,
                Destination = Id(vehicle.Destination),
                NextLink = Id(vehicle.NextLink),
            }),
        };
    }
}
