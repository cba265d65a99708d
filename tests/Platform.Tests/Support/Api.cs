using System.Diagnostics;
using System.Net.Http.Json;
using System.Text;
using System.Text.Json;
using TrafficPlatform.Control;
using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Platform.Tests;

/// <summary>The HTTP API as a script sees it.</summary>
internal static class Api
{
    public const string Runs = "/api/v1/runs";

    /// <summary>One signal and about ten cycles, under control all the time.</summary>
    public static Scenario Short { get; } = Shorten(GridGenerator.Generate(1, 1));

    public static Task<HttpResponseMessage> SendAsync(this HttpClient client, HttpMethod method, string path, object body = null) =>
        client.SendAsync(new HttpRequestMessage(method, path)
        {
            Content = body is null ? null : new StringContent(body as string ?? JsonSerializer.Serialize(body, TrafficJson.Compact), Encoding.UTF8, "application/json"),
        });

    public static async Task<T> CallAsync<T>(this HttpClient client, HttpMethod method, string path, object body = null)
    {
        using var response = await client.SendAsync(method, path, body);
        return await response.ReadAsync<T>();
    }

    public static async Task<T> ReadAsync<T>(this HttpResponseMessage response) => response.IsSuccessStatusCode
        ? await response.Content.ReadFromJsonAsync<T>(TrafficJson.Compact)
        : throw new HttpRequestException($"{response.StatusCode}: {await response.Content.ReadAsStringAsync()}", null, response.StatusCode);

    public static Task<T> ReadAsync<T>(this HttpClient client, string path) => client.CallAsync<T>(HttpMethod.Get, path);

    public static async Task<string> SubmitAsync(this HttpClient client, object request) => (await client.CallAsync<RunInfo>(HttpMethod.Post, Runs, request)).Id;

    public static Task<RunInfo> RunAsync(this HttpClient client, string id) => client.ReadAsync<RunInfo>($"{Runs}/{id}");

    public static Task<RunInfo> ChangeAsync(this HttpClient client, string id, object change) => client.CallAsync<RunInfo>(HttpMethod.Patch, $"{Runs}/{id}", change);

    public static async Task<IReadOnlyList<CycleInfo>> CyclesAsync(this HttpClient client, string id) =>
        (await client.ReadAsync<Page<CycleInfo>>($"{Runs}/{id}/cycles?limit=500")).Items;

    public static Task<HttpResponseMessage> UploadAsync(this HttpClient client, string name, byte[] content) =>
        client.PostAsync($"/api/v1/scenarios?name={name}", new ByteArrayContent(content));

    public static Task<RunInfo> WaitAsync(this HttpClient client, string id, Func<RunInfo, bool> condition) => UntilAsync(() => client.RunAsync(id), condition);

    public static async Task<RunInfo> CompletedAsync(this HttpClient client, string id)
    {
        var run = await client.WaitAsync(id, run => run.IsFinished);
        Assert.True(run.Status == RunStatus.Completed, $"The run is {run.Status}: {run.Error}");
        return run;
    }

    public static Task<PlatformStatus> StatusAsync(this HttpClient client) => client.ReadAsync<PlatformStatus>("/api/v1/status");

    public static async Task<HttpStatusCode> ProbeAsync(this HttpClient client, string path)
    {
        using var response = await client.GetAsync(path);
        return response.StatusCode;
    }

    /// <summary>The short scenario with its demand in many more rows, which take about 100 bytes each in a message.</summary>
    public static Scenario WithRows(int rows) =>
        Short with { Demand = [.. Short.Demand, .. Enumerable.Repeat(Short.Demand[0] with { VehPerHour = 0.001 }, rows)] };

    public static Task SolverOnlineAsync(this HttpClient client, string name) =>
        UntilAsync(() => client.ReadAsync<List<SolverStatus>>("/api/v1/solvers"), solvers => solvers.Any(solver => solver.Name == name));

    /// <summary>Starts a short run that stays in its second cycle until its pace is changed.</summary>
    public static async Task<RunInfo> StartHeldAsync(this HttpClient client, int seed = 1, string controller = "headway") =>
        await client.WaitAsync(
            await client.SubmitAsync(new { Scenario = Short, Controller = controller, Seed = seed, Pace = 0.01, DeadlineSeconds = 600 }),
            run => run.Cycles == 1);

    /// <summary>Asserts that a run completes exactly as the same one does in this process, cycle by cycle.</summary>
    public static async Task<RunInfo> AssertSameAsDirectAsync(this HttpClient client, string id, Scenario scenario)
    {
        var run = await client.CompletedAsync(id);
        List<CycleRecord> expected = [];
        var direct = ClosedLoop.Run(new Network(scenario), new RunOptions { Controller = run.Controller, Seed = run.Seed }, expected.Add);

        Assert.Equal(direct with { Solve = run.Result.Solve }, run.Result);
        Assert.Equal((direct.Solve.Cycles, 0), (run.Result.Solve.Cycles, run.Result.Solve.Fallbacks));
        Assert.Equal(expected.Select(Timeless), (await client.CyclesAsync(id)).Select(cycle => Timeless(cycle.Record)));
        return run;

        static string Timeless(CycleRecord record) => JsonSerializer.Serialize(record with { SolveMilliseconds = null }, TrafficJson.Compact);
    }

    /// <returns>The problem's detail.</returns>
    public static async Task<string> AssertProblemAsync(this Task<HttpResponseMessage> call, HttpStatusCode status)
    {
        using var response = await call;
        var text = await response.Content.ReadAsStringAsync();
        Assert.True(status == response.StatusCode, $"Expected {status}, but got {response.StatusCode}: {text}");
        Assert.Equal("application/problem+json", response.Content.Headers.ContentType?.MediaType);
        var problem = JsonElement.Parse(text);
        Assert.Equal((int)status, problem.GetProperty("status").GetInt32());
        return problem.TryGetProperty("detail", out var detail) ? detail.GetString() : "";
    }

    /// <summary>Reads until a condition holds. A server that is away or restarting counts as not yet.</summary>
    public static async Task<T> UntilAsync<T>(Func<Task<T>> read, Func<T, bool> condition)
    {
        var clock = Stopwatch.StartNew();
        while (true)
        {
            string last;
            try
            {
                var value = await read();
                if (condition(value))
                {
                    return value;
                }

                last = JsonSerializer.Serialize(value, TrafficJson.Compact);
            }
            catch (HttpRequestException error) when (error.StatusCode is null or HttpStatusCode.ServiceUnavailable)
            {
                last = error.Message;
            }

            Assert.True(clock.Elapsed < TimeSpan.FromMinutes(4), $"Waited in vain. Last seen: {last}");
            await Task.Delay(100, TestContext.Current.CancellationToken);
        }
    }

    public static Task UntilAsync(Func<bool> condition) => UntilAsync(() => Task.FromResult(condition()), holds => holds);

    private static Scenario Shorten(Scenario scenario) => scenario with
    {
        Name = "short",
        DurationSeconds = 1080,
        Demand = [.. scenario.Demand.Where(flow => flow.FromMin == 0).Select(flow => flow with { ToMin = 18 })],
        Control = new ControlSettings { MinGreenSeconds = 10 },
    };
}
