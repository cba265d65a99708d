using TrafficPlatform.Contracts;

namespace TrafficPlatform.Platform;

/// <summary>Where a cycle stands that has no plan yet.</summary>
internal enum Standing
{
    /// <summary>No solver has been asked. The measurement is on its way, or lost.</summary>
    NotRequested,

    /// <summary>The solver has older requests to answer.</summary>
    InLine,

    /// <summary>The request is the solver's oldest, so it is being solved unless it is lost.</summary>
    First,

    /// <summary>Estimation, Routing or the solver is offline.</summary>
    ServiceOffline,

    /// <summary>The store takes no writes, so no stage can leave its result.</summary>
    StoreFault,
}

internal enum WaitStep
{
    Wait,
    Resend,
    FallBack,

    /// <summary>Give the run's place on its worker to another.</summary>
    StepAside,
}

/// <summary>The clocks of one cycle's wait for its plan, and what they call for.</summary>
internal sealed class PlanWait(RunDocument document)
{
    private static readonly TimeSpan Poll = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan FirstResend = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan SlowestResend = TimeSpan.FromSeconds(24);

    /// <summary>A longer gap between two looks was an outage of the store, which a simulator sits out.</summary>
    private static readonly TimeSpan LongestLook = 2 * Poll;

    /// <summary>Stepping aside costs a replay, and after an outage every replica is heard again within this.</summary>
    private static readonly TimeSpan OfflinePatience = 2 * Heartbeat.Interval;

    private TimeSpan resendAfter = FirstResend;
    private Standing last;
    private TimeSpan unchangedFor;

    /// <summary>Of the deadline.</summary>
    public TimeSpan Left { get; private set; } = TimeSpan.FromSeconds(document.Run.DeadlineSeconds);

    public TimeSpan UntilNextLook => Left < Poll && !StopsDeadline(last) ? Left : Poll;

    /// <summary>A street does not wait, whatever the reason.</summary>
    private bool IsSimulated => document.Session is null;

    /// <summary>A solver has had its time limit, and has had the time to be replaced if it died.</summary>
    private TimeSpan LostAfter => TimeSpan.FromSeconds(document.TimeLimitSeconds) + Heartbeat.Lifetime;

    /// <param name="elapsed">Since the last call.</param>
    public WaitStep Next(Standing standing, TimeSpan elapsed)
    {
        elapsed = IsSimulated && elapsed > LongestLook ? LongestLook : elapsed;
        (unchangedFor, last) = (standing == last ? unchangedFor + elapsed : elapsed, standing);
        Left -= StopsDeadline(standing) ? TimeSpan.Zero : elapsed;
        if (Left <= TimeSpan.Zero)
        {
            return WaitStep.FallBack;
        }

        return standing switch
        {
            Standing.ServiceOffline when IsSimulated && unchangedFor >= OfflinePatience => WaitStep.StepAside,
            Standing.NotRequested when unchangedFor >= resendAfter => Resend(),
            Standing.First when unchangedFor >= LostAfter => Resend(),
            _ => WaitStep.Wait,
        };
    }

    private bool StopsDeadline(Standing standing) => standing switch
    {
        Standing.InLine => document.WaitsItsTurn,
        Standing.ServiceOffline or Standing.StoreFault => IsSimulated,
        _ => false,
    };

    private WaitStep Resend()
    {
        (unchangedFor, resendAfter) = (TimeSpan.Zero, resendAfter < SlowestResend ? 2 * resendAfter : SlowestResend);
        return WaitStep.Resend;
    }
}
