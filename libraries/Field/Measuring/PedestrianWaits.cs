using TrafficPlatform.Model;

namespace TrafficPlatform.Field;

/// <summary>Pedestrian delay at one phase: from the first request that has to wait, to the start of the walk.</summary>
internal sealed class PedestrianWaits
{
    private long? askedAt;
    private bool isWalking;

    public List<Stretch> All { get; } = [];

    public bool WasAsked { get; private set; }

    public void Ask(long time) => (askedAt, WasAsked) = (isWalking ? null : askedAt ?? time, true);

    public void Show(long time, EventCode code)
    {
        All.AddRange(code == EventCode.WalkBegins && askedAt is { } asked ? [new Stretch(asked, time)] : []);
        isWalking = code == EventCode.WalkBegins;

        // Somebody who presses during the clearance waits on. A clearance that finds somebody waiting has lost its walk.
        askedAt = code == EventCode.DontWalkBegins ? askedAt : null;
    }

    public void Interrupt() => (askedAt, isWalking) = (null, false);
}
