using MassTransit;
using TrafficPlatform.Contracts;

namespace TrafficPlatform.SolverHost;

/// <summary>Stops the solves that nobody waits for any longer, and remembers those whose requests are still in a queue.</summary>
internal sealed class Cancellations : IConsumer<SolvesCancelled>
{
    /// <summary>Several times what a solver's queue holds.</summary>
    private const int Remembered = 50_000;

    private readonly Lock gate = new();
    private readonly HashSet<string> cancelled = [];
    private readonly Queue<string> oldestFirst = [];
    private readonly Dictionary<CancellationTokenSource, string> running = [];

    public Task Consume(ConsumeContext<SolvesCancelled> context)
    {
        lock (gate)
        {
            foreach (var id in context.Message.RequestIds.Where(cancelled.Add))
            {
                oldestFirst.Enqueue(id);
            }

            while (oldestFirst.Count > Remembered)
            {
                cancelled.Remove(oldestFirst.Dequeue());
            }

            return Task.WhenAll([.. running.Where(solve => cancelled.Contains(solve.Value)).Select(solve => solve.Key.CancelAsync())]);
        }
    }

    /// <param name="requestId">Null for a request that cannot be cancelled.</param>
    public async Task RunUnlessCancelledAsync(string? requestId, Func<CancellationToken, Task> work, CancellationToken stopping)
    {
        // It has no timer to dispose of, and work that ignores it may hold on to it.
        var source = new CancellationTokenSource();
        using var onStop = stopping.Register(source.Cancel);
        lock (gate)
        {
            if (cancelled.Contains(running[source] = requestId ?? ""))
            {
                source.Cancel();
            }
        }

        try
        {
            source.Token.ThrowIfCancellationRequested();
            await work(source.Token);
        }
        catch (Exception) when (source.IsCancellationRequested)
        {
            // A solve that a shutdown cut short goes back to the queue, for another replica to do in full.
            stopping.ThrowIfCancellationRequested();
        }
        finally
        {
            lock (gate)
            {
                running.Remove(source);
            }
        }
    }
}
