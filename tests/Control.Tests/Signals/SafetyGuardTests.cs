using System.Text.RegularExpressions;
using TrafficPlatform.Signals;

namespace TrafficPlatform.Control.Tests;

public class SafetyGuardTests
{
    /// <summary>Heads 0 and 1 are a main road and its left turn, 2 the opposing road, 3 a side road, 4 a free right turn.</summary>
    private static readonly SignalStep[] Steps =
    [
        new("GgGrs", 30, 0), new("Ggyrs", 3, -1), new("Ggrrs", 1, -1),
        new("GGrrs", 8, 1), new("yyrrs", 4, -1), new("rrrrs", 2, -1),
        new("rrrGG", 20, 2), new("rrryy", 5, -1), new("rrrrs", 2, -1),
    ];

    private static readonly string[] Cycle = [.. Steps.SelectMany(step => Enumerable.Repeat(step.State, step.Seconds))];

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    [InlineData(43)]
    [InlineData(74)]
    public void The_shipped_greens_give_the_shipped_program_at_its_offset(int offset) =>
        Assert.Equal(Enumerable.Range(0, 300).Select(time => Cycle[(time - offset + 75) % 75]), Scheduled(offset, 300, (_, _) => { }));

    [Fact]
    public void New_greens_start_with_the_next_cycle_and_keep_the_offset()
    {
        var shown = Scheduled(10, 310, (time, schedule) => schedule.Greens = time >= 20 ? [10, 8, 40] : schedule.Greens);

        var mainGreens = Regex.Matches(string.Concat(shown.Select(state => state[2])), "G+").Select(green => (green.Index, green.Length));

        Assert.Equal([(10, 30), (85, 10), (160, 10), (235, 10)], mainGreens);
    }

    [Fact]
    public void Skipping_a_phase_still_gives_every_head_its_yellow_and_clearance() => Assert.Equal(
        ["yyyrs", "yyyrs", "yyyrs", "yyrrs", "rrrrs", "rrrrs", "rrrrs"],
        Program(0).Intergreen(0, 2));

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void No_sequence_of_requests_makes_it_unsafe(int seed)
    {
        var random = new Random(seed);
        var guard = new SafetyGuard(Program(0), [7, 1, 1]);

        var shown = Enumerable.Range(0, 5000).Select(_ => guard.Step(random.Next(3) == 0 ? null : random.Next(-1, 5))).ToArray();

        int[] yellows = [4, 4, 3, 5];
        for (var head = 0; head < yellows.Length; head++)
        {
            var colours = string.Concat(shown.Select(state => char.ToUpperInvariant(state[head]))).TrimEnd('G', 'Y');
            Assert.Matches($"^(R|G{{{(head == 2 ? 7 : 5)},}}Y{{{yellows[head]}}}){{100,}}$", colours);
        }

        var roads = string.Concat(shown.Select(state => (state[..3].Any(ShippedTimings.IsGreen), state[3] == 'G') switch
        {
            (true, true) => 'X',
            (true, false) => 'M',
            (false, true) => 'S',
            _ => '-',
        }));
        Assert.DoesNotMatch("X|M-{0,5}S|S-{0,6}M", roads);
        Assert.DoesNotContain(shown, state => state[1] == 'G' && state[2] != 'r');
    }

    private static SignalProgram Program(int offset) => new(new SignalLayout(Steps, offset, [.. Enumerable.Range(0, 5).Select(head => new SignalHead(head, 0))]));

    private static string[] Scheduled(int offset, int seconds, Action<int, SplitSchedule> change)
    {
        var program = Program(offset);
        var (guard, schedule) = (new SafetyGuard(program, [5, 5, 5]), new SplitSchedule(program));
        return
        [
            .. Enumerable.Range(0, seconds).Select(time =>
            {
                change(time, schedule);
                return guard.Step(schedule.Request(guard));
            }),
        ];
    }
}
