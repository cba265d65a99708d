namespace TrafficPlatform.Optimization;

internal static class Knob
{
    public static readonly System.Collections.Concurrent.ConcurrentDictionary<string, double?> Values = new();

    public static double Get(string name, double value) => Values.GetOrAdd(name, key => double.TryParse(Environment.GetEnvironmentVariable("K_" + key), out var set) ? set : null) ?? value;
}
