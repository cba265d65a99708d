using System.ComponentModel;
using System.ComponentModel.DataAnnotations;

namespace TrafficPlatform.Model;

/// <summary>How many people a vehicle of each mode is taken to carry. Nobody counts them on board.</summary>
public sealed record RiderSettings
{
    private const double Fewest = 0.1;
    private const double Most = 2000;

    [Description("People in a car, or in any other motor vehicle that is not a bus.")]
    [Range(Fewest, Most)]
    public double Car { get; init; } = 1.3;

    [Description("People on a bicycle or a scooter.")]
    [Range(Fewest, Most)]
    public double Bicycle { get; init; } = 1;

    [Description("People in a bus or a coach.")]
    [Range(Fewest, Most)]
    public double Bus { get; init; } = 30;

    [Description("People in a tram or a train.")]
    [Range(Fewest, Most)]
    public double Tram { get; init; } = 60;

    /// <summary>How many cars carry as many people.</summary>
    public double InCars(double people) => people / Car;

    public double Of(TravelMode mode) => mode switch
    {
        TravelMode.Car => Car,
        TravelMode.Bicycle => Bicycle,
        TravelMode.Bus => Bus,
        TravelMode.Tram => Tram,
        TravelMode.Pedestrian => 1,
        _ => throw new ArgumentOutOfRangeException(nameof(mode)),
    };
}
