using Microsoft.AspNetCore.Components.Forms;
using TrafficPlatform.Model;
using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Web.Dashboard;

internal static class Uploads
{
    public const string ScenarioKinds = ".json,.yaml,.yml,.zip,.csv,.txt,.xlsx,.osm,.xml,.gz,.pbf";
    public const string TableKinds = ".csv,.tsv,.txt,.xlsx";

    /// <exception cref="InputException">The file is too large.</exception>
    public static Stream Open(IBrowserFile file, long limit) => file.Size <= limit
        ? file.OpenReadStream(limit)
        : throw new InputException([new InputProblem(file.Name, null, $"The file is larger than the limit of {(limit >= 1 << 20 ? $"{limit >> 20} MB" : $"{limit:N0} bytes")}.")]);

    /// <inheritdoc cref="Open"/>
    public static async Task<byte[]> ReadAsync(IBrowserFile file, long limit)
    {
        await using var content = Open(file, limit);
        var bytes = new byte[file.Size];
        await content.ReadExactlyAsync(bytes);
        return bytes;
    }

    /// <summary>A file that was refused for its kind is told where on the pages it belongs, in place of advice about commands.</summary>
    public static IReadOnlyList<InputProblem> InPageWords(IReadOnlyList<InputProblem> problems, FileKind kind, bool asCounts) =>
        problems is [{ Place: null, File: not null } refusal] && PlaceFor(kind, asCounts) is { } advice
            ? [refusal with { Message = advice }]
            : problems;

    private static string? PlaceFor(FileKind kind, bool asCounts) => kind switch
    {
        FileKind.Scenario or FileKind.Zip or FileKind.OpenStreetMap or FileKind.Synchro when asCounts =>
            "This is not a table of counts. If it holds a network, give it to “Upload a scenario”.",
        FileKind.DemandTable when !asCounts =>
            "This is a table, and has no roads. Choose a scenario first, and then add it as turning counts or as a demand table.",
        FileKind.SumoConfig or FileKind.SumoNetwork or FileKind.SumoPart =>
            "This is one file of a SUMO scenario. Give “Upload a scenario” a zip of the .sumocfg and all the files that it names.",
        FileKind.Experiment => "This is an experiment. Load it on the page of experiments.",
        FileKind.Result or FileKind.State => "This comes from a run. Upload the scenario that it was made from.",
        FileKind.Gzip => "This file is packed with gzip. Unpack it first.",
        _ => null,
    };
}
