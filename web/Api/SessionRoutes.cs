using System.Text;
using Microsoft.AspNetCore.Http.HttpResults;
using TrafficPlatform.Model;
using TrafficPlatform.Platform;
using TrafficPlatform.Web.Access;

namespace TrafficPlatform.Web.Api;

internal static class SessionRoutes
{
    public static void MapSessions(this RouteGroupBuilder api)
    {
        var all = api.MapGroup("/sessions").WithTags("Live sessions");
        all.MapPost("", OpenAsync).WithSummary("Open a live session for an outside plant");
        all.MapGet("", (SessionService sessions, int offset = 0, int limit = 50) => sessions.ListAsync(offset, limit)).WithSummary("The open sessions");

        var one = all.MapGroup("/{id}").ProducesProblem(StatusCodes.Status404NotFound);
        one.MapGet("", (SessionService sessions, string id) => sessions.GetAsync(id)).WithSummary("A session and its last plan");
        one.MapPatch("", (SessionService sessions, string id, SessionChange change) => sessions.ChangeAsync(id, change))
            .WithSummary("Change a session's solver or shadows");
        one.MapPost("/measurements", (SessionService sessions, string id, Measurement measurement, CancellationToken cancellation) =>
                sessions.PlanAsync(id, measurement, cancellation))
            .ProducesProblem(StatusCodes.Status409Conflict)
            .WithSummary("Post a cycle's measurements, and get the next cycle's plan. Repeating a post is safe");
        one.MapGet("/shadows", (SessionService sessions, string id, int offset = 0, int limit = 100) => sessions.ShadowsAsync(id, offset, limit))
            .WithSummary("What the shadow solvers would have done in the last 1,000 cycles");
        one.MapGet("/shadows.csv", (SessionService sessions, string id) =>
                RunRoutes.ShadowTableAsync(offset => sessions.ShadowsAsync(id, offset)))
            .Produces<string>(contentType: RunRoutes.Csv)
            .WithSummary("The shadow solvers' greens beside the applied ones, with their scores");
        one.MapGet("/stream", StreamAsync)
            .RequireAuthorization(AccessKeys.Operator)
            .Produces(StatusCodes.Status101SwitchingProtocols)
            .ProducesProblem(StatusCodes.Status409Conflict)
            .WithSummary("A WebSocket: send each second's detections, and get the signals' states");
        one.MapGet("/cycles", (SessionStreams streams, string id, int first = 0) => streams.CyclesAsync(id, first))
            .WithSummary($"The last {StreamLedger.KeptCycles} cycles that were recorded from the stream");
        var logged = one.MapGroup("").ProducesProblem(StatusCodes.Status409Conflict);
        logged.MapGet("/events.csv", async (SessionStreams streams, string id) => Csv((await streams.EventTablesAsync(id)).Events))
            .Produces<string>(contentType: RunRoutes.Csv).WithSummary("The event log of those cycles, as a controller writes one");
        logged.MapGet("/detectors.csv", async (SessionStreams streams, string id) => Csv((await streams.EventTablesAsync(id)).Detectors))
            .Produces<string>(contentType: RunRoutes.Csv).WithSummary("The detector table of that log");
        one.MapDelete("", async (SessionService sessions, string id) =>
            {
                await sessions.CloseAsync(id);
                return TypedResults.NoContent();
            })
            .WithSummary("Close a session");
    }

    private static ContentHttpResult Csv(string text) => TypedResults.Text(text, RunRoutes.Csv, Encoding.UTF8);

    private static async Task StreamAsync(HttpContext context, SessionStreams streams, IHostApplicationLifetime lifetime, string id)
    {
        if (!context.WebSockets.IsWebSocketRequest)
        {
            throw new InputException("This address takes a WebSocket. Connect to it with ws:// or wss://.");
        }

        var stream = await streams.ConnectAsync(id);
        using var socket = await context.WebSockets.AcceptWebSocketAsync();
        await stream.RunAsync(socket, lifetime.ApplicationStopping);
    }

    private static async Task<Created<SessionInfo>> OpenAsync(SessionService sessions, SessionRequest request)
    {
        var session = await sessions.OpenAsync(request);
        return TypedResults.Created($"{ApiSetup.Root}/sessions/{session.Id}", session);
    }
}
