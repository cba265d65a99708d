using System.Text;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;
using TrafficPlatform.Platform;

namespace TrafficPlatform.Web.Api;

internal static class ScenarioRoutes
{
    public static void MapScenarios(this RouteGroupBuilder api, PlatformLimits limits)
    {
        var routes = api.MapGroup("/scenarios").WithTags("Scenarios");
        routes.MapGet("", (ScenarioService scenarios) => scenarios.ListAsync()).WithSummary("The bundled and the uploaded scenarios");
        routes.MapPost("", UploadAsync)
            .Accepts<Stream>("application/octet-stream", "*/*")
            .WithMetadata(new RequestSizeLimitAttribute(limits.UploadBytes))
            .ProducesProblem(StatusCodes.Status413PayloadTooLarge)
            .WithSummary("Upload a scenario file, a zip of a SUMO scenario, a Synchro file or a map, as the body or as a form's one file");
        routes.MapPost("/{id}/counts", AddCountsAsync)
            .Accepts<Stream>("application/octet-stream", "*/*")
            .WithMetadata(new RequestSizeLimitAttribute(limits.UploadBytes))
            .ProducesProblem(StatusCodes.Status404NotFound)
            .ProducesProblem(StatusCodes.Status413PayloadTooLarge)
            .WithSummary("Store a copy of a scenario whose demand is fitted to counts: the body, or a form's files with any 'columns'");
        routes.MapGet("/{id}/geh.csv", async (ScenarioService scenarios, string id) =>
                TypedResults.Text(await scenarios.CountTableAsync(id), "text/csv", Encoding.UTF8))
            .ProducesProblem(StatusCodes.Status404NotFound)
            .WithSummary("Each count of an upload with its GEH, or with the reason why it was left out");
        routes.MapCapacity();
        routes.MapGet("/{id}", (ScenarioService scenarios, string id) => scenarios.GetAsync(id))
            .ProducesProblem(StatusCodes.Status404NotFound)
            .WithSummary("A scenario in full");
        routes.MapDelete("/{id}", async (ScenarioService scenarios, string id) =>
            {
                await scenarios.DeleteAsync(id);
                return TypedResults.NoContent();
            })
            .ProducesProblem(StatusCodes.Status404NotFound)
            .ProducesProblem(StatusCodes.Status409Conflict)
            .WithSummary("Delete an upload");
    }

    private static Task<Created<ScenarioInfo>> UploadAsync(
        ScenarioService scenarios, HttpRequest request, string? name, bool? leftHand, CancellationToken cancellation) =>
        UploadForm.WithFileAsync(request, name, async (content, fileName) =>
        {
            var upload = leftHand == true
                ? await scenarios.UploadLeftHandAsync(content, fileName, cancellation)
                : await scenarios.UploadAsync(content, fileName, cancellation);
            return TypedResults.Created(AddressOf(upload), upload);
        });

    private static async Task<Created<CountedUpload>> AddCountsAsync(
        ScenarioService scenarios, HttpRequest request, string id, string? name, string? period, string? emptyCells)
    {
        var counts = await UploadForm.CountsAsync(request, name)
            with
        { Period = period, EmptyCells = UploadForm.EmptyCellsOf(emptyCells) };
        var counted = await scenarios.AddCountsAsync(id, counts, request.HttpContext.RequestAborted);
        return TypedResults.Created(AddressOf(counted.Upload), counted);
    }

    private static string AddressOf(ScenarioInfo upload) => $"{ApiSetup.Root}/scenarios/{upload.Id}";
}
