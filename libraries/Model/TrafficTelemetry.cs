using System.Diagnostics;

namespace TrafficPlatform.Model;

/// <summary>The source of the product's spans. It costs nothing until a host listens to it.</summary>
public static class TrafficTelemetry
{
    public const string Name = "TrafficPlatform";

    public static ActivitySource Source { get; } = new(Name);
}
