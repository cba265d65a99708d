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
            .WithSummary("Upload a scenario file or a zip of a SUMO scenario, as the body or as a form's one file");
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

    private static async Task<Created<ScenarioInfo>> UploadAsync(ScenarioService scenarios, HttpRequest request, string? name, CancellationToken cancellation)
    {
        var file = request.ContentType?.StartsWith("multipart/", StringComparison.OrdinalIgnoreCase) == true ? await OnlyFileAsync(request, cancellation) : null;
        await using var content = file?.OpenReadStream() ?? request.Body;
        var upload = await scenarios.UploadAsync(content, name ?? file?.FileName ?? "upload", cancellation);
        return TypedResults.Created($"{ApiSetup.Root}/scenarios/{upload.Id}", upload);
    }

    private static async Task<IFormFile> OnlyFileAsync(HttpRequest request, CancellationToken cancellation)
    {
        try
        {
            var form = await request.ReadFormAsync(new() { MultipartBodyLengthLimit = long.MaxValue, ValueCountLimit = 16 }, cancellation);
            return form.Files is [var file] ? file : throw new BadHttpRequestException("The form must hold exactly one file.");
        }
        catch (Exception error) when (error is InvalidDataException or InvalidOperationException or (IOException and not BadHttpRequestException))
        {
            throw new BadHttpRequestException($"The form cannot be read: {error.Message}");
        }
    }
}
