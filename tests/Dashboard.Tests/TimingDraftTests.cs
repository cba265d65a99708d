using TrafficPlatform.Import;
using TrafficPlatform.Scenarios;
using TrafficPlatform.Web.Dashboard;

namespace TrafficPlatform.Dashboard.Tests;

public class TimingDraftTests
{
    /// <summary>Its greens are 36, 12 and 27 s in a cycle of 90 s.</summary>
    private readonly TimingDraft draft = new(new Network(BundledScenarios.Get("market-town")).Signals[0]);

    [Fact]
    public void A_cycle_scales_the_greens_and_a_green_changes_the_cycle()
    {
        draft.SetCycle("165");
        draft.SetOffset("160");
        Assert.Equal(new SignalTiming(165, 160, [72, 24, 54]), draft.Timing);

        draft.SetGreen(0, "87");
        Assert.Equal(new SignalTiming(180, 160, [87, 24, 54]), draft.Timing);
    }

    [Fact]
    public void An_offset_outlasts_a_cycle_that_is_too_short_for_it_on_the_way()
    {
        draft.SetOffset("80");

        draft.SetGreen(0, "10");
        Assert.Equal(("80", "Offset"), (draft.OffsetText, draft.Problems.Single().Place));

        draft.SetGreen(2, "53");
        Assert.Equal(new SignalTiming(90, 80, [10, 12, 53]), draft.Timing);
        Assert.Empty(draft.Problems);
    }

    [Fact]
    public void A_ring_controller_is_edited_by_the_offset_and_the_phases_of_its_file()
    {
        var ring = MillRoad(junction: 3);
        string[] Greens() => [.. Enumerable.Range(0, 8).Select(ring.GreenText)];
        Assert.Equal(("120", "12", false), (ring.CycleText, ring.OffsetText, ring.IsChanged));
        Assert.Equal(["13", "42.5", "15", "28.5", "19", "36.5", "13", "30.5"], Greens());

        // Phase 5 ends as phase 6 starts, which is the moment that the offset names, and phase 2 runs beside it.
        ring.SetGreen(4, "25");
        Assert.Equal(["13", "48.5", "15", "28.5", "25", "36.5", "13", "30.5"], Greens());
        Assert.Equal(("126", "12", 12), (ring.CycleText, ring.OffsetText, ring.Sheet.Phases[5].Times.StartSeconds));

        ring.SetOffset("40");
        Assert.Equal((40, 40 - 25 - 5), (ring.Sheet.Phases[5].Times.StartSeconds, ring.Timing.OffsetSeconds));
    }

    [Fact]
    public void A_field_has_its_phases_own_number_and_keeps_its_minimum()
    {
        var ring = MillRoad(junction: 2);

        ring.SetGreen(1, "18");

        // Phase 4 has 5 s of walk and 14 s of flashing don't walk.
        Assert.Equal("Green of phase 4", ring.Problems.Single().Place);
        Assert.Contains("from 19.5 to", ring.Problems.Single().Message);
    }

    [Theory]
    [InlineData("")]
    [InlineData("16")]
    [InlineData("90.5")]
    [InlineData("99999999999")]
    public void A_cycle_that_cannot_be_run_is_refused_until_it_is_mended(string typed)
    {
        draft.SetCycle(typed);
        Assert.Equal(("Cycle", typed, false), (draft.Problems.Single().Place, draft.CycleText, draft.IsChanged));

        draft.SetCycle("90");
        Assert.Empty(draft.Problems);
    }

    private static TimingDraft MillRoad(int junction)
    {
        var path = Path.Combine(TestEnvironment.RepositoryRoot, "examples", "corridor", "mill-road.csv");
        return new TimingDraft(new Network(Importer.Import(path, new()).Scenario).Signals[junction - 1]);
    }
}
