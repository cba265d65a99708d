using System.IO.Compression;
using System.Net.Http.Json;
using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using TrafficPlatform.Platform;
using TrafficPlatform.Web;

[assembly: AssemblyFixture(typeof(TrafficPlatform.Dashboard.Tests.Site))]

namespace TrafficPlatform.Dashboard.Tests;

/// <summary>The real server in single-process mode, with access keys, and Chromium. Both start at first use.</summary>
public sealed class Site : IAsyncDisposable
{
    private const int RunsAtOnce = 16;

    private readonly TemporaryFolder data = new();
    private readonly Lazy<Task> started;
    private WebApplication server;
    private IPlaywright playwright;
    private IBrowser browser;

    public Site() => started = new(StartAsync);

    public string OperatorKey { get; } = Guid.NewGuid().ToString();

    public string ViewerKey { get; } = Guid.NewGuid().ToString();

    /// <summary>A zip of a data folder to start from.</summary>
    public string Stored { get; init; }

    public HttpClient Api { get; } = new();

    /// <summary>A fresh browser window, signed in as an operator unless another key is given.</summary>
    public async Task<Visit> VisitAsync(string key = null, BrowserNewContextOptions options = null)
    {
        await started.Value;
        var context = await browser.NewContextAsync(new(options ?? new() { ViewportSize = new() { Width = 1440, Height = 900 } }) { BaseURL = Api.BaseAddress.ToString() });
        context.SetDefaultTimeout(Visit.PatienceMilliseconds);
        var form = context.APIRequest.CreateFormData().Set("key", key ?? OperatorKey);
        await context.APIRequest.PostAsync("login", new() { Form = form, MaxRedirects = 0 });
        return new Visit(await context.NewPageAsync());
    }

    public async Task<string> SubmitAsync(object request)
    {
        await started.Value;
        using var response = await Api.PostAsJsonAsync("api/v1/runs", request, TrafficJson.Compact);
        Assert.True(response.IsSuccessStatusCode, await response.Content.ReadAsStringAsync());
        return (await response.Content.ReadFromJsonAsync<JsonElement>()).GetProperty("id").GetString();
    }

    /// <summary>
    /// Fills every place of the worker while a step runs, so that no run which the step submits can start, let alone end.
    /// </summary>
    public async Task WhileWorkerIsFullAsync(Func<Task> step)
    {
        var crawling = new { Scenario = "market-town", Controller = "fixed", Pace = 0.01 };
        var blockers = await Task.WhenAll(Enumerable.Range(0, RunsAtOnce).Select(_ => SubmitAsync(crawling)));
        try
        {
            await step();
        }
        finally
        {
            await Task.WhenAll(blockers.Select(id => Api.DeleteAsync($"api/v1/runs/{id}?purge=true")));
        }
    }

    public async Task<T> GetAsync<T>(string route)
    {
        await started.Value;
        return await Api.GetFromJsonAsync<T>($"api/v1/{route}", TrafficJson.Compact);
    }

    public async Task<RunInfo> WaitForAsync(string id, Func<RunInfo, bool> condition)
    {
        using var patience = new CancellationTokenSource(Visit.PatienceMilliseconds);
        RunInfo run;
        while (!condition(run = await GetAsync<RunInfo>($"runs/{id}")))
        {
            await Task.Delay(100, patience.Token);
        }

        return run;
    }

    public async ValueTask DisposeAsync()
    {
        await (browser?.DisposeAsync() ?? default);
        playwright?.Dispose();
        await (server?.StopAsync() ?? Task.CompletedTask);
        await (server?.DisposeAsync() ?? default);
        Api.Dispose();
        data.Dispose();
    }

    private async Task StartAsync()
    {
        var chromium = TestEnvironment.Program("chromium");
        SetDefaultExpectTimeout(Visit.PatienceMilliseconds);
        await (Stored is null ? Task.CompletedTask : ZipFile.ExtractToDirectoryAsync(Stored, data.Path));
        server = WebServer.Create(
        [
            "--urls", "http://127.0.0.1:0", "--Traffic:DataFolder", data.Path, "--Logging:LogLevel:Default", "Warning",
            "--Traffic:Access:OperatorKeys", OperatorKey, "--Traffic:Access:ViewerKeys", ViewerKey, "--Traffic:TraceUrl", "/traces/{traceId}",
            "--Traffic:RunsPerWorker", $"{RunsAtOnce}",
        ]);
        await server.StartAsync();
        Api.BaseAddress = new Uri(server.Urls.Single());
        Api.DefaultRequestHeaders.Authorization = new("Bearer", OperatorKey);
        playwright = await Playwright.CreateAsync();
        browser = await playwright.Chromium.LaunchAsync(new() { ExecutablePath = chromium });
    }
}
