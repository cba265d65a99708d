using TrafficPlatform.Model;

namespace TrafficPlatform.Scenarios;

/// <summary>Finds whatever would stop a scenario from becoming a <see cref="Network"/> and running.</summary>
public static class ScenarioValidator
{
    /// <summary>Every problem, with a path such as <c>links[3].to</c> as its place. Empty for a valid scenario.</summary>
    public static IReadOnlyList<InputProblem> Problems(Scenario scenario)
    {
        var problems = new ProblemList();
        if (!RangeCheck.Run(scenario, problems))
        {
            return problems.Found;
        }

        CheckSettings(scenario, problems);
        if (RoadCheck.Run(scenario, problems) is { } roads)
        {
            SignalCheck.Run(scenario, roads, problems);
            DemandCheck.Run(scenario, roads, problems);
        }

        return problems.Found;
    }

    /// <exception cref="InputException">The scenario has problems.</exception>
    public static Scenario Ensure(Scenario scenario) => Problems(scenario) is { Count: > 0 } problems ? throw new InputException(problems) : scenario;

    /// <summary>What a valid scenario's author probably did not intend.</summary>
    public static IReadOnlyList<InputProblem> Warnings(Scenario scenario)
    {
        var warnings = new ProblemList();
        if (scenario.SumoConfig is null && !scenario.Demand.Any(flow => flow.VehPerHour > 0))
        {
            warnings.Add("demand", $"There is no demand, so no vehicle will run.");
        }

        var late = scenario.Demand.Sum(flow => flow.VehiclesBetween(scenario.DurationSeconds, double.MaxValue));
        if (scenario.SumoConfig is null && late >= 1)
        {
            warnings.Add("durationSeconds", $"About {late:N0} vehicles are due after the scenario's {scenario.DurationSeconds} s. Lengthen it to cover them.");
        }

        foreach (var (index, _) in scenario.Incidents.Index().Where(entry => entry.Item.FromMin * 60 >= scenario.DurationSeconds))
        {
            warnings.Add($"incidents[{index}].fromMin", $"It starts after the scenario's {scenario.DurationSeconds} s.");
        }

        return warnings.Found;
    }

    private static void CheckSettings(Scenario scenario, ProblemList problems)
    {
        if (scenario.Version != Scenario.CurrentVersion)
        {
            var message = scenario.Version < 1 ? "Versions start at 1." : RecordFile.NewerVersion(scenario.Version, Scenario.CurrentVersion);
            problems.Add("version", $"{message}");
        }

        RoadCheck.CheckName("name", scenario.Name, problems);
        if (scenario.SumoConfig is { } config)
        {
            RoadCheck.CheckName("sumoConfig", config, problems);
        }

        var (control, vehicles) = (scenario.Control, scenario.Vehicles);
        if (control.ActivateAboveVehicles > 0 && control.ReleaseBelowVehicles > control.ActivateAboveVehicles)
        {
            problems.Add("control.releaseBelowVehicles", $"{control.ReleaseBelowVehicles} must not exceed activateAboveVehicles ({control.ActivateAboveVehicles}).");
        }

        if (vehicles.Deceleration > vehicles.MaxDeceleration)
        {
            problems.Add("vehicles.deceleration", $"{vehicles.Deceleration} must not exceed maxDeceleration ({vehicles.MaxDeceleration}).");
        }
    }
}
