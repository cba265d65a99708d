using System.Text;
using Microsoft.AspNetCore.Http.HttpResults;
using TrafficPlatform.Model;
using TrafficPlatform.Platform;

namespace TrafficPlatform.Web.Api;

internal static class RunRoutes
{
    public const string Csv = "text/csv";

    public static void MapRuns(this RouteGroupBuilder api)
    {
        var all = api.MapGroup("/runs").WithTags("Runs");
        all.MapPost("", SubmitAsync).WithSummary("Queue a run");
        all.MapGet("", ListAsync).WithSummary("List or search runs: the newest first, or one group's in order");

        var one = all.MapGroup("/{id}").ProducesProblem(StatusCodes.Status404NotFound);
        one.MapGet("", async (RunService runs, string id) => await runs.FindAsync(id) ?? throw PlatformException.NotFound("run", id))
            .WithSummary("A run's status, progress and result");
        one.MapPatch("", (RunService runs, string id, RunChange change) => runs.ChangeAsync(id, change))
            .ProducesProblem(StatusCodes.Status409Conflict)
            .WithSummary("Pause or resume a run, or change its solver, shadows or pace");
        one.MapDelete("", CancelAsync).WithSummary("Cancel a run; with purge=true, also delete it and its data");
        one.MapGet("/scenario", (RunService runs, string id) => runs.ScenarioAsync(id))
            .WithSummary("The scenario as it is run");
        one.MapGet("/scenario.zip", async (ScenarioService scenarios, string id) =>
                TypedResults.File(await scenarios.PackageAsync(id), "application/zip", $"{id}-scenario.zip"))
            .Produces<Stream>(contentType: "application/zip")
            .WithSummary("A SUMO run's files with its scenario as it is run, for 'traffic run' or an upload");
        one.MapGet("/cycles", (RunService runs, string id, int offset = 0, int limit = 100, bool detail = true) => runs.CyclesAsync(id, offset, limit, detail))
            .WithSummary("The recorded cycles; detail=false leaves out links, signals and routing");
        one.MapGet("/shadows", (RunService runs, string id, int offset = 0, int limit = 100) => runs.ShadowsAsync(id, offset, limit))
            .WithSummary("What the shadow solvers would have done");
        one.MapGet("/shadows.csv", (RunService runs, string id) => ShadowTableAsync(offset => runs.ShadowsAsync(id, offset)))
            .Produces<string>(contentType: Csv)
            .WithSummary("The shadow solvers' greens beside the applied ones, with their scores");
        one.MapMeasures();
    }

    private static Task<Page<RunInfo>> ListAsync(
        RunService runs, int offset = 0, int limit = 50, string? group = null, string? search = null, string? status = null,
        string? controller = null)
    {
        var wanted = RunSearch.StatusNamed(status);
        return wanted is null && !string.IsNullOrEmpty(status)
            ? throw new InputException(
                [new(null, "status", $"Choose one of {string.Join(", ", Enum.GetNames<RunStatus>()).ToLowerInvariant()}.")])
            : new RunSearch(search, wanted, controller).ListAsync(runs, offset, limit, group);
    }

    public static async Task<ContentHttpResult> ShadowTableAsync(Func<int, Task<Page<ShadowResult>>> readFrom) =>
        TypedResults.Text(ShadowExport.Csv(await ShadowExport.AllAsync(readFrom)), Csv, Encoding.UTF8);

    private static async Task<Accepted<RunInfo>> SubmitAsync(RunService runs, RunRequest request)
    {
        var run = await runs.SubmitAsync(request);
        return TypedResults.Accepted($"{ApiSetup.Root}/runs/{run.Id}", run);
    }

    private static async Task<Results<Ok<RunInfo>, NoContent>> CancelAsync(RunService runs, string id, bool purge = false)
    {
        if (!purge)
        {
            return TypedResults.Ok(await runs.CancelAsync(id));
        }

        await runs.DeleteAsync(id);
        return TypedResults.NoContent();
    }
}
