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

        draft.SetGreen(0, "57");
        Assert.Equal(new SignalTiming(150, 10, [57, 24, 54]), draft.Timing);
    }

    [Theory]
    [InlineData("")]
    [InlineData("16")]
    [InlineData("90.5")]
    [InlineData("99999999999")]
    public void A_cycle_that_cannot_be_run_is_refused_until_it_is_mended(string typed)
    {
        draft.SetCycle(typed);
        Assert.Equal(("Cycle", typed, false), (draft.Problems.Single().Place, draft.TextOf("Cycle", 90), draft.IsChanged));

        draft.SetCycle("90");
        Assert.Empty(draft.Problems);
    }
}
