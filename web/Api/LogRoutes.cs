using System.Text;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;
using TrafficPlatform.Field;
using TrafficPlatform.Model;
using TrafficPlatform.Platform;
using TrafficPlatform.Reports;
using TrafficPlatform.ServiceDefaults;

namespace TrafficPlatform.Web.Api;

internal static class LogRoutes
{
    public static void MapLogs(this RouteGroupBuilder api, PlatformLimits limits)
    {
        var all = api.MapGroup("/logs").WithTags("Event logs");
        all.MapGet("", (LogService logs, int offset = 0, int limit = 50) => logs.ListAsync(offset, limit))
            .WithSummary("The stored logs, the newest first");
        all.MapPost("", UploadAsync)
            .Accepts<Stream>("application/octet-stream", "*/*")
            .WithMetadata(new RequestSizeLimitAttribute(limits.UploadBytes))
            .ProducesProblem(StatusCodes.Status409Conflict)
            .ProducesProblem(StatusCodes.Status413PayloadTooLarge)
            .WithSummary("Upload controllers' events as CSV, Parquet or a zip: the body, or a form's files with any 'detectors'");

        var one = all.MapGroup("/{id}").ProducesProblem(StatusCodes.Status404NotFound);
        one.MapGet("", (LogService logs, string id) => logs.GetAsync(id)).WithSummary("A log's name, extent and files");
        one.MapGet("/measures", async (LogService logs, string id) => LogOverview.Of((await logs.ReportAsync(id, new())).Log))
            .WithSummary("Its signals by what needs attention, each with its findings, measures and timings, and its warnings");
        one.MapGet("/report.html", ReportAsync).Produces<string>(contentType: MeasureRoutes.Html)
            .WithSummary("Its report, to print or pass on");
        one.MapGet("/{table}.csv", TableAsync).Produces<string>(contentType: RunRoutes.Csv)
            .WithSummary($"One of its tables: {string.Join(", ", LogReport.TableNames)}");
        one.MapDelete("", async (LogService logs, string id) =>
            {
                await logs.DeleteAsync(id);
                return TypedResults.NoContent();
            })
            .WithSummary("Delete a log");
    }

    private static async Task<Created<LogInfo>> UploadAsync(LogService logs, HttpRequest request, string? name, bool? dayFirst)
    {
        var upload = await UploadForm.LogAsync(request, name) with { DayFirst = dayFirst == true };
        var log = await logs.AddAsync(upload, request.HttpContext.RequestAborted);
        return TypedResults.Created($"{ApiSetup.Root}/logs/{log.Id}", log);
    }

    private static async Task<IResult> ReportAsync(LogService logs, string id, [AsParameters] LogQuery query)
    {
        var report = await logs.ReportAsync(id, query);
        return TypedResults.Text(await Compute.RunAsync(report.Html), MeasureRoutes.Html, Encoding.UTF8);
    }

    private static async Task<IResult> TableAsync(LogService logs, string id, string table, [AsParameters] LogQuery query)
    {
        var report = await logs.ReportAsync(id, query);
        var lack = table switch
        {
            LogCounts.Name => "The log's detector table names no movement, so there are no counts.",
            LogReport.ComparisonName => "Give the periods 'before' and 'after'.",
            LogReport.DifferencesName => "Give a 'scenario'.",
            _ => $"Choose one of {string.Join(", ", LogReport.TableNames)}.",
        };
        var text = await Compute.RunAsync(() => report.Csv(table)) ?? throw new InputException([new(null, "table", lack)]);
        return TypedResults.Text(text, RunRoutes.Csv, Encoding.UTF8);
    }
}
