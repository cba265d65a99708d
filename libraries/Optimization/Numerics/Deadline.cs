using System.Diagnostics;

namespace TrafficPlatform.Optimization;

/// <summary>The time limit of one solve, running from when this is made.</summary>
internal sealed class Deadline(double seconds, CancellationToken cancellation)
{
    private readonly long start = Stopwatch.GetTimestamp();

    public CancellationToken Cancellation => cancellation;

    public double RemainingSeconds => seconds - Stopwatch.GetElapsedTime(start).TotalSeconds;

    /// <exception cref="OperationCanceledException">The caller no longer wants an answer.</exception>
    public bool HasPassed()
    {
        cancellation.ThrowIfCancellationRequested();

        // The last twentieth is kept for turning the iterate into a plan.
        return RemainingSeconds <= 0.05 * seconds;
    }
}
