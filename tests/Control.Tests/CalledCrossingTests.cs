namespace TrafficPlatform.Control.Tests;

/// <summary>A road that an actuated signal stops only for people who press its button, 60 times an hour.</summary>
public class CalledCrossingTests
{
    [Theory]
    [InlineData("lookahead")]
    [InlineData("max-pressure")]
    public void An_adaptive_controller_leaves_it_to_run_as_built_and_says_so(string controller)
    {
        var (asBuilt, adaptive) = (Run("as-built"), Run(controller));

        Assert.Equal((asBuilt.Kpis.MeanDelaySeconds, asBuilt.PedestrianWaits), (adaptive.Kpis.MeanDelaySeconds, adaptive.PedestrianWaits));
        Assert.True(adaptive.Kpis.MeanDelaySeconds < Run("fixed").Kpis.MeanDelaySeconds);
        Assert.Equal(0, adaptive.Signals.Controlled);
        Assert.Contains(adaptive.Warnings, warning => warning.Code == WarningCodes.SignalUncontrolled);
    }

    [Fact]
    public void Calls_end_with_the_demand_however_long_the_last_vehicles_take() =>
        Assert.Equal(Run("as-built").PedestrianWaits.Calls, Run("as-built", exitMetres: 9000).PedestrianWaits.Calls);

    private static RunResult Run(string controller, double exitMetres = 200)
    {
        SignalPhase Phase(int number) => new() { Number = number, MinGreenSeconds = 5, YellowSeconds = 3, AllRedSeconds = 2 };
        var design = new SignalDesign
        {
            Phases =
            [
                Phase(2) with { Serves = ["in"], Recall = Recall.Minimum },
                Phase(4) with { Barrier = 2, WalkSeconds = 7, DontWalkSeconds = 13, PedestrianCallsPerHour = 60 },
            ],
        };
        var plan = new SignalPlan
        {
            Type = ControlType.Actuated,
            CycleSeconds = 50,
            Splits = [new() { Phase = 2, Seconds = 25 }, new() { Phase = 4, Seconds = 25 }],
        };
        var scenario = new Scenario
        {
            Version = Scenario.DesignVersion,
            Name = "crossing",
            DurationSeconds = 600,
            Links = [new() { Id = "in", To = "c", LengthMetres = 200 }, new() { Id = "out", From = "c", LengthMetres = exitMetres }],
            Junctions = [new() { Id = "c", Signal = Signal.Of(design, [plan]) }],
            Demand = [new() { Class = VehicleClass.Hdv, Origin = "in", ToMin = 10, VehPerHour = 400 }],
        };
        return ClosedLoop.Run(new Network(scenario), new RunOptions { Controller = controller });
    }
}
