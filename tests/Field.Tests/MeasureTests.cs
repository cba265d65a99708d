namespace TrafficPlatform.Field.Tests;

/// <summary>Each measure on a few events whose result follows from its definition.</summary>
public class MeasureTests
{
    [Fact]
    public void Arrivals_are_on_green_from_its_first_tenth_until_the_yellow()
    {
        var script = new Script().Green(10, 30).Green(895, 920);
        Array.ForEach([5, 10, 29.9, 30, 33, 899.9, 900], second => script.On(3, second, second + 0.1));

        Assert.Equal(["15:00 2,6,0.5", "15:15 2,1,1"], Script.Lines(script.Measure(), "arrival_on_green"));
    }

    [Theory]
    [InlineData(14, 38, "0.8,0.8,1")]
    [InlineData(14.2, 38, "0.79,0.8,0")]
    [InlineData(14, 37.9, "0.8,0.78,0")]
    public void A_split_fails_when_two_zones_together_fill_four_fifths_of_the_green_and_of_the_first_red(
        double on, double off, string cells)
    {
        var script = new Script().On(1, 0, 1).Green(10, 30).On(1, on, 25).On(2, 20, off).Add(60, 1, 2);

        Assert.Equal([$"15:00 2,20,{cells}"], Script.Lines(script.Measure(), "split_failures"));
    }

    [Theory]
    [InlineData(new[] { 12, 82, 20, 82, 22, 81 }, 0.3)]
    [InlineData(new[] { 12, 82, 14, 82, 15, 81 }, 0.15)]
    [InlineData(new[] { 12, 82, 14, 81, 24, 81 }, 0.35)]
    public void A_lost_detector_event_is_put_halfway_unless_vehicles_follow_closely(int[] timesAndCodes, double occupancy)
    {
        var script = new Script().On(1, 0, 1).Green(10, 30).Add(60, 1, 2);
        Array.ForEach([.. timesAndCodes.Chunk(2)], pair => script.Add(pair[0], pair[1], 1));

        var log = script.Measure();

        Assert.Equal(occupancy, log.Signals[0].History.Phases[0].Greens[0].Occupancy.Value.OfGreen);
        Assert.EndsWith(": 1.", Assert.Single(log.Warnings, warning => warning.Code == WarningCodes.LogEventsLost).Message);
    }

    [Fact]
    public void An_actuation_within_one_tenth_counts_and_leaves_its_detector_off()
    {
        var log = new Script().On(1, 0, 1).Green(10, 30).On(1, 15, 15).Add(60, 1, 2).Measure();

        Assert.Equal(["15:00 1,2"], Script.Lines(log, "actuations"));
        Assert.Equal(["15:00 2,20,0,0,0"], Script.Lines(log, "split_failures"));
        Assert.Empty(log.Warnings);
    }

    [Fact]
    public void A_cycle_that_lost_an_event_is_left_out_but_its_termination_counts()
    {
        var rows = new Script().On(1, 0, 1).Green(10, 30).Green(70, 100, cause: 5).Green(130, 140, cause: 6).Add(190, 1, 2).Rows;
        rows.Remove("2024-05-13 15:01:40.0,7,8,2\n");

        var log = Script.Measure(rows);

        Assert.Equal(["15:00 2,15,0,0,0"], Script.Lines(log, "split_failures"));
        Assert.Equal(["15:00 2,ForceOff,1", "15:00 2,GapOut,1", "15:00 2,MaxOut,1"], Script.Lines(log, "terminations"));
        Assert.StartsWith("Greens that have lost an event", Assert.Single(log.Warnings).Message);
    }

    [Fact]
    public void Pedestrians_wait_from_their_first_press_and_not_during_a_walk()
    {
        var script = new Script().Add(5, 90, 4).Add(5.1, 45, 4).Add(20, 90, 4).Add(35, 21, 4).Add(37, 90, 4).Add(42, 22, 4)
            .Add(45, 90, 4).Add(55, 23, 4).Add(95, 21, 4).Add(5.1, 45, 8).Add(35, 21, 8);

        Assert.Equal(["15:00 4,40,2"], Script.Lines(script.Measure(), "ped_delay"));
    }

