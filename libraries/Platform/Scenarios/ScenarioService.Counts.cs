namespace TrafficPlatform.Platform;

public sealed partial class ScenarioService
{
    /// <summary>Each count of an upload with its fitted flow and its GEH, or with the reason why it was left out, as CSV.</summary>
    public async Task<string> CountTableAsync(string id) =>
        await uploads.CountTableAsync(id) ?? throw PlatformException.NotFound("upload with counts", id);
}
