using System.Globalization;

namespace TrafficPlatform.Capacity.Tests;

/// <summary>
/// Synchro's own report of eight signals and two stop signs. It does not print every input. So its adjusted saturation flows stand for
/// widths and grades, its platoon ratios for offsets, and the greens are estimated from its maximum settings.
/// </summary>
public class SynchroReportTests
{
    private const double IdealVehPerHour = 2100, ExtraLostSeconds = -1.5;

    /// <summary>By signal, each phase with what it serves and permits. One with a star is actuated, and the others run in full.</summary>
    private static readonly Dictionary<int, string[]> Phasing = new()
    {
        [1] = ["1* SBL", "2 NBT NBR/NBL", "6 SBT SBR", "4 EBT EBR/EBL", "7* EBL", "8 WBT WBR"],
        [2] = ["2 NBT/NBL", "6 SBT SBR", "4* EBL EBR"],
        [3] = ["2 NBT NBR/NBL", "6 SBT SBR/SBL", "4 EBT EBR/EBL", "8 WBT WBR/WBL"],
        [4] = ["2 NBT/NBL", "6 SBT SBR", "4 EBL EBR"],
        [7] = ["2 NBT NBR", "6 SBT/SBL", "4* EBL EBT EBR"],
        [8] = ["2 NBT NBR/NBL", "6 SBT SBR/SBL", "4 EBT EBR/EBL", "8 WBT WBR/WBL"],
        [9] = ["2 NBT NBR/NBL", "6 SBT SBR/SBL", "4 EBT EBR/EBL", "8 WBT WBR/WBL"],
        [10] = ["2 NBT NBR/NBL", "6 SBT SBR/SBL", "4 EBT EBR/EBL", "8 WBT WBR/WBL"],
    };

    [Fact]
    public void Nine_in_ten_lane_groups_have_its_delay_within_a_tenth_or_two_seconds()
    {
        var groups = (
            from signal in Phasing.Keys
            let page = new Page(signal)
            let junction = Signal(page, Phasing[signal]).Analyse(ControlType.Coordinated)
            from turn in page.Turns
            where page.Number("Grp Volume", turn) > 0
            let own = junction.LaneGroups.Where(each => each.LaneGroup[..2] == turn[..2] && each.LaneGroup[2..].Contains(turn[2]))
                .MinBy(each => each.LaneGroup.Length)
            select (signal, own, Delay: page.Number("LnGrp Delay", turn), Queue: page.Number("%ile BackOfQ", turn))).ToList();
        var near = groups.Count(each => Math.Abs(each.own.DelaySeconds - each.Delay) <= Math.Max(2, 0.1 * each.Delay));
        var nearQueues = groups.Count(each => Math.Abs(each.own.Queue95Vehicles - each.Queue) <= Math.Max(1.5, 0.1 * each.Queue));

        groups.ForEach(each => TestContext.Current.TestOutputHelper.WriteLine(
            $"{each.signal} {each.own.LaneGroup}: {each.own.DelaySeconds} s for {each.Delay}"));
        TestContext.Current.TestOutputHelper.WriteLine($"Of {groups.Count}, {near} delays and {nearQueues} queues are near.");
        Assert.InRange(near, 0.9 * groups.Count, groups.Count);
        Assert.InRange(nearQueues, 0.9 * groups.Count, groups.Count);
    }

    [Fact]
    public void A_turn_from_a_stop_sign_has_its_capacity_delay_and_queue()
    {
        var page = new Page(5);
        var junction = new Crossroads()
            .Turn("EBR", [0], page.AtSign("EBR") with { GradePercent = page.Number("Grade", "EBL") }, "SBT", Stopping)
            .Turn("NBT", [0, 1], page.AtSign("NBT")).Turn("SBT", [0, 1], page.AtSign("SBT")).Analyse();

        page.AssertLane("EBLn1", junction.LaneGroups.Single());
        Assert.Null(junction.LevelOfService);
    }

    [Fact]
    public void A_shared_lane_at_a_stop_sign_waits_for_the_turn_off_the_main_road()
    {
        var page = new Page(6);
        MovementConditions Side(string turn) => page.AtSign(turn) with { GradePercent = page.Number("Grade", "WBT") };
        var junction = new Crossroads()
            .Turn("NBL", [1], page.AtSign("NBL"), "SBT").Turn("NBT", [0], page.AtSign("NBT")).Turn("SBT", [0, 1], page.AtSign("SBT"))
            .Turn("WBL", [0], Side("WBL"), "NBL NBT SBT", Stopping).Turn("WBT", [0], Side("WBT"), "NBL NBT SBT", Stopping)
            .Turn("WBR", [0], Side("WBR"), "NBT", Stopping).Analyse();

        page.AssertLane("NBL", junction.LaneGroups.Single(group => group.LaneGroup == "NBL"));

        // Synchro gives the through movement no capacity and leaves it out of the lane's, which makes that lane better than ours.
        Assert.InRange(junction.LaneGroups.Single(group => group.LaneGroup == "WBLTR").DelaySeconds, 17.1, 25);
    }

