using TrafficPlatform.Import;

namespace TrafficPlatform.Platform;

/// <summary>A scenario whose demand was fitted to counts, and how well it matches each.</summary>
public sealed record CountedUpload(ScenarioInfo Upload, CountReport Fit);
