namespace TrafficPlatform.Benchmarks;

/// <summary>One subject of measurement. Every class that implements this is found and listed.</summary>
internal interface ISuite
{
    /// <summary>What selects it on the command line.</summary>
    string Name { get; }

    string Description { get; }

    void Run(Bench bench);
}
