using System.Globalization;
using System.Net.Http.Json;
using Microsoft.Playwright;
using TrafficPlatform.Model;
using TrafficPlatform.Platform;
using TrafficPlatform.Scenarios;
using TrafficPlatform.Web;

namespace TrafficPlatform.Benchmarks;

internal sealed class MapSuite : ISuite
{
    private const int GridSide = 20, VehiclesPerHour = 140_000, FromSeconds = 540, UntilSeconds = 780, WatchedMilliseconds = 8000;

    /// <summary>Counts the frames in which the map's canvas was painted, and those that the browser offered.</summary>
    private const string CountFrames = """
        async milliseconds => {
          const context = document.querySelector(".map canvas").getContext("2d");
          let painted = 0, offered = 0;
          context.clearRect = (...area) => { painted++; CanvasRenderingContext2D.prototype.clearRect.apply(context, area); };
          const start = performance.now();
          for (; performance.now() - start < milliseconds; offered++) await new Promise(requestAnimationFrame);
          return [painted, offered].map(frames => 1000 * frames / (performance.now() - start));
        }
        """;

    public string Name => "map";

    public string Description => "The frames a second of the dashboard's map while it replays a crowded grid, in headless Chromium.";

    public void Run(Bench bench)
    {
        var chromium = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, "chromium")).FirstOrDefault(File.Exists);
        if (chromium is null)
        {
            bench.Note("Skipped, because chromium is not on the PATH.");
            return;
        }

        var data = Directory.CreateTempSubdirectory("traffic-benchmark-");
        try
        {
            RunAsync(bench, chromium, data.FullName).GetAwaiter().GetResult();
        }
        finally
        {
            data.Delete(recursive: true);
        }
    }

    private static async Task RunAsync(Bench bench, string chromium, string dataFolder)
    {
        await using var server = WebServer.Create(
            ["--urls", "http://127.0.0.1:0", "--Traffic:DataFolder", dataFolder, "--Logging:LogLevel:Default", "Warning"]);
        await server.StartAsync();
        var id = await SimulateAsync(server.Urls.Single(), bench.Quick ? 2 : GridSide);
        using var playwright = await Playwright.CreateAsync();
        await using var browser = await playwright.Chromium.LaunchAsync(new() { ExecutablePath = chromium });
        var page = await browser.NewPageAsync(new() { ViewportSize = new() { Width = 1440, Height = 900 } });
        await page.GotoAsync($"{server.Urls.Single()}/runs/{id}?t={FromSeconds}");
        var map = page.Locator(".map[data-vehicles]:not([data-vehicles='0'])");
        async Task<int> VehiclesAsync() => int.Parse((await map.GetAttributeAsync("data-vehicles"))!, CultureInfo.InvariantCulture);
        var atStart = await VehiclesAsync();
        await page.WaitForSelectorAsync(".js-plotly-plot");
        var idle = await page.EvaluateAsync<double[]>(CountFrames, WatchedMilliseconds / 2);
        await page.GetByLabel("Replay", new() { Exact = true }).ClickAsync();
        var replay = await page.EvaluateAsync<double[]>(CountFrames, WatchedMilliseconds);
        var vehicles = Math.Min(atStart, await VehiclesAsync());
        bench.Header("Vehicles on the map", "Frames offered at rest (1/s)", "Frames painted in replay (1/s)", "Ratio");
        bench.Row($"{vehicles:N0}", $"{idle[1]:N1}", $"{replay[0]:N1}", $"{replay[0] / idle[1]:N2}");
        bench.AtLeast("Vehicles", vehicles, 5000);
        bench.AtLeast("Frames a second", replay[0], 30);

        // Leaving the page ends its replay, which would otherwise outlive the store.
        await page.GotoAsync("about:blank");
        await server.StopAsync();
    }

    private static async Task<string> SimulateAsync(string address, int side)
    {
        using var api = new HttpClient(new HttpClientHandler { UseProxy = false }) { BaseAddress = new Uri($"{address}/api/v1/") };
        var grid = GridGenerator.Generate(side, side);
        var factor = VehiclesPerHour / grid.Demand.Where(flow => flow.FromMin == 0).Sum(flow => flow.VehPerHour) * side / GridSide;
        var crowded = grid with { Demand = [.. grid.Demand.Select(flow => flow with { VehPerHour = flow.VehPerHour * factor })] };
        using var response =
            await api.PostAsJsonAsync("runs", new { Scenario = crowded, Controller = "fixed", UntilSeconds }, TrafficJson.Compact);
        var run = (await response.EnsureSuccessStatusCode().Content.ReadFromJsonAsync<RunInfo>(TrafficJson.Compact))!;
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(10));
        while (!run.IsFinished)
        {
            await Task.Delay(250, patience.Token);
            run = (await api.GetFromJsonAsync<RunInfo>($"runs/{run.Id}", TrafficJson.Compact))!;
        }

        return run.Result is null ? throw new InvalidOperationException($"The run failed: {run.Error}") : run.Id;
    }
}
