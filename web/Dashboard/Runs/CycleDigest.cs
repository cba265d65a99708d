using TrafficPlatform.Model;
using TrafficPlatform.Platform;

namespace TrafficPlatform.Web.Dashboard;

/// <summary>What charts need of a cycle, in a fifth of its memory, since every viewer holds one for each cycle of a run.</summary>
public sealed class CycleDigest(CycleInfo cycle)
{
    /// <summary>Without its links, signals and routing.</summary>
    public CycleInfo Info { get; } = cycle with { Record = cycle.Record with { Links = [], Signals = [], Routing = [] } };

    public CycleRecord Record => Info.Record;

    public float[] Cav { get; } = [.. cycle.Record.Links.Select(link => (float)Math.Round(link.CavQueue, 2))];

    public float[] Hdv { get; } = [.. cycle.Record.Links.Select(link => (float)Math.Round(link.HdvQueue, 2))];

    /// <summary>NaN where there is none.</summary>
    public float[] ModelledFlow { get; } = [.. cycle.Record.Links.Select(link => (float)(link.ModelledSaturationFlow ?? double.NaN))];

    /// <summary>NaN where there is none.</summary>
    public float[] MeasuredFlow { get; } = [.. cycle.Record.Links.Select(link => (float)(link.MeasuredSaturationFlow ?? double.NaN))];

    public IReadOnlyList<int>[] Greens { get; } = [.. cycle.Record.Signals.Select(signal => signal.GreenSeconds)];

    public double CavTotal { get; } = cycle.Record.Links.Sum(link => link.CavQueue);

    public double HdvTotal { get; } = cycle.Record.Links.Sum(link => link.HdvQueue);

    public double LongestQueue { get; } = cycle.Record.Links.Select(link => link.CavQueue + link.HdvQueue).DefaultIfEmpty().Max();
}
