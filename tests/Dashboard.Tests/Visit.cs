using System.Collections.Concurrent;
using System.Text;

namespace TrafficPlatform.Dashboard.Tests;

/// <summary>One browser window. Closing it fails the test if the page logged an error, opened a dialog or fetched from another host.</summary>
public sealed class Visit : IAsyncDisposable
{
    /// <summary>Only a failing test waits this long.</summary>
    public const int PatienceMilliseconds = 180_000;

    public Visit(IPage page)
    {
        Page = page;
        page.Console += (_, message) => Note(message.Type == "error", message.Text);
        page.PageError += (_, error) => Note(true, error);
        page.Dialog += (_, dialog) => Note(true, $"A script opened a dialog: {dialog.Message}");
        page.Request += (_, request) => Note(new Uri(request.Url) is { Scheme: "http" or "https", IsLoopback: false }, $"Fetched {request.Url}");
    }

    public IPage Page { get; }

    public ConcurrentQueue<string> Faults { get; } = [];

    public ILocator Button(string name) => Page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    public ILocator Field(string label) => Page.GetByLabel(label, new() { Exact = true });

    public ILocator Region(string name) => Page.GetByRole(AriaRole.Region, new() { Name = name, Exact = true });

    public ILocator Tile(string name) => Page.GetByRole(AriaRole.Group, new() { Name = name, Exact = true }).Locator("b");

    public async Task TypeAsync(string label, string text)
    {
        await Field(label).FillAsync(text);
        await Field(label).BlurAsync();
    }

    public Task UploadAsync(string button, string fileName, string content) => Page.GetByLabel(button)
        .SetInputFilesAsync(new FilePayload { Name = fileName, MimeType = "text/plain", Buffer = Encoding.UTF8.GetBytes(content) });

    public async Task<string> DownloadAsync(ILocator control) =>
        await File.ReadAllTextAsync(await (await Page.RunAndWaitForDownloadAsync(() => control.ClickAsync())).PathAsync());

    /// <summary>The values of one curve, as the chart library holds them.</summary>
    public static async Task<double[]> CurveAsync(ILocator region, string name)
    {
        var plot = region.Locator(".js-plotly-plot").First;
        await Expect(plot.Locator(".legendtext").GetByText(name, new() { Exact = true })).ToBeVisibleAsync();
        return await plot.EvaluateAsync<double[]>("(plot, name) => plot.data.find(curve => curve.name === name).y", name);
    }

    public async ValueTask DisposeAsync()
    {
        string[] faults = [.. Faults];
        await Page.Context.DisposeAsync();
        Assert.True(faults.Length == 0, string.Join('\n', faults));
    }

    private void Note(bool isFault, string text)
    {
        if (isFault)
        {
            Faults.Enqueue(text);
        }
    }
}
