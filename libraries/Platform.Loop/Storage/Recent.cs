using System.Diagnostics;

namespace TrafficPlatform.Platform;

/// <summary>One reading of the store, shared for a moment by all the runs of a process that would each make it.</summary>
internal sealed class Recent<T>
{
    private static readonly TimeSpan Lifetime = TimeSpan.FromMilliseconds(250);

    private readonly Lock gate = new();
    private Task<T>? reading;
    private long startedAt;

    public Task<T> ReadAsync(Func<Task<T>> read)
    {
        lock (gate)
        {
            if (reading is null || reading.IsFaulted || (reading.IsCompleted && Stopwatch.GetElapsedTime(startedAt) > Lifetime))
            {
                (reading, startedAt) = (read(), Stopwatch.GetTimestamp());
            }

            return reading;
        }
    }
}
