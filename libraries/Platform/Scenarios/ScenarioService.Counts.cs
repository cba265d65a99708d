using TrafficPlatform.Import;
using TrafficPlatform.Model;

namespace TrafficPlatform.Platform;

public sealed partial class ScenarioService
{
    /// <summary>Stores a copy of a scenario whose demand is fitted to files of counts. The scenario itself stays as it is.</summary>
    public async Task<CountedUpload> AddCountsAsync(string id, CountsRequest counts, CancellationToken cancellation)
    {
        caller.DemandOperator();
        await deleted.RefuseAsync(upload => upload == id);
        return await (counts.Files.Count is > 0 and <= CountsRequest.MostFiles
            ? intake.AddCountsAsync(id, string.IsNullOrWhiteSpace(counts.Period) ? counts with { Period = null } : counts, cancellation)
            : throw new InputException($"Send from 1 to {CountsRequest.MostFiles} files of counts, not {counts.Files.Count}."));
    }

    /// <summary>The columns of a file of counts, and what each would be read as.</summary>
    public Task<CountPreview> PreviewCountsAsync(TableFile file, ColumnMapping mapping, CancellationToken cancellation)
    {
        caller.DemandOperator();
        return intake.PreviewAsync(file, mapping, cancellation);
    }

    /// <summary>Each count of an upload with its fitted flow and its GEH, or with the reason why it was left out, as CSV.</summary>
    public async Task<string> CountTableAsync(string id) =>
        await uploads.CountTableAsync(id) ?? throw PlatformException.NotFound("upload with counts", id);
}
