namespace TrafficPlatform.Field.Tests;

public class AttentionTests
{
    private const string Table = "DeviceId,Phase,Function,Parameter\n7,2,Advance,3\n7,4,Presence,1\n";

    [Fact]
    public void A_sound_signal_has_no_finding_although_its_main_phase_is_always_forced_off() => Assert.Empty(Findings(Hour()));

    [Fact]
    public void A_stuck_detector_comes_before_the_max_outs_and_split_failures_that_it_causes() => Assert.Equal(
        [Concern.StuckDetector, Concern.SplitFailures, Concern.AlwaysMaxesOut],
        Findings(Hour(sideCause: 5, heardMinutes: 0).Add(0.5, 82, 1)).Select(finding => finding.Concern));

    [Theory]
    [InlineData(0, "Detector 1 of phase 4 is silent: it never came on.")]
    [InlineData(15, "Detector 1 of phase 4 was silent from 2024-05-13 15:15:00 to 16:00:00")]
    public void A_silent_detector_is_named_with_its_time(int heardMinutes, string text) =>
        Assert.StartsWith(text, Assert.Single(Findings(Hour(heardMinutes: heardMinutes))).Text);

    [Fact]
    public void Platoons_that_meet_red_are_poor_progression() => Assert.Equal(
        "Phase 2 had poor progression: 0 % arrived on green, which showed 58 % of the time.",
        Assert.Single(Findings(Hour(platoonSeconds: 45))).Text);

    private static IReadOnlyList<Finding> Findings(Script script) => script.Measure(Table).Signals[0].Findings;

    /// <summary>Phase 2 has 35 s of each minute and a platoon of five, and phase 4 has 10 s and two vehicles.</summary>
    private static Script Hour(int sideCause = 4, int heardMinutes = 60, int platoonSeconds = 10) => new Script()
        .Cycles(60, (log, start) => log.Green(start, start + 35, cause: 6).Green(start + 41, start + 51, sideCause, phase: 4))
        .Cycles(heardMinutes, (log, start) => log.On(1, start + 30, start + 42).On(1, start + 43, start + 44))
        .Cycles(60, (log, start) => Array.ForEach(
            [0, 2, 4, 6, 8], late => log.On(3, start + platoonSeconds + late, start + platoonSeconds + late + 1)));
}
