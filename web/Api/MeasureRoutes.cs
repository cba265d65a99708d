using System.Text;
using TrafficPlatform.Model;
using TrafficPlatform.Platform;
using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Web.Api;

internal static class MeasureRoutes
{
    public const string Html = "text/html";

    /// <param name="run">The routes of one run.</param>
    public static void MapMeasures(this RouteGroupBuilder run)
    {
        var completed = run.MapGroup("").ProducesProblem(StatusCodes.Status409Conflict);
        completed.MapGet("/measures", (MeasureService measures, string id) => measures.GetAsync(id))
            .WithSummary("The measures of each junction, approach, movement, stage, phase and signal group");
        completed.MapGet("/measures/{table}.csv", TableAsync).Produces<string>(contentType: RunRoutes.Csv)
            .WithSummary($"The same as a table: {string.Join(", ", MeasureTables.All.Keys)}");
        completed.MapGet("/timeline", (MeasureService measures, string id, string junction) => measures.GetTimelineAsync(id, junction))
            .WithSummary("What each group of one signal showed, and its queue, second by second");
        completed.MapGet("/report.html", ReportAsync).Produces<string>(contentType: Html)
            .WithSummary("The run's report, to print or pass on");
    }

    private static async Task<IResult> TableAsync(MeasureService measures, string id, string table) =>
        MeasureTables.All.TryGetValue(table, out var write)
            ? TypedResults.Text(write(await measures.GetAsync(id)), RunRoutes.Csv, Encoding.UTF8)
            : throw new InputException([new(null, "table", $"Choose one of {string.Join(", ", MeasureTables.All.Keys)}.")]);

    private static async Task<IResult> ReportAsync(MeasureService measures, string id) =>
        TypedResults.Text(await measures.ReportAsync(id), Html, Encoding.UTF8);
}
