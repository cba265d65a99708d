namespace TrafficPlatform.Signals;

/// <summary>Asks for whatever a controller from outside last wanted, and runs fully actuated while that has no wish.</summary>
internal sealed class Directed(JunctionSite site) : IJunctionController
{
    private readonly GapActuated fallback = new(site);

    public int? Wanted { get; set; }

    public int Choose(JunctionView view, int phase, int greenAgeSeconds) => Wanted is { } wanted
        ? Limited(wanted, phase)
        : fallback.Choose(view, phase, greenAgeSeconds);

    /// <summary>What a wish becomes where phases have to keep their order.</summary>
    public int Limited(int wanted, int phase) => site.KeepsPhaseOrder && wanted != phase ? site.Program.After(phase) : wanted;
}
