namespace TrafficPlatform.Scenarios.Tests;

public class TimetableTests
{
    private static readonly string Town = Samples.Edited("links:", """
              timetable:
                - {fromMin: 2.5, cycleSeconds: 40, offsetSeconds: 7, greenSeconds: [18, 12]}
                - {fromMin: 8, cycleSeconds: 90, greenSeconds: [30, 50]}
        control: {lockedSignals: [centre], minCycleSeconds: 40, maxCycleSeconds: 90}
        links:
        """);

    [Theory]
    [InlineData("fromMin: 8", "fromMin: 2.5", "line 15", "[1].fromMin", "after the plan before it, at 2.5 min")]
    [InlineData("fromMin: 2.5", "fromMin: -1", "line 14", "[0].fromMin", "out of range")]
    [InlineData("[18, 12]", "[30]", "line 14", "[0].greenSeconds", "each of the 2 phases, not 1")]
    [InlineData("[18, 12]", "[26, 4]", "line 14", "[0].greenSeconds[1]", "phase 2's minimum green of 5 s")]
    [InlineData("[18, 12]", "[-18, 12]", "line 14", "[0].greenSeconds[0]", "minimum green")]
    [InlineData("[30, 50]", "[30, 49]", "line 15", "[1].cycleSeconds", "take 89 s, but the cycle is 90 s")]
    [InlineData("[30, 50]", "[2147483647, 2147483647]", "line 15", "[1].cycleSeconds", "take 4294967304 s")]
    [InlineData("cycleSeconds: 40", "cycleSeconds: 0", "line 14", "[0].cycleSeconds", "out of range")]
    [InlineData("offsetSeconds: 7", "offsetSeconds: -7", "line 14", "[0].offsetSeconds", "out of range")]
    public void A_mistake_is_named_with_its_file_and_line(string right, string wrong, string line, string key, string cause)
    {
        var problem = Assert.Single(Samples.Problems(Town.Replace(right, wrong)));

        Assert.Equal(("a.yaml", $"{line}, junctions[0].signal.timetable{key}"), (problem.File, problem.Place));
        Assert.Contains(cause, problem.Message);
    }

    [Fact]
    public void A_phase_whose_own_green_is_under_the_minimum_may_keep_it()
    {
        var text = Town.Replace("{serves: [north]}", "{serves: [north], greenSeconds: 4}").Replace("[18, 12]", "[26, 4]");

        Assert.Equal([26, 4], Samples.Parse(text).Junctions[0].Signal.Timetable[0].GreenSeconds);
    }

    [Theory]
    [InlineData("b.yaml")]
    [InlineData("b.json")]
    public void A_timetable_and_the_limits_of_retiming_survive_a_file(string name)
    {
        var read = Samples.Parse(ScenarioFile.ToText(Samples.Parse(Town), name), name);

        Assert.Equal(
            ["2.5 40 7 18+12", "8 90 0 30+50"],
            read.Junctions[0].Signal.Timetable.Select(plan => FormattableString.Invariant(
                $"{plan.FromMin} {plan.CycleSeconds} {plan.OffsetSeconds} {string.Join('+', plan.GreenSeconds)}")));
        Assert.Equal(new ControlSettings { LockedSignals = ["centre"], MinCycleSeconds = 40, MaxCycleSeconds = 90 }, read.Control);
    }
}
