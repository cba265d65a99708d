using System.Runtime.ExceptionServices;

namespace TrafficPlatform.Optimization;

/// <summary>
/// The calling thread and a few assistants, for jobs of a tenth of a millisecond, which is too short to wake the thread pool.
/// A job is a fixed list of parts that write to separate places, so its result does not depend on who takes which.
/// </summary>
internal sealed class Crew : IDisposable
{
    /// <summary>An assistant that has found no work this many times in a row sleeps between looks.</summary>
    private const int LooksBeforeSleep = 200;

    private static int working;

    private readonly Thread[] assistants;
    private Action<int> job = _ => { };

    /// <summary>The first part that nobody has taken in the high half, and the end of those parts in the low half.</summary>
    private long untaken;

    private int unfinished;
    private ExceptionDispatchInfo? failure;
    private volatile bool dismissed;

    public Crew(int assistantCount)
    {
        Interlocked.Add(ref working, 1 + assistantCount);
        assistants = [.. Enumerable.Range(0, assistantCount).Select(_ => new Thread(Assist) { IsBackground = true, Name = "Solver" })];
        Array.ForEach(assistants, assistant => assistant.Start());
    }

    /// <summary>The threads of all crews in this process.</summary>
    public static int Working => Volatile.Read(ref working);

    /// <summary>Hires assistants only for the cores that other solves leave free.</summary>
    public static Crew OfAtMost(int threads) => new(Math.Max(0, Math.Min(threads, Environment.ProcessorCount - Working) - 1));

    public void Run(params Action[] parts) => Run(parts.Length, part => parts[part]());

    public void Run(int parts, Action<int> work)
    {
        (job, unfinished) = (work, parts);
        Volatile.Write(ref untaken, parts);
        while (TakePart(fromFront: true))
        {
        }

        for (var wait = default(SpinWait); Volatile.Read(ref unfinished) > 0;)
        {
            wait.SpinOnce(LooksBeforeSleep);
        }

        failure?.Throw();
    }

    public void Dispose()
    {
        dismissed = true;
        Interlocked.Add(ref working, -1 - assistants.Length);
    }

    private void Assist()
    {
        for (var wait = default(SpinWait); !dismissed; wait.SpinOnce(LooksBeforeSleep))
        {
            while (TakePart(fromFront: false))
            {
                wait.Reset();
            }
        }
    }

    /// <summary>The caller and its assistants start from opposite ends, so each finds most of its data in its own cache.</summary>
    /// <returns>False if no part is left.</returns>
    private bool TakePart(bool fromFront)
    {
        var seen = Volatile.Read(ref untaken);
        var (first, end) = ((int)(seen >> 32), (int)seen);
        if (first == end)
        {
            return false;
        }

        if (Interlocked.CompareExchange(ref untaken, fromFront ? seen + (1L << 32) : seen - 1, seen) == seen)
        {
            try
            {
                job(fromFront ? first : end - 1);
            }
            catch (Exception error)
            {
                failure = ExceptionDispatchInfo.Capture(error);
            }

            Interlocked.Decrement(ref unfinished);
        }

        return true;
    }
}
