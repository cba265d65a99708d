using Microsoft.AspNetCore.Components;
using TrafficPlatform.Model;
using TrafficPlatform.Reports;
using TrafficPlatform.ServiceDefaults;
using static System.FormattableString;

namespace TrafficPlatform.Web.Dashboard;

/// <summary>Its address holds every choice and change, so a reload or a link gives the same table.</summary>
public partial class CapacityPage
{
    private const int MostCharacters = 10, QuarterMinutes = 15;

    private static readonly (string Name, string Label)[] Downloads =
    [
        (CapacityReport.LaneGroupsName, "Lane groups (CSV)"), (CapacityReport.JunctionsName, "Junctions (CSV)"),
        (CapacityReport.WorkbookName, "Workbook"), (HtmlPage.FileName, "Report to print"),
    ];

    private CapacityDraft? draft;
    private string? chosen;

    /// <summary>The minute at which the analysis starts, or empty for the busiest quarter.</summary>
    private string start = "";

    [SupplyParameterFromQuery(Name = "junction")]
    public string? JunctionParameter { get; set; }

    [SupplyParameterFromQuery(Name = "fromMin")]
    public string? StartParameter { get; set; }

    [SupplyParameterFromQuery(Name = "cavShare")]
    public string? CavParameter { get; set; }

    [SupplyParameterFromQuery(Name = "volume")]
    public string[]? VolumeParameters { get; set; }

    [SupplyParameterFromQuery(Name = "split")]
    public string[]? SplitParameters { get; set; }

    private double? CavPercent => draft!.Changes.CavShare is { } share ? Math.Round(100 * share, 4) : null;

    private string[] Starts =>
    [
        "",
        .. Enumerable.Range(0, Scenario!.DurationSeconds / 60 / QuarterMinutes)
        .Select(quarter => Invariant($"{quarter * QuarterMinutes}")),
    ];

    /// <summary>A junction whose last volume has been typed away keeps its fields.</summary>
    private JunctionCapacity? Shown => draft!.Analysis.Junctions.FirstOrDefault(junction => junction.Junction == chosen)
        ?? (Unchanged(chosen) is { } emptied
            ? emptied with { LaneGroups = [], Volumes = [.. emptied.Volumes.Select(volume => volume with { VehPerHour = 0 })] }
            : null);

    protected override void Reset()
    {
        base.Reset();
        draft = null;
    }

    /// <summary>The address counts only for the scenario that it names.</summary>
    protected override void OnOpened()
    {
        var isLinked = draft is null && ScenarioId == (ScenarioParameter ?? FirstScenario);
        start = isLinked && Starts.Contains(StartParameter) ? StartParameter! : "";
        Open(isLinked ? new(VolumeParameters ?? [], SplitParameters ?? [], CapacityStudy.Number(CavParameter)) : CapacityChanges.None);
        chosen = (Unchanged(isLinked ? JunctionParameter : null) ?? draft!.Unchanged.Junctions.MaxBy(each => each.DelaySeconds))?.Junction;
    }

    private protected override string AddressOfChoice() => Navigation.GetUriWithQueryParameters(new Dictionary<string, object?>
    {
        ["scenario"] = ScenarioId,
        ["junction"] = chosen,
        ["fromMin"] = start == "" ? null : start,
        ["cavShare"] = draft!.Changes.CavShare,
        ["volume"] = draft.Changes.Volumes.ToArray(),
        ["split"] = draft.Changes.Splits.ToArray(),
    });

    private void Open(CapacityChanges changes) => draft = new(new CapacityStudy(Scenario!, CapacityStudy.Number(start)), changes);

    private JunctionCapacity? Unchanged(string? id) => draft!.Unchanged.Junctions.FirstOrDefault(junction => junction.Junction == id);

    private string Outcome(JunctionCapacity junction) => junction.LaneGroups is [] ? "No traffic waits here."
        : CapacityReport.Outcome(junction) + (Unchanged(junction.Junction) is { } was && was.DelaySeconds != junction.DelaySeconds
            ? Invariant($" Without the changes it is {was.DelaySeconds:N1} s.")
            : "");

    private string Invalid(string field) => draft!.IsRefused(field) ? "true" : "false";

    private Task EditAsync(Action edit)
    {
        edit();
        return Browser.SetAddressAsync(AddressOfChoice());
    }

    private Task ShowAsync(string junction)
    {
        chosen = junction;
        draft!.LeaveField();
        return Browser.SetAddressAtOnceAsync(AddressOfChoice());
    }

    private Task StartAtAsync(string minute)
    {
        start = Starts.Contains(minute) ? minute : "";
        Open(draft!.Changes);
        chosen = (Unchanged(chosen) ?? draft.Unchanged.Junctions.MaxBy(each => each.DelaySeconds))?.Junction;
        return Browser.SetAddressAtOnceAsync(AddressOfChoice());
    }

    private async Task DownloadAsync(string name)
    {
        var analysis = draft!.Analysis;
        await Browser.DownloadAsync(name, await Compute.RunAsync(() => CapacityReport.Files[name](analysis)));
    }
}
