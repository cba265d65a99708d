using TrafficPlatform.Model;

namespace TrafficPlatform.Reports;

/// <summary>What has to be said about a plan's timings before anybody keys them in.</summary>
internal static class PlanWarnings
{
    public const string DoNotKeyIn = "Do not key these times in. The clearances are rounded, the minimums include the pedestrians' time, "
        + "and the offset is not the controller's own. Import the Synchro file again.";

    private const int ListedSignals = 40;

    /// <param name="planned">Those of every signal in every period.</param>
    public static IEnumerable<RunWarning> Of(Network network, IEnumerable<TimingSheet> planned)
    {
        var compass = new Compass(network);
        string Names(IEnumerable<NetworkSignal> signals) => RunWarning.Some(signals.Select(compass.NameOf), ListedSignals);
        var before = TimingSheet.Of(network);
        var joined = planned.Where(sheet => sheet.Control != before[sheet.Signal.Index].Control)
            .Select(sheet => network.Signals[sheet.Signal.Index]).Distinct().ToList();
        if (joined.Count > 0)
        {
            yield return new RunWarning(
                WarningCodes.SignalsJoined,
                $"The plan coordinates signals that run free now, so their Control Type changes: {Names(joined)}. "
                    + "To leave one free, lock it.",
                "signals");
        }

        if (network.Signals.Where(signal => LacksController(network.Scenario, signal)).ToList() is [_, ..] rounded)
        {
            yield return new RunWarning(WarningCodes.TimingsRounded, $"{DoNotKeyIn} The signals: {Names(rounded)}.", "timing sheets");
        }
    }

    /// <summary>Whether the street may actuate signals of which the scenario has only the fixed times.</summary>
    public static bool MayBeActuated(Scenario scenario) =>
        ScenarioDoubts.Of(scenario).Any(doubt => doubt.Code == WarningCodes.ActuationIgnored);

    /// <summary>Whether it came from Synchro by a release that kept only the whole seconds.</summary>
    public static bool LacksController(Scenario scenario, NetworkSignal signal) =>
        ScenarioDoubts.IsFromSynchro(scenario) && signal.View.Source != SignalSource.Design;
}
