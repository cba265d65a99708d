using Microsoft.AspNetCore.Components;
using TrafficPlatform.Control;
using TrafficPlatform.Model;
using TrafficPlatform.Platform;

namespace TrafficPlatform.Web.Dashboard;

public partial class ComparePage
{
    private const int RunsPerRead = 500;

    /// <summary>The palette has no more colours, and each curve needs its run's cycles in memory.</summary>
    private const int MostCurves = 8;

    private Dictionary<string, RunHistory> histories = [];
    private IReadOnlyList<RunInfo>? runs;
    private IReadOnlyList<ControllerSummary> summary = [];
    private Arm[] arms = [];
    private string? baselineName;
    private string? challengerName;
    private string? seedText;

    [SupplyParameterFromQuery(Name = "group")]
    public string? GroupParameter { get; set; }

    [SupplyParameterFromQuery(Name = "runs")]
    public string? RunsParameter { get; set; }

    [SupplyParameterFromQuery(Name = "baseline")]
    public string? BaselineParameter { get; set; }

    [SupplyParameterFromQuery(Name = "against")]
    public string? AgainstParameter { get; set; }

    [SupplyParameterFromQuery(Name = "seed")]
    public string? SeedParameter { get; set; }

    protected override string Subject => $"{GroupParameter}/{RunsParameter}";

    protected override IReadOnlyList<RunHistory> Histories => arms.Length == 0 ? [] : [.. new[] { Baseline, Challenger }.Select(HistoryOf).OfType<RunHistory>()];

    /// <summary>While either run is live, the maps wait for the slower one.</summary>
    protected override int DefaultSecond =>
        Histories.Where(run => !run.Info.IsFinished).Select(run => run.DefaultSecond).DefaultIfEmpty(Histories is [var first, ..] ? first.DefaultSecond : 0).Min();

    private IEnumerable<string> Names => arms.Select(arm => arm.Name);

    private IEnumerable<string> Seeds => runs!.Select(run => run.Seed).Distinct().Order().Select(seed => $"{seed}");

    private string Seed => Seeds.FirstOrDefault(seed => seed == seedText) ?? Seeds.First();

    private Arm Baseline => Find(baselineName) ?? arms[0];

    /// <summary>The one chosen, or else the best of the others so far.</summary>
    private Arm Challenger => Find(challengerName)
        ?? Find(Comparison.Best(summary.Where(row => row.Controller != Baseline.Name))?.Controller)
        ?? arms.FirstOrDefault(arm => arm != Baseline)
        ?? Baseline;

    private RunResult[] Results => [.. arms.SelectMany(arm => arm.Runs.Select(run => run.Result).OfType<RunResult>().Select(result => result with { Controller = arm.Name }))];

    private (Arm Arm, RunHistory Run)[] Curves => [.. arms.Where(arm => HistoryOf(arm) is not null).Select(arm => (arm, HistoryOf(arm)!))];

    protected override Dictionary<string, object?> ViewParameters() => new() { ["baseline"] = baselineName, ["against"] = challengerName, ["seed"] = seedText };

    protected override void Reset()
    {
        base.Reset();
        (runs, arms, histories) = (null, [], []);
        (baselineName, challengerName, seedText) = (BaselineParameter, AgainstParameter, SeedParameter);
    }

    protected override async Task LoadAsync()
    {
        if (GroupParameter is null && RunsParameter is null)
        {
            runs = (await Runs.ListAsync(0, RunsPerRead)).Items;
            return;
        }

        runs = await ReadRunsAsync() is { Count: > 0 } found ? found : throw Refusals.Missing();
        arms = Arm.Of(runs);
        summary = Comparison.Summarise(Results, Baseline.Name);

        Dictionary<string, RunHistory> wanted = [];
        foreach (var run in new[] { Baseline, Challenger }.Union(arms).Take(MostCurves).Select(RunOf).OfType<RunInfo>().ToArray())
        {
            wanted[run.Id] = histories.GetValueOrDefault(run.Id) ?? await RunHistory.OpenAsync(Runs, Measuring, run);
            await wanted[run.Id].UpdateAsync(run);
        }

        histories = wanted;
        await ShowAsync();
    }

    private async Task<List<RunInfo>> ReadRunsAsync()
    {
        if (GroupParameter is null)
        {
            return [.. (await Task.WhenAll(RunsParameter!.Split(',').Distinct().Take(RunsPerRead).Select(Runs.FindAsync))).OfType<RunInfo>()];
        }

        List<RunInfo> found = [];
        while (await Runs.ListAsync(found.Count, RunsPerRead, GroupParameter) is { Items.Count: > 0 } page)
        {
            found.AddRange(page.Items);
        }

        return found;
    }

    private Arm? Find(string? name) => arms.FirstOrDefault(arm => arm.Name == name);

    private RunInfo? RunOf(Arm arm) => arm.Runs.FirstOrDefault(run => $"{run.Seed}" == Seed);

    private RunHistory? HistoryOf(Arm arm) => histories.GetValueOrDefault(RunOf(arm)?.Id ?? "");

    private Task ChooseAsync(Action choose)
    {
        choose();
        KeepInAddress();
        return RefreshAsync();
    }

    private Task ReportAsync() => ActAsync(async () =>
    {
        var named = arms.SelectMany(arm => arm.Runs, (arm, run) => (arm.Name, run));
        await Browser.DownloadAsync("report.html", await Measuring.ReportAsync(named, Baseline.Name, Challenger.Name));
    });

    private Task CancelAsync() => ActAsync(() => Task.WhenAll(runs!.Where(run => !run.IsFinished).Select(run => Runs.CancelAsync(run.Id))));
}
