namespace TrafficPlatform.Signals.Tests;

/// <summary>A zone from 20 to 30 m before the line of a link that is only 10 m long.</summary>
public class ZoneDetectorTests
{
    [Theory]
    [InlineData(15, false, true)]
    [InlineData(21, false, false)]
    [InlineData(15, true, false)]
    public void A_zone_reaches_back_over_the_road_that_feeds_its_link_but_not_through_a_signal(float metres, bool hasSignal, bool isSeen)
    {
        var signal = new Signal { CycleSeconds = 60, Phases = [new() { Serves = ["before"] }] };
        var network = new Network(new Scenario
        {
            Name = "bend",
            Links = [new() { Id = "before", To = "bend", LengthMetres = 200 }, new() { Id = "short", From = "bend", LengthMetres = 10 }],
            Junctions = [new() { Id = "bend", Signal = hasSignal ? signal : null }],
        });
        var detector = new Detector { Channel = 1, Link = "short", Phases = [2], SetbackMetres = 20, LengthMetres = 10 };
        var zones = new ZoneDetectors(network, [detector]);
        var traffic = new NearLines(network, zones.Reaches);

        traffic.Update([new VehicleSighting(0, VehicleClass.Hdv, network.IndexOf("before"), 1, metres, 0, -1, -1)], []);
        zones.Update(traffic, timeSeconds: 0);

        Assert.Equal(isSeen ? 0 : double.PositiveInfinity, zones.GapSeconds(0));
    }
}
