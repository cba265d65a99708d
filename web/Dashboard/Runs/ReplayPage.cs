using Microsoft.AspNetCore.Components;
using TrafficPlatform.Platform;

namespace TrafficPlatform.Web.Dashboard;

/// <summary>A page with maps that stand at one second of simulated time, which is kept in its address.</summary>
public abstract class ReplayPage : LivePage
{
    private readonly PeriodicTimer clock = new(TimeSpan.FromMilliseconds(500));
    private int? chosenSecond;

    [SupplyParameterFromQuery(Name = "t")]
    public string? TimeParameter { get; set; }

    /// <summary>Whether the viewer has left the time to the page.</summary>
    protected bool Following => chosenSecond is null;

    protected int Second => Math.Clamp(chosenSecond ?? DefaultSecond, 0, Math.Max(0, RecordedSeconds - 1));

    protected int RecordedSeconds => Histories.Select(run => run.RecordedSeconds).DefaultIfEmpty().Max();

    [Inject]
    private protected MeasureService Measuring { get; set; } = null!;

    /// <summary>The runs whose maps are on show.</summary>
    protected abstract IReadOnlyList<RunHistory> Histories { get; }

    protected abstract int DefaultSecond { get; }

    /// <summary>The query parameters, other than the time, that bring this view back. Null leaves one out.</summary>
    protected abstract Dictionary<string, object?> ViewParameters();

    protected override void OnInitialized() => _ = TickAsync();

    protected override void Dispose(bool disposing)
    {
        clock.Dispose();
        base.Dispose(disposing);
    }

    protected override void Reset() => chosenSecond = int.TryParse(TimeParameter, out var second) ? second : null;

    protected async Task SeekAsync(int? second)
    {
        chosenSecond = second;
        try
        {
            await ShowAsync();
        }
        catch (Exception error) when (Refusals.Of(error) is not null)
        {
            await RefreshAsync();
        }

        KeepInAddress();
    }

    protected Task ShowAsync() => Task.WhenAll(Histories.Select(run => run.SeekAsync(Second)));

    protected void KeepInAddress() =>
        _ = Browser.SetAddressAsync(Navigation.GetUriWithQueryParameters(new Dictionary<string, object?>(ViewParameters()) { ["t"] = chosenSecond }));

    private async Task TickAsync()
    {
        while (await clock.WaitForNextTickAsync())
        {
            if (Following && Histories.Any(run => run.IsPaced))
            {
                StateHasChanged();
            }
        }
    }
}