    private static Movement Stopping(Movement movement) => movement with { StopSign = true };

    private static Crossroads Signal(Page page, string[] phasing)
    {
        var roads = new Crossroads { SpeedKmh = 48 };
        foreach (var approach in page.Turns.Reverse().GroupBy(turn => turn[..2]))
        {
            var (opposite, used) = (Crossroads.Opposite(approach.Key), 0);
            foreach (var turn in approach)
            {
                // A turn without lanes shares the nearest one, and the report lists the turns from the left.
                var count = int.Parse(page.Text("Lane Config", turn).Trim('<', '>'), CultureInfo.InvariantCulture);
                int[] lanes = count > 0 ? [.. Enumerable.Range(used, count)] : [Math.Max(0, used - 1)];
                used += count;
                if (page.Number("Traffic Volume", turn) > 0)
                {
                    roads.Turn(turn, lanes, page.AtSignal(turn), turn[2] == 'L' ? $"{opposite}T {opposite}R" : "");
                }
            }
        }

        foreach (var phase in phasing)
        {
            var (number, turns) = ($"{phase[0]}", phase[2..].Split('/'));
            double Timer(string row) => page.Number(row, number, "Timer");
            roads.Phase(
                phase[0] - '0', Math.Round(Timer("Max Green") + Timer("Change Period"), 1), Timer("Change Period"), turns[0],
                turns.ElementAtOrDefault(1) ?? "", own => own with { Recall = phase[1] == '*' ? Recall.None : Recall.Maximum });
        }

        return roads;
    }

    /// <summary>The rows of one junction, whose cells are named by a row of headings.</summary>
    private sealed class Page(int junction)
    {
        private readonly List<string[]> rows =
        [
            .. File.ReadLines(TestEnvironment.Data("field", "hcm", "synchro-report.txt"))
                .SkipWhile(line => !line.StartsWith($"{junction}: ", StringComparison.Ordinal))
                .TakeWhile(line => !line.Contains("Synchro 11 Report", StringComparison.Ordinal))
                .Select(line => line.Split('\t', StringSplitOptions.TrimEntries)),
        ];

        public IEnumerable<string> Turns => Row("Movement").Skip(1).Where(cell => cell != "");

        public string Text(string row, string column, string headings = "Movement") =>
            Row(row).ElementAtOrDefault(Array.IndexOf(Row(headings), column));

        public double Number(string row, string column, string headings = "Movement") =>
            double.TryParse(Text(row, column, headings), CultureInfo.InvariantCulture, out var number) ? number : 0;

        public MovementConditions AtSign(string turn) =>
            new() { VehPerHour = Number("Mvmt Flow", turn), HeavyPercent = Number("Heavy Vehicles", turn) };

        public MovementConditions AtSignal(string turn) => new()
        {
            VehPerHour = Number("Adj Flow Rate", turn),
            IdealVehPerHour = IdealVehPerHour,
            LocalFactor = Number("Adj Sat Flow", turn) / IdealVehPerHour,
            BusesPerHour = Math.Round(250 * (1 - Number("Parking Bus", turn))),
            ExtraLostSeconds = ExtraLostSeconds,
            PlatoonRatio = Number("HCM Platoon Ratio", turn),
        };

        public void AssertLane(string lane, LaneGroupCapacity own)
        {
            double Reported(string row) => Number(row, lane, "Minor Lane");
            Assert.Equal(Reported("Capacity"), own.CapacityVehPerHour, 0.01 * Reported("Capacity"));
            Assert.Equal(Reported("HCM Ctrl Dly (s/v)"), own.DelaySeconds, 0.2);
            Assert.Equal(Reported("HCM 95th"), own.Queue95Vehicles, 0.15);
            Assert.Equal(Text("HCM Lane LOS", lane, "Minor Lane"), own.LevelOfService);
        }

        private string[] Row(string start) => rows.First(row => row[0].StartsWith(start, StringComparison.Ordinal));
    }
}
