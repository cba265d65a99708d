using System.Text;
using System.Text.Json;
using Microsoft.JSInterop;
using TrafficPlatform.Model;

namespace TrafficPlatform.Web.Dashboard;

/// <summary>Calls into one viewer's page. A call to a browser that has gone away, or is too slow to answer, is dropped.</summary>
public sealed class Browser(IJSRuntime js)
{
    private readonly Dictionary<string, Task<IJSObjectReference>> modules = [];

    /// <summary>Calls a function of wwwroot/js/<paramref name="module"/>.js. False if the call was dropped.</summary>
    public Task<bool> CallAsync(string module, string function, params object?[] arguments) => TryAsync(async () =>
    {
        if (!modules.TryGetValue(module, out var import) || import.IsFaulted || import.IsCanceled)
        {
            modules[module] = import = js.InvokeAsync<IJSObjectReference>("import", $"./js/{module}.js").AsTask();
        }

        await (await import).InvokeVoidAsync(function, arguments);
    });

    public Task SetAddressAsync(string url) => TryAsync(async () => await js.InvokeVoidAsync("shell.setAddress", url));

    /// <summary>For a single choice, which a reload right after it must not undo. A slider's many changes have to merge.</summary>
    internal Task SetAddressAtOnceAsync(string url) => TryAsync(async () => await js.InvokeVoidAsync("shell.setAddressAtOnce", url));

    internal Task ShowRefusalAsync() => TryAsync(async () => await js.InvokeVoidAsync("shell.showRefusal"));

    public Task DownloadAsync(string fileName, string text) => DownloadAsync(fileName, Encoding.UTF8.GetBytes(text));

    public Task DownloadAsync(string fileName, byte[] content) => TryAsync(async () =>
    {
        using var stream = new DotNetStreamReference(new MemoryStream(content));
        await js.InvokeVoidAsync("shell.download", fileName, stream);
    });

    public Task DownloadJsonAsync(string fileName, object value) => DownloadAsync(fileName, JsonSerializer.Serialize(value, TrafficJson.Indented));

    private static async Task<bool> TryAsync(Func<Task> call)
    {
        try
        {
            await call();
            return true;
        }
        catch (Exception error) when (error is JSDisconnectedException or OperationCanceledException or ObjectDisposedException)
        {
            return false;
        }
    }
}
