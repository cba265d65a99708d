namespace TrafficPlatform.Platform;

/// <summary>Who is behind a request or a dashboard circuit. Every service that changes something asks it first.</summary>
public sealed class Caller
{
    public bool CanOperate { get; set; }

    internal void DemandOperator()
    {
        if (!CanOperate)
        {
            throw new PlatformException(Refusal.Forbidden, "This needs an operator key. A viewer key can only read.");
        }
    }
}
