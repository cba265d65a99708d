using TrafficPlatform.Model;
using TrafficPlatform.Platform;
using TrafficPlatform.ServiceDefaults;

namespace TrafficPlatform.Web.Dashboard;

internal static class Refusals
{
    /// <summary>What to tell the user, or null if the error is a fault of the program.</summary>
    public static IReadOnlyList<InputProblem>? Of(Exception error) => error switch
    {
        InputException input => input.Problems,
        PlatformException => [new(null, null, error.Message)],
        _ when StoreFault.Of(error) is { } fault => [new(null, null, fault.Reason)],
        _ => null,
    };

    /// <summary>What the work was refused for; empty if it was done.</summary>
    public static async Task<IReadOnlyList<InputProblem>> TryAsync(Func<Task> work)
    {
        try
        {
            await work();
            return [];
        }
        catch (Exception error) when (Of(error) is { } problems)
        {
            return problems;
        }
    }

    /// <inheritdoc cref="TryAsync"/>
    public static IReadOnlyList<InputProblem> Try(Action work)
    {
        try
        {
            work();
            return [];
        }
        catch (InputException error)
        {
            return error.Problems;
        }
    }

    /// <summary>For ending one of several things, of which somebody else may have deleted any.</summary>
    public static async Task UnlessGoneAsync(Func<Task> end)
    {
        try
        {
            await end();
        }
        catch (PlatformException refused) when (refused.Refusal == Refusal.NotFound)
        {
            // There is nothing left to end.
        }
    }

    public static PlatformException Missing() => new(Refusal.NotFound, "It does not exist.");
}
