namespace TrafficPlatform.Platform;

public enum Refusal
{
    NotFound,

    /// <summary>The caller is not an operator.</summary>
    Forbidden,

    /// <summary>The thing is not in a state that allows it.</summary>
    Conflict,

    TooLarge,

    /// <summary>The same request may be accepted later.</summary>
    Busy,
}

/// <summary>A well-formed request that is refused. Its message is written for the user.</summary>
public sealed class PlatformException(Refusal refusal, string message) : Exception(message)
{
    public Refusal Refusal => refusal;

    public static PlatformException NotFound(string kind, string id) => new(Refusal.NotFound, $"There is no {kind} '{id}'.");
}
