using Microsoft.AspNetCore.Components.Forms;
using TrafficPlatform.Model;
using TrafficPlatform.Platform;
using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Web.Dashboard;

internal static class Uploads
{
    public const string ScenarioKinds = ".json,.yaml,.yml,.zip,.csv,.txt,.xlsx,.xls,.osm,.xml,.gz,.pbf";
    public const string TableKinds = ".csv,.tsv,.txt,.xlsx,.xls";
    public const string MappingKinds = ".yaml,.yml,.json";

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

    /// <exception cref="InputException">The files are too many, or together too large.</exception>
    public static async Task<IReadOnlyList<TableFile>> ReadAsync(IReadOnlyList<IBrowserFile> files, long limit)
    {
        if (files.Count > CountsRequest.MostFiles || (files.Count > 1 && files.Sum(file => file.Size) > limit))
        {
            throw new InputException($"At most {CountsRequest.MostFiles} files can be added at once, with {limit >> 20} MB in all.");
        }

        List<TableFile> read = [];
        foreach (var file in files)
        {
            read.Add(new TableFile(file.Name, await ReadAsync(file, limit)));
        }

        return read;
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
