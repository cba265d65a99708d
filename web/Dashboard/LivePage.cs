using Microsoft.AspNetCore.Components;
using MudBlazor;
using TrafficPlatform.Model;
using TrafficPlatform.Platform;

namespace TrafficPlatform.Web.Dashboard;

public enum LoadState
{
    Loading,
    Ready,

    /// <summary>What the address names does not exist.</summary>
    Missing,

    /// <summary>The store does not answer. What was read before stays on show.</summary>
    Outage,
}

/// <summary>
/// A page that reads the store again whenever a run changes. Notices merge while it reads and draws, so a slow browser
/// sees fewer updates and holds nothing up.
/// </summary>
public abstract class LivePage : ComponentBase, IDisposable
{
    private static readonly TimeSpan Throttle = TimeSpan.FromMilliseconds(500);

    private readonly SemaphoreSlim loading = new(1);
    private CancellationTokenSource? watching;
    private string? watchedSubject;
    private bool hasRefusalToShow;

    [Inject]
    protected RunService Runs { get; set; } = null!;

    [Inject]
    protected Caller Caller { get; set; } = null!;

    [Inject]
    protected NavigationManager Navigation { get; set; } = null!;

    [Inject]
    protected Browser Browser { get; set; } = null!;

    protected LoadState State { get; private set; }

    /// <summary>Whether an action is under way, so that a second click cannot repeat it.</summary>
    protected bool Busy { get; private set; }

    /// <summary>What the address asks for. When it changes, the page starts afresh.</summary>
    protected virtual string Subject => "";

    /// <summary>Null for all runs.</summary>
    protected virtual string? WatchedRun => null;

    [Inject]
    private ChangeFeed Changes { get; set; } = null!;

    [Inject]
    private ISnackbar Snackbar { get; set; } = null!;

    public void Dispose()
    {
        Dispose(disposing: true);
        GC.SuppressFinalize(this);
    }

    protected virtual void Dispose(bool disposing) => watching?.Cancel();

    /// <summary>Reads what the page shows. Calls never overlap.</summary>
    protected abstract Task LoadAsync();

    /// <summary>Forgets the previous subject.</summary>
    protected virtual void Reset()
    {
    }

    protected override void OnParametersSet()
    {
        if (watchedSubject != Subject)
        {
            watching?.Cancel();
            (watchedSubject, watching, State) = (Subject, new CancellationTokenSource(), LoadState.Loading);
            _ = WatchAsync(watching.Token);
        }
    }

    /// <summary>Does what the user asked, shows why if it is refused, and reads the result.</summary>
    protected async Task ActAsync(Func<Task> action)
    {
        if (Busy)
        {
            return;
        }

        Busy = true;
        try
        {
            await action();
        }
        catch (Exception error) when (Refusals.Of(error) is { } reasons)
        {
            Snackbar.Add(string.Join(' ', reasons), Severity.Error);
        }
        finally
        {
            Busy = false;
        }

        await RefreshAsync();
    }

    /// <summary>Brings the field that was refused into view, once the page has been drawn with its problem.</summary>
    private protected void ShowRefusal(bool wasRefused = true) => hasRefusalToShow = wasRefused;

    protected override async Task OnAfterRenderAsync(bool firstRender)
    {
        if (hasRefusalToShow && !Busy)
        {
            hasRefusalToShow = false;
            await Browser.ShowRefusalAsync();
        }
    }

    protected Task RefreshAsync() => ReadAsync(afresh: false);

    private async Task WatchAsync(CancellationToken cancellation)
    {
        try
        {
            var first = true;
            await foreach (var _ in Changes.WatchAsync(WatchedRun, Throttle, cancellation))
            {
                await ReadAsync(first);
                first = false;
                StateHasChanged();
            }
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            await DispatchExceptionAsync(error);
        }
        catch (OperationCanceledException)
        {
            // The viewer has moved on.
        }
    }

    private async Task ReadAsync(bool afresh)
    {
        await loading.WaitAsync();
        try
        {
            if (afresh)
            {
                Reset();
            }

            await LoadAsync();
            State = LoadState.Ready;
        }
        catch (Exception error) when (Refusals.Of(error) is not null)
        {
            State = error is InputException or PlatformException ? LoadState.Missing : LoadState.Outage;
        }
        finally
        {
            loading.Release();
        }
    }
}
