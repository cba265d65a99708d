namespace TrafficPlatform.Contracts;

/// <summary>What a replica can announce in its heartbeat. A sender relies on one only if every replica of the receiver has it.</summary>
public static class Abilities
{
    /// <summary>It reads JSON that is compressed with gzip, and has the content type <c>application/gzip</c>.</summary>
    public const string Gzip = "gzip";

    /// <summary>Its solvers keep the scenarios that they are sent, and read <see cref="SolveCycleByHash"/>.</summary>
    public const string ScenarioByHash = "scenarioByHash";
}
