using Microsoft.AspNetCore.Http.HttpResults;
using TrafficPlatform.Experiments;
using TrafficPlatform.Platform;

namespace TrafficPlatform.Web.Api;

internal static class ExperimentRoutes
{
    public static void MapExperiments(this RouteGroupBuilder api)
    {
        var all = api.MapGroup("/experiments").WithTags("Experiments");
        all.MapPost("", StartAsync).WithSummary("Start a bundled experiment, one from the text of a file, or a retiming");
        all.MapGet("", (ExperimentService experiments, int offset = 0, int limit = 50) => experiments.ListAsync(offset, limit))
            .WithSummary("List experiments, the newest first");

        var one = all.MapGroup("/{id}").ProducesProblem(StatusCodes.Status404NotFound);
        one.MapGet("", async (ExperimentService experiments, string id) => await experiments.FindAsync(id) ?? throw PlatformException.NotFound("experiment", id))
            .WithSummary("An experiment's status and progress");
        one.MapGet("/results", (ExperimentService experiments, string id) => experiments.ResultsAsync(id))
            .WithSummary("Each case's delay and the names of the files, from the runs that have ended");
        one.MapGet("/files/{name}", FileAsync).WithSummary("The HTML report, a CSV table, or a retiming's plan");
        one.MapDelete("", CancelAsync).WithSummary("Cancel an experiment; with purge=true, also delete it and its runs");
    }

    private static async Task<Accepted<ExperimentInfo>> StartAsync(ExperimentService experiments, ExperimentRequest request)
    {
        var experiment = await experiments.StartAsync(request);
        return TypedResults.Accepted($"{ApiSetup.Root}/experiments/{experiment.Id}", experiment);
    }

    private static async Task<FileContentHttpResult> FileAsync(ExperimentService experiments, HttpResponse response, string id, string name)
    {
        var (content, isCopy) = await experiments.FileBytesAsync(id, name);

        // The report holds users' text and needs no script, so it is allowed none.
        response.Headers.ContentSecurityPolicy = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";
        var type = name switch
        {
            ExperimentReport.PageName => "text/html",
            RetimeReport.PlanName => "application/json",
            RetimeReport.ProgramsName => "application/xml",
            _ => "text/csv",
        };
        return TypedResults.Bytes(content, isCopy ? type : $"{type}; charset=utf-8");
    }

    private static async Task<Results<Ok<ExperimentInfo>, NoContent>> CancelAsync(ExperimentService experiments, string id, bool purge = false)
    {
        if (!purge)
        {
            return TypedResults.Ok(await experiments.CancelAsync(id));
        }

        await experiments.DeleteAsync(id);
        return TypedResults.NoContent();
    }
}
