using System.Globalization;
using static System.FormattableString;

namespace TrafficPlatform.Import;

/// <summary>One controller's timing as the file has it, in decimal seconds on the system clock.</summary>
/// <param name="Nodes">Those that it controls. The first gives it its id.</param>
internal sealed record SynchroPlan(string[] Nodes, double CycleSeconds, SynchroPhase[] Phases, UtdfRecords Timeplan, UtdfRecords Times)
{
    public const string CycleRecord = "Cycle Length";
    public const int LongestCycleSeconds = 1000;
    public const int MostPhases = 64;

    /// <summary>Three times that are each rounded to a tenth can disagree by this much.</summary>
    private const double RoundingSeconds = 0.25;

    private const int MostNodes = 8;
    private const int LongestClearanceSeconds = 100;
    private const int PedestrianRecall = 2;
    private const int Pretimed = 0;

    public string Id => Nodes[0];

    public bool IsActuated => Timeplan.Whole("Control Type", UtdfFile.Data, 0, int.MaxValue) is not (null or Pretimed);

    public bool IsLocked => Timeplan.Whole("Lock Timings", UtdfFile.Data, 0, 1) == 1;

    /// <exception cref="InputException">A time is missing, or the times contradict each other.</exception>
    public static SynchroPlan[] ReadAll(UtdfFile file)
    {
        if (file.All(UtdfFile.Phases).FirstOrDefault(times => file.Of(UtdfFile.Timeplans, times.Node) is null) is { } stray)
        {
            throw stray.Problem("Start", UtdfFile.Data, $"The node has phases, but nothing under [{UtdfFile.Timeplans}].");
        }

        return [.. file.All(UtdfFile.Timeplans).Select(timeplan => Read(timeplan, file))];
    }

    /// <summary>A time within the cycle, free of the errors of binary fractions.</summary>
    public static double Wrap(double seconds, double cycleSeconds) => Exact(Exact(seconds % cycleSeconds) + cycleSeconds) % cycleSeconds;

    public static double Exact(double seconds) => Math.Round(seconds, 3);

    public bool AreGreenTogether(SynchroPhase first, SynchroPhase second) =>
        Wrap(second.StartSeconds - first.StartSeconds, CycleSeconds) < first.GreenSeconds
        || Wrap(first.StartSeconds - second.StartSeconds, CycleSeconds) < second.GreenSeconds;

    private static SynchroPlan Read(UtdfRecords timeplan, UtdfFile file)
    {
        var cycle = timeplan.Required(CycleRecord, UtdfFile.Data, 1, LongestCycleSeconds);
        var times = file.Of(UtdfFile.Phases, timeplan.Node) ?? throw file.CutShort($"Node {timeplan.Node} has a plan, but no phases.");
        var others = Enumerable.Range(0, MostNodes).Select(place => timeplan.Text($"Node {place}", UtdfFile.Data))
            .Where(node => node is not ("" or "0"));
        SynchroPhase[] phases = [.. times.Columns.Select(column => ReadPhase(times, column, cycle)).OfType<SynchroPhase>()];
        var plan = new SynchroPlan([.. others.Prepend(timeplan.Node).Distinct()], cycle, phases, timeplan, times);
        plan.CheckRings();
        return plan;
    }

    /// <returns>Null for a column that is no phase, or a phase that is not in use.</returns>
    private static SynchroPhase? ReadPhase(UtdfRecords times, string column, double cycle)
    {
        string[] timed = ["Start", "Yield", "End", "MaxGreen"];
        if (column is not ['D', .. var digits] || !int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var number)
            || number is < 1 or > MostPhases || column != Invariant($"D{number}") || timed.All(record => times.Text(record, column) == ""))
        {
            return null;
        }

        double Clock(string record) => Wrap(times.Required(record, column, 0, LongestCycleSeconds), cycle);
        double Seconds(string record) => times.Number(record, column, 0, LongestCycleSeconds) ?? 0;
        var (start, yield, end) = (Clock("Start"), Clock("Yield"), Clock("End"));
        if (start == yield && (yield == end || Seconds("MaxGreen") == 0))
        {
            return null;
        }

        var yellow = times.Required("Yellow", column, 0, LongestClearanceSeconds);
        var allRed = times.Number("AllRed", column, 0, LongestClearanceSeconds) ?? 0;
        var (green, clearance) = (Wrap(yield - start, cycle), Wrap(end - yield, cycle));
        if (Math.Abs(clearance - yellow - allRed) > RoundingSeconds || green + clearance > cycle + RoundingSeconds)
        {
            throw times.Problem("Yield", column, Invariant(
                $"A green from {start} to {yield} s, with {yellow} s of yellow and {allRed} s of all-red, cannot end at {end} s."));
        }

        var crossingSeconds = Seconds("Walk") + Seconds("DontWalk");
        var (needed, hasWalk) = (Math.Max(Seconds("MinGreen"), crossingSeconds), crossingSeconds > 0);
        return new SynchroPhase(number, times.Whole("BRP", column, 0, SynchroPhase.HighestBrp) ?? 0, start, green, end, yellow, allRed)
        {
            NeededGreenSeconds = needed,
            MinSplitSeconds = Exact(Math.Max(Seconds("MinSplit"), needed + yellow + allRed)),
            HasWalk = hasWalk,
            HasPedestrians = (hasWalk && times.Number("PedCalls", column, 0, double.MaxValue) > 0)
                || times.Whole("Recall", column, 0, int.MaxValue) == PedestrianRecall,
        };
    }

    private void CheckRings()
    {
        if (Phases.Length == 0)
        {
            throw Times.Problem("Start", UtdfFile.Data, "No phase has a green. The file may be cut short.");
        }

        foreach (var ring in Phases.Where(phase => phase.Brp > 0).GroupBy(phase => phase.Ring).Where(ring => ring.Count() > 1))
        {
            var inOrder = ring.OrderBy(phase => phase.StartSeconds).ToList();
            foreach (var (phase, next) in inOrder.Zip([.. inOrder.Skip(1), inOrder[0]]))
            {
                if (Wrap(next.StartSeconds - phase.StartSeconds, CycleSeconds) < phase.SplitSeconds - RoundingSeconds)
                {
                    throw Times.Problem("Start", next.Column, $"It starts before phase {phase.Number} of the same ring has cleared.");
                }
            }
        }
    }
}
