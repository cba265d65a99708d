using static System.FormattableString;

namespace TrafficPlatform.Capacity;

/// <summary>What a reader has to know about an analysis.</summary>
internal static class CapacityNotes
{
    public static IEnumerable<string> Basis(Network network, TurnVolumes volumes)
    {
        yield return volumes.AreCounted
            ? "Flows are the counted volumes, each divided by its peak hour factor."
            : Invariant($"Flows are those of the demand from minute {volumes.FromSeconds / 60:0.#} to {volumes.ToSeconds / 60:0.#}, ")
                + "on the quickest routes at free flow."
                + (TurnVolumes.HasCounts(network) ? " The movements' own volumes are not used, since the demand has been replaced." : "");
        var (vehicles, control) = (volumes.VehPerHour.Sum(), network.Control);
        if (volumes.VehPerHour.Zip(volumes.CavShares, (flow, share) => flow * share).Sum() is > 0 and var cavs)
        {
            yield return Invariant($"{100 * cavs / vehicles:0.#} % of the traffic is CAVs. ")
                + "Saturation flows rise as the mean headway falls, "
                + Invariant($"with {control.CavHeadwaySeconds} s for a CAV and {control.HdvHeadwaySeconds} s for any other vehicle.");
        }
    }

    public static IEnumerable<string> Limits(Network network, StreetModel street, IReadOnlyList<JunctionCapacity> junctions)
    {
        yield return "The method is that of the Highway Capacity Manual, 7th edition, for 15 minutes that start without a queue. "
            + "It gives no level of service for pedestrians or cyclists, and leaves out transit priority, trains and incidents.";
        yield return "A queue that outgrows its bay or its link is marked, but takes no capacity from other lanes or from the junction "
            + "behind, and a full approach does not thin the traffic after it. Simulate such places.";
        if (street.Signals.Any(signal => signal.Layout.Type != ControlType.Pretimed))
        {
            yield return "Actuated greens are estimated means for even arrivals. Gap reduction is left out.";
        }

        if (street.Signals.Length > 1)
        {
            yield return "Platoons run at the speed limit between signals on one cycle or half of it. Other traffic arrives evenly.";
        }

        if (street.Turns.Any(turn => turn is { MayTurnOnRed: true, VehPerHour: > 0 }))
        {
            yield return "Turns on red are estimated from the gaps, and add capacity. The Manual has none unless they were counted.";
        }

        if (street.Turns.Any(
            turn => turn is { VehPerHour: > 0, Movement.Signal: >= 0, HasStatedFlow: false, Conditions.IdealVehPerHour: null }))
        {
            var vehPerHour = 3600 / network.Control.HdvHeadwaySeconds;
            yield return Invariant($"Where no saturation flow is stated, a through lane has {vehPerHour:N0} veh/h, ")
                + "from control.hdvHeadwaySeconds.";
        }

        if (street.Turns.Any(turn => turn.VehPerHour > 0 && GivingWay.Applies(turn)))
        {
            yield return "Without a signal, drivers cross in one go, meet no platoons, and do not hold up those behind who have right of "
                + "way. A sign to give way and a roundabout count as a stop sign, and CAVs change nothing there.";
        }

        if (network.Scenario.SumoConfig is not null)
        {
            yield return "SUMO's own actuated programs count as pretimed, and its vehicles may take other routes.";
        }

        var analysed = junctions.Select(junction => junction.Junction);
        if (network.Signals.Select(signal => signal.Id).Except(analysed).ToList() is [_, ..] empty)
        {
            yield return Invariant($"Signals without any volume are left out: {empty.Count:N0}, which are {RunWarning.Some(empty)}.");
        }
    }
}
