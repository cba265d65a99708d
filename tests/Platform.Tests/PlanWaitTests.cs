namespace TrafficPlatform.Platform.Tests;

/// <summary>A solve's time limit is 30 s here, and the deadline 90 s.</summary>
public sealed class PlanWaitTests
{
    private static readonly RunDocument Simulated = new()
    {
        ScenarioHash = "",
        TimeLimitSeconds = 30,
        Run = new()
        {
            Id = "a",
            Status = RunStatus.Running,
            Scenario = "a",
            Controller = "headway",
            Plant = "builtin",
            DeadlineSeconds = 90,
            CreatedAt = default,
        },
    };

    [Theory]
    [InlineData("NotRequested", "3 Resend, 9 Resend, 21 Resend, 45 Resend, 69 Resend, 90 FallBack")]
    [InlineData("InLine", "90 FallBack")]
    [InlineData("First", "50 Resend, 90 FallBack")]
    [InlineData("ServiceOffline", "10 StepAside")]
    [InlineData("StoreFault", "")]
    public void A_simulated_run_sends_again_only_what_may_be_lost(string standing, string expected) =>
        Assert.Equal(expected, Steps(Simulated, standing));

    [Fact]
    public void A_run_that_waits_its_turn_loses_no_time_in_line() =>
        Assert.Equal("", Steps(Simulated with { WaitsItsTurn = true }, "InLine"));

    [Theory]
    [InlineData("InLine")]
    [InlineData("ServiceOffline")]
    [InlineData("StoreFault")]
    public void A_live_session_gets_its_fallback_at_the_deadline_whatever_is_wrong(string standing) =>
        Assert.Equal("90 FallBack", Steps(Simulated with { Session = new() }, standing));

    /// <summary>What is called for in ten minutes of one standing, and in which second.</summary>
    private static string Steps(RunDocument document, string standing)
    {
        var (wait, step) = (new PlanWait(document), WaitStep.Wait);
        List<string> steps = [];
        for (var second = 1; second <= 600 && step is WaitStep.Wait or WaitStep.Resend; second++)
        {
            step = wait.Next(Enum.Parse<Standing>(standing), TimeSpan.FromSeconds(1));
            steps.AddRange(step == WaitStep.Wait ? [] : [$"{second} {step}"]);
        }

        return string.Join(", ", steps);
    }
}
