using Microsoft.AspNetCore.Components;
using TrafficPlatform.Model;
using TrafficPlatform.Platform;

namespace TrafficPlatform.Web.Dashboard;

/// <summary>A page about the junctions of one run, with a diagram of a window of its time, which is kept in its address.</summary>
public abstract class MeasuredPage : LivePage
{
    /// <summary>The lengths of window that a viewer can choose.</summary>
    internal static readonly int[] SpansSeconds = [120, 300, 900];

    private int? chosenSecond;

    [Parameter]
    public string Id { get; set; } = "";

    [SupplyParameterFromQuery(Name = "t")]
    public string? TimeParameter { get; set; }

    [SupplyParameterFromQuery(Name = "span")]
    public string? SpanParameter { get; set; }

    protected override string? WatchedRun => Id;

    protected RunHistory? Run { get; private set; }

    protected RunMeasures? Measures { get; private set; }

    protected int SpanSeconds { get; private set; }

    protected int FromSeconds => Math.Clamp(chosenSecond ?? DefaultSecond, 0, Math.Max(0, Run!.RecordedSeconds - SpanSeconds));

    /// <summary>Where the window starts until the viewer moves it.</summary>
    protected abstract int DefaultSecond { get; }

    [Inject]
    private protected MeasureService Measuring { get; set; } = null!;

    /// <summary>Reads and draws what depends on the window. It is called only for a run that has measures.</summary>
    protected abstract Task DrawAsync(RunHistory run, RunMeasures measures);

    /// <summary>The query parameters, other than the window, that the viewer can change on the page.</summary>
    protected virtual Dictionary<string, object?> ViewParameters() => [];

    protected override void Reset()
    {
        (Run, Measures) = (null, null);
        chosenSecond = int.TryParse(TimeParameter, out var second) ? second : null;
        SpanSeconds = int.TryParse(SpanParameter, out var span) && SpansSeconds.Contains(span) ? span : SpansSeconds[1];
    }

    protected override async Task LoadAsync()
    {
        var info = await Runs.FindAsync(Id) ?? throw Refusals.Missing();
        var run = Run ?? await RunHistory.OpenAsync(Runs, Measuring, info);
        await run.UpdateAsync(info);
        (Run, Measures) = (run, Measures ?? await Measuring.FindAsync(info));
        if (Measures is not null)
        {
            await DrawAsync(run, Measures);
        }
    }

    protected Task MoveAsync((int FromSeconds, int SpanSeconds) window)
    {
        (chosenSecond, SpanSeconds) = window;
        return ShowChoiceAsync();
    }

    protected Task ShowChoiceAsync()
    {
        Dictionary<string, object?> view = new(ViewParameters()) { ["t"] = chosenSecond, ["span"] = SpanSeconds };
        _ = Browser.SetAddressAsync(Navigation.GetUriWithQueryParameters(view));
        return RefreshAsync();
    }
}
