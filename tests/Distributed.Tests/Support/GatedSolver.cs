namespace TrafficPlatform.Distributed.Tests;

/// <summary>Plans the short scenario, but only once the test lets it. It counts the solves that it has begun.</summary>
internal sealed class GatedSolver(string name) : ISolver
{
    private readonly TaskCompletionSource gate = new();
    private int solves;

    public SolverInfo Info { get; } = new(name, "0", "For tests.", []);

    /// <summary>Whether it is deaf to cancellation, as a native library may be.</summary>
    public bool Deaf { get; init; }

    public Func<SolveRequest, ControlPlan, ControlPlan> Amend { get; init; } = (_, plan) => plan;

    public int Solves => Volatile.Read(ref solves);

    public GatedSolver Opened()
    {
        gate.TrySetResult();
        return this;
    }

    public ControlPlan Solve(SolveRequest request, CancellationToken cancellation)
    {
        Interlocked.Increment(ref solves);
        gate.Task.Wait(Deaf ? CancellationToken.None : cancellation);
        return Amend(request, new ControlPlan { Greens = new Dictionary<string, IReadOnlyList<double>> { ["r1c1"] = [55, 55] } });
    }
}
