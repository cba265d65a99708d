namespace TrafficPlatform.Model;

/// <summary>How closely a run is measured. Each level includes those before it, and none changes the traffic.</summary>
public enum RunDetail
{
    /// <summary>The KPIs and the records of its cycles.</summary>
    Totals,

    /// <summary><see cref="RunResult.Measures"/>.</summary>
    Junctions,

    /// <summary><see cref="RunMeasures.Timelines"/>.</summary>
    Timelines,
}
