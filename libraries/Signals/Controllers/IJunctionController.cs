namespace TrafficPlatform.Signals;

/// <summary>Picks phases second by second from what the junction sees.</summary>
internal interface IJunctionController
{
    /// <summary>Asked each second once the phase has had its minimum green.</summary>
    /// <returns>The phase that should be green; <paramref name="phase"/> to hold it.</returns>
    int Choose(JunctionView view, int phase, int greenAgeSeconds);

    /// <summary>Called in its place during an intergreen, when the age is negative, and during the minimum green.</summary>
    void Wait(JunctionView view, int phase, int greenAgeSeconds)
    {
    }
}
