using System.Text.Json;
using Microsoft.AspNetCore.Mvc;
using TrafficPlatform.Model;
using TrafficPlatform.Platform;
using TrafficPlatform.ServiceDefaults;

namespace TrafficPlatform.Web.Api;

/// <summary>Turns every failure into RFC 9457 problem details.</summary>
internal static partial class Problems
{
    public static void UseProblemDetails(this WebApplication app)
    {
        app.UseExceptionHandler();
        app.UseWhen(context => context.Request.Path.StartsWithSegments("/api"), api => api.UseStatusCodePages());
        app.Use(async (context, next) =>
        {
            try
            {
                await next(context);
            }
            catch (Exception error) when (!context.Response.HasStarted && Describe(error) is { } problem)
            {
                if (problem.Status is StatusCodes.Status429TooManyRequests or StatusCodes.Status503ServiceUnavailable)
                {
                    context.Response.Headers.RetryAfter = "2";
                }

                if (StoreFault.CanBeWaitedOut(error))
                {
                    LogOutage(app.Logger, error.Message);
                }

                await Results.Problem(problem).ExecuteAsync(context);
            }
        });
    }

    [LoggerMessage(LogLevel.Warning, "A request was refused because of the store: {Reason}")]
    private static partial void LogOutage(ILogger logger, string reason);

    private static ProblemDetails? Describe(Exception error) => error switch
    {
        InputException input => BadInput(input),
        PlatformException refused => new() { Status = StatusOf(refused.Refusal), Detail = refused.Message },
        BadHttpRequestException bad when BindingErrors.Explain(bad) is { } problem => BadInput(new([problem])),
        BadHttpRequestException bad => new() { Status = bad.StatusCode, Detail = bad.Message },
        _ when StoreFault.Of(error) is { } fault => new() { Status = StatusOf(fault), Detail = fault.Reason },
        _ => null,
    };

    private static ProblemDetails BadInput(InputException input) =>
        new() { Status = StatusCodes.Status400BadRequest, Detail = input.Message, Extensions = { ["problems"] = input.Problems } };

    private static int StatusOf(StoreFault fault) =>
        fault.Kind == StoreFaultKind.RefusesWrites ? StatusCodes.Status507InsufficientStorage : StatusCodes.Status503ServiceUnavailable;

    private static int StatusOf(Refusal refusal) => refusal switch
    {
        Refusal.NotFound => StatusCodes.Status404NotFound,
        Refusal.Forbidden => StatusCodes.Status403Forbidden,
        Refusal.TooLarge => StatusCodes.Status413PayloadTooLarge,
        Refusal.Busy => StatusCodes.Status429TooManyRequests,
        _ => StatusCodes.Status409Conflict,
    };
}
