using Microsoft.AspNetCore.Components.Forms;
using TrafficPlatform.Model;
using TrafficPlatform.Platform;
using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Web.Dashboard;

/// <summary>
/// The files that a user has just uploaded, and the choices that go with them. It holds on to the files, so that a choice which is made
/// after the upload imports them again.
/// </summary>
internal sealed class UploadDraft(ScenarioService scenarios, long mostBytes) : IDisposable
{
    private const int BufferBytes = 4096;

    /// <summary>The file of the network, on disk since a map may be large.</summary>
    private (string Name, FileStream Content)? network;

    /// <summary>The scenario that counts are added to.</summary>
    private string networkId = "";

    private TableFile? counts;

    /// <summary>The scenario that the page shows.</summary>
    public ScenarioInfo? Chosen { get; private set; }

    public bool LeftHand { get; set; }

    public string? Period { get; set; }

    public IReadOnlyList<InputProblem> NetworkProblems { get; private set; } = [];

    public IReadOnlyList<InputProblem> CountProblems { get; private set; } = [];

    public bool HoldsCounts => counts is not null;

    /// <summary>Whether <see cref="Chosen"/> has counts of another period than <see cref="Period"/>.</summary>
    public bool PeriodDiffers => Chosen?.Counts is { } fitted && fitted.Period != GivenPeriod;

    public bool SideDiffers => Chosen is not null && Chosen.LeftHand != LeftHand;

    private string? GivenPeriod => string.IsNullOrWhiteSpace(Period) ? null : Period.Trim();

    /// <summary>Lets go of the files, and takes the choices that a scenario was made with.</summary>
    public void StartFrom(string id, ScenarioInfo? info)
    {
        Dispose();
        (network, counts, networkId, Chosen) = (null, null, id, info);
        (LeftHand, Period) = (info?.LeftHand ?? false, info?.Counts?.Period);
        (NetworkProblems, CountProblems) = ([], []);
    }

    /// <summary>A file that is refused leaves the earlier one in place.</summary>
    public async Task SetNetworkAsync(IBrowserFile file)
    {
        var content = File.Create(Path.GetTempFileName(), BufferBytes, FileOptions.DeleteOnClose);
        NetworkProblems = await Refusals.TryAsync(async () =>
        {
            await using var sent = Uploads.Open(file, mostBytes);
            await sent.CopyToAsync(content);
            await StoreNetworkAsync(file.Name, content);
        });
        if (NetworkProblems.Count > 0)
        {
            content.Position = 0;
            NetworkProblems = Uploads.InPageWords(NetworkProblems, FileKinds.Of(content), asCounts: false);
            await content.DisposeAsync();
            return;
        }

        Dispose();
        (network, counts, CountProblems) = ((file.Name, content), null, []);
    }

    public async Task SetCountsAsync(IBrowserFile file)
    {
        counts = null;
        CountProblems = await Refusals.TryAsync(async () => counts = new(file.Name, await Uploads.ReadAsync(file, mostBytes)));
        await ApplyCountsAsync();
    }

    /// <summary>Imports the network again for <see cref="LeftHand"/>, and then its counts.</summary>
    public async Task ApplySideAsync()
    {
        if (network is var (name, content))
        {
            NetworkProblems = await Refusals.TryAsync(() => StoreNetworkAsync(name, content));
            await ApplyCountsAsync();
        }
    }

    public async Task ApplyCountsAsync()
    {
        if (counts is not { } file)
        {
            return;
        }

        var problems = await Refusals.TryAsync(async () =>
        {
            using var content = new MemoryStream(file.Content);
            Chosen = (await scenarios.AddCountsAsync(networkId, content, file.Name, GivenPeriod, CancellationToken.None)).Upload;
        });
        CountProblems = Uploads.InPageWords(problems, FileKinds.Of(file.Content), asCounts: true);
    }

    public void Dispose() => network?.Content.Dispose();

    private async Task StoreNetworkAsync(string name, FileStream content)
    {
        content.Position = 0;
        Chosen = LeftHand
            ? await scenarios.UploadLeftHandAsync(content, name, CancellationToken.None)
            : await scenarios.UploadAsync(content, name);
        networkId = Chosen.Id;
    }
}
