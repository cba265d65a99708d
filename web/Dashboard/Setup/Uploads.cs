using Microsoft.AspNetCore.Components.Forms;
using TrafficPlatform.Model;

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
}
