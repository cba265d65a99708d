using TrafficPlatform.Model;

namespace TrafficPlatform.Contracts;

public enum PluginKind
{
    /// <summary>It answers each <see cref="SolveCycle"/> with a <see cref="PluginPlan"/>.</summary>
    Solver,

    /// <summary>It answers each <see cref="ChoosePhases"/> with a <see cref="PhasesChosen"/>.</summary>
    Junction,
}

/// <summary>The first line of a plugin, which is a program that has one message to a line on its standard streams.</summary>
public sealed record PluginGreeting : Message
{
    /// <summary>The environment variable that is set for a program that has been started as a plugin.</summary>
    public const string Variable = "TRAFFIC_PLUGIN";

    public required PluginKind Kind { get; init; }

    /// <inheritdoc cref="SolverInfo.Name"/>
    public required string Name { get; init; }

    /// <summary>The plugin's own version. <see cref="Message.Version"/> is that of the messages.</summary>
    public string Release { get; init; } = "0";

    /// <inheritdoc cref="SolverInfo.Build"/>
    public string? Build { get; init; }

    public string Description { get; init; } = "";

    /// <summary>The files that hold its code. A server starts it anew when one of them is edited.</summary>
    public IReadOnlyList<string>? Files { get; init; }

    public static PluginGreeting Of(PluginKind kind, SolverInfo info) =>
        new() { Kind = kind, Name = info.Name, Release = info.Version, Build = info.Build, Description = info.Description };

    public SolverInfo ToInfo() => new(Name, Release, Description, []) { Build = Build };
}

/// <summary>The part of a <see cref="PlanComputed"/> that a plugin has to give.</summary>
public sealed record PluginPlan : Message
{
    public ControlPlan? Plan { get; init; }

    /// <inheritdoc cref="PlanComputed.WarmStart"/>
    public string? WarmStart { get; init; }

    public string? Error { get; init; }
}
