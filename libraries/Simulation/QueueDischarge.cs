using TrafficPlatform.Model;

namespace TrafficPlatform.Simulation;

/// <summary>
/// Finds the reaction time with which a queue of HDVs discharges at a stated saturation flow. Vehicles are still gathering speed as
/// they cross the line, so no steady-state formula gives it. Their headway is linear in the reaction time, and two trial queues fix
/// that line for each speed limit.
/// </summary>
internal sealed class QueueDischarge(VehicleSettings settings)
{
    /// <summary>As in the Highway Capacity Manual, headways count from the fourth vehicle on.</summary>
    private const int StartingVehicles = 4, QueuedVehicles = 20;

    private const double QuickSeconds = 1, SlowSeconds = 2.5, QuickestSeconds = 0.3;

    private readonly Dictionary<double, (double Quick, double Slow)> headwaysByLimit = [];

    public double ReactionSecondsFor(double vehPerHour, double speedLimit)
    {
        if (!headwaysByLimit.TryGetValue(speedLimit, out var headways))
        {
            headwaysByLimit[speedLimit] = headways = (HeadwaySeconds(QuickSeconds, speedLimit), HeadwaySeconds(SlowSeconds, speedLimit));
        }

        var share = ((3600 / vehPerHour) - headways.Quick) / (headways.Slow - headways.Quick);
        return Math.Max(QuickestSeconds, double.Lerp(QuickSeconds, SlowSeconds, share));
    }

    private double HeadwaySeconds(double reactionSeconds, double speedLimit)
    {
        var following = new CarFollowing(settings with { HdvReactionSeconds = reactionSeconds });
        Vehicle[] queue =
        [
            .. Enumerable.Range(0, QueuedVehicles)
                .Select(place => new Vehicle(place, new Arrival(0, VehicleClass.Hdv, [])) { ToLine = place * following.SpacingMetres }),
        ];
        var steps = 0;
        for (; queue[^1].ToLine >= 0; steps += queue[StartingVehicles - 1].ToLine < 0 ? 1 : 0)
        {
            // From the back, so that each sees its leader as it was at the start of the step.
            for (var place = queue.Length - 1; place >= 0; place--)
            {
                var (vehicle, ahead) = (queue[place], place > 0 ? queue[place - 1] : null);
                var behind = ahead is null
                    ? speedLimit
                    : following.Behind(vehicle, vehicle.ToLine - ahead.ToLine - following.SpacingMetres, ahead.Speed);
                vehicle.Speed = Math.Min(following.Free(vehicle, speedLimit), behind);
                vehicle.ToLine -= vehicle.Speed * CarFollowing.StepSeconds;
            }
        }

        return steps * CarFollowing.StepSeconds / (QueuedVehicles - StartingVehicles);
    }
}
