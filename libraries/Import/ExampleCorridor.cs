namespace TrafficPlatform.Import;

/// <summary>A made-up road with four signals, to try importing on.</summary>
public static class ExampleCorridor
{
    /// <summary>Its network, morning volumes and plans, as Synchro writes them.</summary>
    public const string SynchroName = "mill-road.csv";

    /// <summary>Its turning counts in the evening.</summary>
    public const string CountsName = "mill-road-counts.csv";

    public static IReadOnlyList<string> Names { get; } = [SynchroName, CountsName];

    /// <param name="name">One of <see cref="Names"/>.</param>
    public static byte[] Content(string name)
    {
        var stream = typeof(ExampleCorridor).Assembly.GetManifestResourceStream(name);
        using var reader = new BinaryReader(stream ?? throw new ArgumentException("The example has no such file.", nameof(name)));
        return reader.ReadBytes((int)reader.BaseStream.Length);
    }
}
