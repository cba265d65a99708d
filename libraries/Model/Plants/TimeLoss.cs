namespace TrafficPlatform.Model;

/// <summary>What a vehicle has lost on the road since its last such report, without the wait to enter the network.</summary>
/// <param name="Vehicle">As in <see cref="VehicleSighting.Vehicle"/>.</param>
public readonly record struct TimeLoss(int Vehicle, double Seconds);
