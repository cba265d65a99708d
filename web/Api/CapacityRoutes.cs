using Microsoft.AspNetCore.StaticFiles;
using TrafficPlatform.Model;
using TrafficPlatform.Platform;
using TrafficPlatform.Reports;
using TrafficPlatform.ServiceDefaults;

namespace TrafficPlatform.Web.Api;

internal static class CapacityRoutes
{
    private static readonly FileExtensionContentTypeProvider ContentTypes = new();

    private static string FileNames => string.Join(", ", CapacityReport.Files.Keys);

    /// <param name="scenarios">The routes of the scenarios.</param>
    public static void MapCapacity(this RouteGroupBuilder scenarios)
    {
        var routes = scenarios.MapGroup("/{id}/capacity").ProducesProblem(StatusCodes.Status404NotFound);
        routes.MapGet("", AnalyseAsync)
            .WithSummary("Capacity, delay and queues without a simulation. Try changes with volume=12:NBL=250 and split=12:4=35");
        routes.MapGet("/{file}", FileAsync).Produces<Stream>(contentType: "application/octet-stream")
            .WithSummary($"The same as a file: {FileNames}");
    }

    private static async Task<CapacityAnalysis> AnalyseAsync([AsParameters] Question question)
    {
        var scenario = await question.Scenarios.GetAsync(question.Id);
        var changes = new CapacityChanges(question.Volume ?? [], question.Split ?? [], question.CavShare);
        return await Compute.RunAsync(() => new CapacityStudy(scenario, question.FromMin).Analyse(changes));
    }

    private static async Task<IResult> FileAsync([AsParameters] Question question, string file)
    {
        if (!CapacityReport.Files.TryGetValue(file, out var write) || !ContentTypes.TryGetContentType(file, out var type))
        {
            throw new InputException([new(null, "file", $"Choose one of {FileNames}.")]);
        }

        var analysis = await AnalyseAsync(question);
        var content = await Compute.RunAsync(() => write(analysis));
        return TypedResults.Bytes(content, file == CapacityReport.WorkbookName ? type : $"{type}; charset=utf-8");
    }

    private sealed record Question(
        ScenarioService Scenarios, string Id, double? FromMin, double? CavShare, string[]? Volume, string[]? Split);
}
