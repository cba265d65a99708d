using Microsoft.AspNetCore.Components.Forms;
using TrafficPlatform.Import;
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

    /// <summary>The scenario that the page shows.</summary>
    public ScenarioInfo? Chosen { get; private set; }

    public bool LeftHand { get; set; }

    public CountsDraft Counts { get; private set; } = new();

    public IReadOnlyList<InputProblem> NetworkProblems { get; private set; } = [];

    public IReadOnlyList<InputProblem> CountProblems { get; private set; } = [];

    public bool HoldsCounts => Counts.Files.Count > 0;

    /// <summary>Whether <see cref="Chosen"/> has counts of another period than the page says.</summary>
    public bool PeriodDiffers => Chosen?.Counts is { } fitted && fitted.Period != Counts.GivenPeriod;

    public bool EmptyCellsDiffer => Chosen?.Counts is { } fitted && CountsDraft.Of(fitted).EmptyCells != Counts.EmptyCells;

    public bool ColumnsDiffer => HoldsCounts && Chosen?.Counts?.Columns != Counts.GivenMapping?.ToYaml();

    /// <summary>Whether the page says something of its files of counts that <see cref="Chosen"/> was not made with.</summary>
    public bool IsUnapplied => HoldsCounts && (PeriodDiffers || EmptyCellsDiffer || ColumnsDiffer);

    public bool SideDiffers => Chosen is not null && Chosen.LeftHand != LeftHand;

    public static bool IsOfPeriod(InputProblem problem) => problem is { File: null, Place: ImportOptions.PeriodPlace };

    /// <summary>Lets go of the files, and takes the choices that a scenario was made with.</summary>
    public void StartFrom(string id, ScenarioInfo? info)
    {
        Dispose();
        (network, networkId, Chosen) = (null, id, info);
        (LeftHand, Counts) = (info?.LeftHand ?? false, CountsDraft.Of(info?.Counts));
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
        (network, CountProblems) = ((file.Name, content), []);
        Counts.Hold([]);
    }

    public async Task SetCountsAsync(IReadOnlyList<IBrowserFile> files)
    {
        Counts.Hold([]);
        CountProblems = await Refusals.TryAsync(async () => Counts.Hold(await Uploads.ReadAsync(files, mostBytes)));
        await ApplyCountsAsync();
    }

    public async Task SetMappingAsync(IBrowserFile file)
    {
        CountProblems = await Refusals.TryAsync(
            async () => Counts.Mapping = ColumnMapping.Parse(await Uploads.ReadAsync(file, mostBytes), file.Name));
        await (CountProblems.Count == 0 ? ApplyCountsAsync() : Task.CompletedTask);
    }

    /// <summary>Lets go of counts that were not applied, and keeps the chosen scenario.</summary>
    public void DiscardCounts() => (Counts, CountProblems) = (CountsDraft.Of(Chosen?.Counts), []);

    /// <summary>Imports the network again for <see cref="LeftHand"/>, and then its counts.</summary>
    public async Task ApplySideAsync()
    {
        if (network is var (name, content))
        {
            NetworkProblems = await Refusals.TryAsync(() => StoreNetworkAsync(name, content));
            await ApplyCountsAsync();
        }
    }

    /// <summary>Where counts are refused or not all understood, their columns are shown.</summary>
    public async Task ApplyCountsAsync()
    {
        if (!HoldsCounts)
        {
            return;
        }

        var problems = await Refusals.TryAsync(async () =>
        {
            var counted = await scenarios.AddCountsAsync(networkId, Counts.ToRequest(), CancellationToken.None);
            (Chosen, Counts.ShowsColumns) = (counted.Upload, counted.Fit.Reconciliation?.Unread > 0);
        });
        var refused = Counts.Files.ToList().FindIndex(file => problems.Any(problem => problem.File == file.Name));
        Counts.Shown = refused >= 0 ? refused : Counts.Shown;
        CountProblems = Uploads.InPageWords(problems, FileKinds.Of(Counts.Files[Counts.Shown].Content), asCounts: true);
        Counts.ShowsColumns |= problems.Any(problem => !IsOfPeriod(problem));
        await PreviewAsync();
    }

    /// <summary>A file that is no table has no preview, and importing it has said why.</summary>
    public async Task PreviewAsync()
    {
        CountPreview? preview = null;
        await Refusals.TryAsync(async () => preview = HoldsCounts
            ? await scenarios.PreviewCountsAsync(Counts.Files[Counts.Shown], Counts.Mapping, CancellationToken.None)
            : null);
        Counts.Preview = preview;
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
