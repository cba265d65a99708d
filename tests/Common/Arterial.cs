namespace TrafficPlatform.Testing;

/// <summary>
/// A two-way street from west to east, through three signals that are 25 s apart. They give the quiet side streets most of a long cycle,
/// so any retiming beats them.
/// </summary>
internal static class Arterial
{
    public const string Yaml = """
        name: <i>arterial</i>
        durationSeconds: 300
        junctions:
          - id: a
            movements: [{from: e0, to: e1}, {from: w1, to: w0}, {from: a-in, to: e1}]
            signal: {cycleSeconds: 100, phases: [{serves: [e0, w1], greenSeconds: 25}, {serves: [a-in]}]}
          - id: b
            x: 250
            movements: [{from: e1, to: e2}, {from: w2, to: w1}, {from: b-in, to: e2}]
            signal: {cycleSeconds: 100, phases: [{serves: [e1, w2], greenSeconds: 25}, {serves: [b-in]}]}
          - id: c
            x: 500
            movements: [{from: e2, to: e3}, {from: w3, to: w2}, {from: c-in, to: e3}]
            signal: {cycleSeconds: 100, phases: [{serves: [e2, w3], greenSeconds: 25}, {serves: [c-in]}]}
        links:
          - {id: e0, to: a, <<: &block {lengthMetres: 250, speedKmh: 36}}
          - {id: e1, from: a, to: b, <<: *block}
          - {id: e2, from: b, to: c, <<: *block}
          - {id: e3, from: c, <<: *block}
          - {id: w3, to: c, <<: *block}
          - {id: w2, from: c, to: b, <<: *block}
          - {id: w1, from: b, to: a, <<: *block}
          - {id: w0, from: a, <<: *block}
          - {id: a-in, to: a, <<: *block}
          - {id: b-in, to: b, <<: *block, shape: [{x: 250, y: 250}, {x: 250, y: 0}]}
          - {id: c-in, to: c, <<: *block}
        demand:
          - {class: hdv, origin: e0, toMin: 5, vehPerHour: 400}
          - {class: hdv, origin: w3, toMin: 5, vehPerHour: 400}
          - {class: hdv, origin: b-in, toMin: 5, vehPerHour: 60}
        """;
}
