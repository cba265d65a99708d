using TrafficPlatform.Model;

namespace TrafficPlatform.Control;

/// <summary>What runs and sessions have to agree on about the plan in force.</summary>
internal static class PlansInForce
{
    /// <summary>Before the first plan, and under a controller without a solver.</summary>
    public static PlanInForce None { get; } = new(PlanSource.None, null, null, 0, null);

    /// <summary>The time until the next plan, which follows the cycles if this one sets any.</summary>
    public static int StepSeconds(this PlanInForce inForce, Network network) => inForce.Plan is { SetsTimings: true } plan
        ? network.StepSecondsFor(network.Signals.Select(plan.CycleOf))
        : network.StepSeconds;
}
