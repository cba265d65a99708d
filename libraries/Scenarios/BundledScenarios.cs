using TrafficPlatform.Model;

namespace TrafficPlatform.Scenarios;

/// <summary>The scenarios that ship inside this library.</summary>
public static class BundledScenarios
{
    private static readonly Dictionary<string, Lazy<Scenario>> ByName = typeof(BundledScenarios).Assembly.GetManifestResourceNames()
        .ToDictionary(file => Path.GetFileNameWithoutExtension(file), file => new Lazy<Scenario>(() => Read(file)));

    public static IReadOnlyList<string> Names { get; } = [.. ByName.Keys.Order(StringComparer.Ordinal)];

    /// <exception cref="InputException">There is no such scenario.</exception>
    public static Scenario Get(string name) => ByName.TryGetValue(name, out var scenario)
        ? scenario.Value
        : throw new InputException($"There is no bundled scenario {Spelling.Quote(name)}.{Advice(name)}");

    internal static string Advice(string name) => $"{Spelling.Hint(name, Names)} Bundled: {string.Join(", ", Names)}.";

    private static Scenario Read(string file)
    {
        using var reader = new BinaryReader(typeof(BundledScenarios).Assembly.GetManifestResourceStream(file)!);
        return ScenarioFile.Parse(reader.ReadBytes((int)reader.BaseStream.Length), file);
    }
}
