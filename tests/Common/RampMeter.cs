namespace TrafficPlatform.Testing;

/// <summary>A scenario whose only signal is never controlled, so that every run of it has a warning.</summary>
internal static class RampMeter
{
    public const string Yaml = """
        name: ramp
        durationSeconds: 120
        junctions: [{id: meter, signal: {cycleSeconds: 30, phases: [{serves: [ramp], allRedSeconds: 10}]}}]
        links: [{id: ramp, to: meter, lengthMetres: 200}, {id: motorway, from: meter, lengthMetres: 200}]
        demand: [{class: hdv, origin: ramp, toMin: 2, vehPerHour: 300}]
        """;
}
