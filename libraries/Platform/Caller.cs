namespace TrafficPlatform.Platform;

/// <summary>Who is behind a request or a dashboard circuit. Every service that changes something asks it first.</summary>
public sealed class Caller
{
    public bool CanOperate { get; set; }

    /// <summary>Set for a circuit, which outlives the request in which its cookie was checked.</summary>
    internal Func<bool>? HasSignedOut { get; set; }

    internal void DemandOperator()
    {
        if (HasSignedOut?.Invoke() == true)
        {
            throw new PlatformException(Refusal.Forbidden, "You have signed out. Reload the page to sign in again.");
        }

        if (!CanOperate)
        {
            throw new PlatformException(Refusal.Forbidden, "This needs an operator key. A viewer key can only read.");
        }
    }
}
