namespace TrafficPlatform.Platform;

/// <summary>
/// The right to advance a run or an experiment. Clocks only decide when it can be taken over; the token decides whose writes count.
/// </summary>
internal sealed record Lease(string Token, DateTimeOffset Until);

/// <summary>A document that one replica at a time works on.</summary>
internal interface ILeased<out T>
{
    Lease? Lease { get; }

    bool IsFinished { get; }

    T HeldUnder(Lease lease);

    /// <summary>Without a lease, and waiting for the next replica.</summary>
    T Released();
}
