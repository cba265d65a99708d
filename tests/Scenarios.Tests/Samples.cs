using System.Text;

namespace TrafficPlatform.Scenarios.Tests;

internal static class Samples
{
    /// <summary>A crossroads, and a link that is joined to nothing. Tests cite its line numbers.</summary>
    public const string Crossroads = """
        name: crossroads
        junctions:
          - id: centre
            movements:
              - {from: west, to: east, lanes: [0, 1]}
              - {from: north, to: south}
              - {from: north, to: east, yieldsTo: [west]}
            signal:
              cycleSeconds: 60
              phases:
                - {serves: [west]}
                - {serves: [north]}
        links:
          - {id: west, to: centre, lengthMetres: 100, lanes: 2}
          - {id: north, to: centre, lengthMetres: 110}
          - {id: east, from: centre, lengthMetres: 120}
          - {id: south, from: centre, lengthMetres: 130}
          - {id: Höfe, lengthMetres: 140}
        demand:
          - {class: cav, origin: west, destination: east, toMin: 10, vehPerHour: 300}
          - {class: hdv, origin: north, toMin: 20, vehPerHour: 200}
        incidents:
          - {kind: capacity, link: east, fromMin: 2, toMin: 5, factor: 0.5}

        """;

    public static Scenario Parse(string text, string fileName = "a.yaml") => ScenarioFile.Parse(Encoding.UTF8.GetBytes(text), fileName);

    public static IReadOnlyList<InputProblem> Problems(string text, string fileName = "a.yaml") =>
        Assert.Throws<InputException>(() => Parse(text, fileName)).Problems;

    public static string Edited(string from, string to)
    {
        Assert.Contains(from, Crossroads);
        return Crossroads.Replace(from, to, StringComparison.Ordinal);
    }

    public static byte[] Encode(string text, string encodingName, bool byteOrderMark)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(encodingName) ?? Encoding.GetEncoding(encodingName);
        return [.. byteOrderMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(text)];
    }
}
