using System.Reflection;
using System.Runtime.Loader;
using System.Text.Json;
using TrafficPlatform.Model;

namespace TrafficPlatform.Benchmarks;

/// <summary>A built-in solver from the build of an earlier release, loaded beside today's. Values cross between them as JSON.</summary>
internal sealed class ReleasedSolver
{
    private readonly Assembly model;
    private readonly object solver;
    private readonly JsonSerializerOptions json;

    /// <param name="folder">It holds the release's libraries and their dependencies.</param>
    public ReleasedSolver(string folder, string name)
    {
        var context = new FolderContext(Path.GetFullPath(folder));
        model = context.LoadFromAssemblyName(new AssemblyName("TrafficPlatform.Model"));
        var solvers = context.LoadFromAssemblyName(new AssemblyName("TrafficPlatform.Optimization"))
            .GetType(typeof(Optimization.Solvers).FullName!, throwOnError: true)!;
        solver = solvers.GetMethod(nameof(Optimization.Solvers.Find))!.Invoke(null, [name])!;
        json = (JsonSerializerOptions)Theirs(typeof(TrafficJson)).GetProperty(nameof(TrafficJson.Compact))!.GetValue(null)!;
    }

    /// <returns>What solves a request on that scenario. Only the release's own call is timed.</returns>
    public Func<SolveRequest, Timing<ControlPlan>> For(Scenario scenario)
    {
        var network = Activator.CreateInstance(Theirs(typeof(Network)), Cross(scenario));
        var solve = Theirs(typeof(ISolver)).GetMethod(nameof(ISolver.Solve))!;
        return request =>
        {
            var theirs = Activator.CreateInstance(Theirs(typeof(SolveRequest)), network, Cross(request.State), Cross(request.Costs));
            var timing = Bench.Once(() => solve.Invoke(solver, [theirs, CancellationToken.None]));
            var written = JsonSerializer.SerializeToUtf8Bytes(timing.Result, json);
            var plan = JsonSerializer.Deserialize<ControlPlan>(written, TrafficJson.Compact)!;
            return new Timing<ControlPlan>(plan, timing.Milliseconds, timing.CpuMilliseconds, timing.AllocatedMegabytes);
        };
    }

    private Type Theirs(Type ours) => model.GetType(ours.FullName!, throwOnError: true)!;

    private object? Cross<T>(T value) =>
        JsonSerializer.Deserialize(JsonSerializer.SerializeToUtf8Bytes(value, TrafficJson.Compact), Theirs(typeof(T)), json);

    private sealed class FolderContext(string folder) : AssemblyLoadContext
    {
        // Falling back to this process's own library would compare today's code with itself.
        protected override Assembly? Load(AssemblyName name)
        {
            var path = Path.Combine(folder, $"{name.Name}.dll");
            return File.Exists(path) || IsOurs(name) ? LoadFromAssemblyPath(path) : null;
        }

        private static bool IsOurs(AssemblyName name) => name.Name!.StartsWith(nameof(TrafficPlatform), StringComparison.Ordinal);
    }
}
