using System.Runtime.CompilerServices;
using TrafficPlatform.Model;

namespace TrafficPlatform.Simulation;

/// <summary>
/// Speeds for the next step: Gipps for HDVs, CACC for CAVs. Gaps are net of the standstill gap. At a steady speed v each
/// class keeps a gap of v times its time gap, so its headway is that time gap plus spacing / v.
/// </summary>
internal sealed class CarFollowing(VehicleSettings settings)
{
    public const double StepSeconds = 0.1;

    private readonly double acceleration = settings.Acceleration;
    private readonly double braking = settings.Deceleration;
    private readonly double reactionSeconds = settings.HdvReactionSeconds;
    private readonly double timeGapSeconds = settings.CavTimeGapSeconds;
    private readonly double distanceGain = settings.CaccDistanceGain;
    private readonly double speedGain = settings.CaccSpeedGain;

    /// <summary>From front to front in a standing queue.</summary>
    public double SpacingMetres { get; } = settings.LengthMetres + settings.StandstillGapMetres;

    public double TimeGapSeconds(Vehicle vehicle) => vehicle.Class == VehicleClass.Cav ? timeGapSeconds : ReactionSeconds(vehicle);

    public double BrakingMetres(double speed) => speed * speed / (2 * braking);

    /// <summary>With nobody ahead. HDVs follow Gipps's acceleration curve.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Free(Vehicle vehicle, double limit)
    {
        var speed = vehicle.Speed;
        if (speed > limit - 0.01)
        {
            return double.MaxNative(limit, speed - (braking * StepSeconds));
        }

        var gain = vehicle.Class == VehicleClass.Cav ? 1 : 2.5 * (1 - (speed / limit)) * Math.Sqrt(0.025 + (speed / limit));
        return double.MinNative(limit, speed + (gain * acceleration * StepSeconds));
    }

    /// <summary>Behind a leader. A gap that is merely too short is restored at normal deceleration.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Behind(Vehicle vehicle, double gap, double leaderSpeed)
    {
        if (gap <= 0)
        {
            return 0;
        }

        var desired = vehicle.Class == VehicleClass.Cav
            ? Cacc(vehicle, gap, leaderSpeed)
            : Safe(gap, leaderSpeed, ReactionSeconds(vehicle));
        var comfortable = double.MaxNative(desired, vehicle.Speed - (braking * StepSeconds));
        return double.MaxNative(0, double.MinNative(comfortable, double.MinNative(Approaching(gap, leaderSpeed), gap / StepSeconds)));
    }

    /// <summary>The highest speed from which normal braking gets down to <paramref name="speedThere"/> within a distance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Approaching(double metres, double speedThere) => Safe(metres, speedThere, StepSeconds);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double ReactionSeconds(Vehicle vehicle) =>
        (vehicle.ToLine > vehicle.LastTurn.UntilToLine ? vehicle.LastTurn.Turn : vehicle.Turn)?.ReactionSeconds ?? reactionSeconds;

    /// <summary>Gipps (1981), with the safety margin of half a reaction time left out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Safe(double gap, double leaderSpeed, double reaction)
    {
        var lag = braking * reaction;
        return Math.Sqrt((lag * lag) + (leaderSpeed * leaderSpeed) + (2 * braking * gap)) - lag;
    }

    /// <summary>The gap regulation of Milanés and Shladover (2014).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Cacc(Vehicle vehicle, double gap, double leaderSpeed)
    {
        var error = gap - (timeGapSeconds * vehicle.Speed);
        var errorRate = leaderSpeed - vehicle.Speed - (timeGapSeconds * vehicle.Acceleration);
        return vehicle.Speed + (distanceGain * error) + (speedGain * errorRate);
    }
}
