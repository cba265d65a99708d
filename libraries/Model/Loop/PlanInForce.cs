namespace TrafficPlatform.Model;

/// <summary>What the signals follow during a cycle: its own plan, else the last valid one for a few cycles, else none.</summary>
/// <param name="Plan">Checked and rounded; null if there is no recent plan.</param>
/// <param name="State">The state that the plan was made for, or without a plan this cycle's state, if one came.</param>
/// <param name="AgeCycles">0 for this cycle's own plan.</param>
/// <param name="Fallback">Why this cycle counts as a fallback, if it does.</param>
public sealed record PlanInForce(PlanSource Source, ControlPlan? Plan, TrafficState? State, int AgeCycles, string? Fallback)
{
    /// <summary>After this many cycles a plan says less about the traffic than the fixed-time program does.</summary>
    private const int ReuseCycles = 3;

    /// <param name="previous">Null in the first cycle.</param>
    /// <param name="decision">Null if none came in time.</param>
    public static PlanInForce Next(Network network, PlanInForce? previous, CycleDecision? decision)
    {
        var fallback = decision?.Error ?? "No plan arrived in time.";
        if (decision?.Plan is { } plan)
        {
            if (PlanCheck.Problem(network, plan) is not { } problem)
            {
                var ranOut = plan.Status == SolveStatus.TimeLimit ? "The time limit was reached; the best plan found was used." : null;
                return new PlanInForce(PlanSource.Solver, GreenRounding.Round(network, plan), decision.State, 0, ranOut);
            }

            fallback = $"Invalid plan: {problem}.";
        }

        return previous is { Plan: not null, AgeCycles: < ReuseCycles }
            ? previous with { Source = PlanSource.LastPlan, AgeCycles = previous.AgeCycles + 1, Fallback = fallback }
            : new PlanInForce(PlanSource.FixedTime, null, decision?.State, 0, fallback);
    }
}
