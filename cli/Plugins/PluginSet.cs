using System.CommandLine;
using Microsoft.Extensions.Hosting;
using TrafficPlatform.Contracts;
using TrafficPlatform.Control;
using TrafficPlatform.Model;
using TrafficPlatform.SolverHost;

namespace TrafficPlatform.Cli;

/// <summary>The plugins of one command line, beside the built-in controllers.</summary>
internal sealed class PluginSet(IReadOnlyList<Plugin> plugins)
{
    /// <summary>A plugin that is late each time would otherwise hold up a run for hours.</summary>
    private const int MostBreakdownsInARun = 3;

    public IReadOnlyList<SolverInfo> Infos => [.. plugins.Select(plugin => plugin.Info)];

    public IReadOnlyList<string> Names => [.. plugins.Select(plugin => plugin.Info.Name)];

    public static Option<string[]> Option() => new("--plugin")
    {
        Description = "Start a solver or a junction controller of your own, whose name becomes a controller. May be repeated.",
        HelpName = "COMMAND",
    };

    /// <exception cref="InputException">A command is no plugin, or two have one name.</exception>
    public static PluginSet Meet(string[]? commands, Terminal terminal, CancellationToken cancellation)
    {
        void Show(string line) => terminal.Note($"plugin: {line}");
        List<Plugin> plugins = [.. (commands ?? []).Select(command => Plugin.Meet(command, Show, cancellation))];
        return plugins.CountBy(plugin => plugin.Info.Name).FirstOrDefault(name => name.Value > 1).Key is { } shared
            ? throw new InputException($"Two plugins have the name '{shared}'. Give each its own.")
            : new PluginSet(plugins);
    }

    /// <summary>The <see cref="Runner"/>. Each run has a start of the program to itself, so nothing carries over from another.</summary>
    public RunResult Run(Network network, RunOptions options, Action<CycleRecord> onCycle, CancellationToken cancellation)
    {
        if (plugins.FirstOrDefault(plugin => plugin.Info.Name == options.Controller) is not { } named)
        {
            return ClosedLoop.RunBuiltIn(network, options, onCycle, cancellation);
        }

        using var running = new RunningPlugin(named, MostBreakdownsInARun);
        return named.Greeting.Kind == PluginKind.Solver
            ? ClosedLoop.Run(network, options, onCycle, running, cancellation)
            : ClosedLoop.RunJunctions(network, options, running, onCycle, cancellation);
    }

    /// <summary>Offers them on the platform. One start of each program serves all runs, until it is edited or its input ends.</summary>
    public void AddTo(IHostApplicationBuilder builder)
    {
        var running = plugins.ToLookup(
            plugin => plugin.Greeting.Kind, plugin => new RunningPlugin(plugin, mostBreakdowns: int.MaxValue, new PluginWatch(plugin)));
        if (running.Contains(PluginKind.Solver))
        {
            builder.AddSolvers([.. running[PluginKind.Solver]]);
        }

        foreach (var controller in running[PluginKind.Junction])
        {
            builder.AddJunctionController(controller);
        }
    }
}
