using TrafficPlatform.Control;
using TrafficPlatform.Model;

namespace TrafficPlatform.Reports;

/// <summary>The two controllers that stand for the signals as they came.</summary>
internal static class Baselines
{
    public const string AsBuilt = "as-built";

    /// <summary>Whether a name is that of either.</summary>
    public static bool Has(string controller) => controller is AsBuilt or Controllers.Fixed;

    /// <summary>Whether they give the same results, as they do unless a signal has a design with an actuated plan.</summary>
    public static bool AreSameIn(Scenario scenario) =>
        !scenario.Junctions.Any(junction => junction.Signal?.HasActuatedPlan() == true);
}