    [Fact]
    public void Without_presses_the_calls_are_timed_and_that_is_said()
    {
        var log = new Script().Add(5, 45, 4).Green(35, 60, phase: 4).Add(35, 21, 4).Measure();

        Assert.Equal(["15:00 4,30,1"], Script.Lines(log, "ped_delay"));
        Assert.Equal(WarningCodes.LogAssumed, Assert.Single(log.Warnings).Code);
    }

    [Fact]
    public void Without_a_detector_table_it_gives_what_needs_none()
    {
        var log = new Script().Green(10, 30).On(3, 12, 13).Measure(table: null);

        Assert.Equal(["15:00 2,GapOut,1", "15:00 3,1"], [.. Script.Lines(log, "terminations"), .. Script.Lines(log, "actuations")]);
        Assert.Empty(Script.Lines(log, "arrival_on_green"));
        Assert.Equal(WarningCodes.LogDetectorsMissing, Assert.Single(log.Warnings).Code);
    }

    [Theory]
    [InlineData(true, "7,2,4,1.5,6,2.3,false")]
    [InlineData(false, "7,2,4,1.5,10,2.3,true")]
    public void Timings_are_read_past_the_greens_that_something_else_held(bool logsMinimum, string row)
    {
        var script = new Script().Cycles(8, (log, start) =>
        {
            var (from, length, isHeld) = (start + 0.3, 10 + (start / 60), start % 180 == 0);
            log.Green(from, from + length).On(1, from, from + length - (isHeld ? 4 + (start / 600) : 2.3));
            log.Add(from + (isHeld ? 9 : 6), logsMinimum ? 3 : 2, 2);
        });

        Assert.Equal([row], Script.Lines(script.Measure(), "timings"));
    }

    [Fact]
    public void Plans_are_cut_where_the_controller_says_and_a_steady_cycle_counts_for_more_than_its_word()
    {
        var script = new Script().Add(0, 132, 60).Add(0, 135, 26).Add(600, 132, 90).Add(600.1, 133, 12)
            .Cycles(20, (log, start) => log.Green(start, start + (start < 600 ? 20 : 30)));

        var plans = script.Measure().Signals[0].Plans;

        Assert.Equal(
            [(60, null, 60.0, 26, 25.5), (90, 12, 60.0, 26, 35.5)],
            plans.Select(plan => (plan.Stated.CycleSeconds, plan.Stated.OffsetSeconds, plan.KeptCycleSeconds,
                plan.Splits[0].StatedSeconds, plan.Splits[0].MedianSeconds)));
    }

    [Fact]
    public void Two_periods_are_compared_by_shares_and_rates()
    {
        var log = new Script()
            .Cycles(30, (log, start) => log.Green(start, start + 20).On(3, start + 40, start + 41).On(4, start, start + 1))
            .Cycles(15, (log, start) => log.Green(start, start + 45, cause: 5).On(3, start + 40, start + 41), from: 1800).Measure();

        var changes = new BeforeAndAfter(log, Period.Parse("15:00-15:30", ""), log, Period.Parse("2024-05-13 15:30-16:00", "")).Changes;

        Assert.Equal(
            [("arrivals_on_green_percent", 0, 100), ("max_out_or_force_off_percent", 0, 100), ("mean_green_s", 20, 45),
                ("vehicles_per_hour", 60, 0)],
            changes.Select(change => (change.Measure.Key, change.Before.Value, change.After.Value)));
    }

    [Theory]
    [InlineData("22:00-02:00", "2024-05-14 01:59", true)]
    [InlineData("2024-05-13 22:00-02:00", "2024-05-13 01:00", false)]
    [InlineData("2024-05-13..2024-05-14", "2024-05-14 23:59", true)]
    [InlineData("2024-05-13..2024-05-14 7:00-9:00", "2024-05-14 09:00", false)]
    public void A_period_is_the_same_hours_of_some_days(string period, string time, bool holds) =>
        Assert.Equal(holds, Period.Parse(period, "").Contains(new TimeStamps(isDayFirst: false).Read($"{time}:00")));
}
