using System.IO.Compression;
using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace TrafficPlatform.Deploy.Tests;

// One at a time: publishing and packing share the projects' intermediate files.
[Collection("dotnet")]
public class PublishedServiceTests
{
    [Fact]
    public async Task The_published_services_complete_runs_with_the_manifests_settings_and_drain_on_SIGTERM()
    {
        Array.ForEach(["rabbitmq-server", "redis-server", "sumo"], program => TestEnvironment.Program(program));
        var manifests = Manifests.Of("extra-solver");
        using var cluster = new Cluster(manifests);
        manifests.Services.ToList().ForEach(cluster.Publish);
        var published = Files(cluster.Images);
        Assert.Equal(["optimization", "simulation", "web"], ImagesWith(cluster, "Google.OrTools.dll"));
        Assert.Equal(["simulation", "web"], ImagesWith(cluster, "TrafficPlatform.Sumo.dll"));
        Assert.Equal(["web"], ImagesWith(cluster, "TrafficPlatform.Experiments.dll"));

        // Kubernetes starts pods in any order. Without its servers a service is alive, and not ready.
        var pods = manifests.Services.Select(cluster.Start).ToDictionary(pod => pod.Name);
        foreach (var pod in pods.Values)
        {
            await pod.Process.UntilAsync(() => cluster.PassesAsync(pod, container => container.StartupProbe));
            Assert.True(await cluster.PassesAsync(pod, container => container.LivenessProbe));
            Assert.False(await cluster.PassesAsync(pod, container => container.ReadinessProbe));
        }

        // With the store and without the broker, web alone is ready.
        cluster.StartStore();
        await pods["web"].Process.UntilAsync(() => cluster.PassesAsync(pods["web"], container => container.ReadinessProbe));
        Assert.False(await cluster.PassesAsync(pods["simulation"], container => container.ReadinessProbe));

        await cluster.StartBrokerAsync();
        foreach (var pod in pods.Values)
        {
            await pod.Process.UntilAsync(() => cluster.PassesAsync(pod, container => container.ReadinessProbe));
        }

        var web = pods["web"];
        using var api = new HttpClient { BaseAddress = web.Address };
        Assert.Equal(HttpStatusCode.Unauthorized, (await api.GetAsync("/api/v1/runs")).StatusCode);
        api.DefaultRequestHeaders.Authorization = new("Bearer", cluster.Secret["OPERATOR_KEYS"]);
        await web.Process.UntilAsync(async () => await api.GetStringAsync("/api/v1/solvers") is var solvers && solvers.Contains("\"headway\"") && solvers.Contains("\"proportional\""));
        await AssertScalersFindTheirNumbersAsync(api);
        await Dashboard.AssertAssetsAsync(api);

        var town = await UploadTownAsync(api);
        string[] runs = [await SubmitAsync(api, "paper-grid", "headway"), await SubmitAsync(api, town, "proportional")];

        // A rolling update: the worker leaves in the middle of a run, and its successor finishes it.
        await web.Process.UntilAsync(async () => await StatusAsync(api, runs[0]) != "queued");
        Drain(pods["simulation"]);
        pods["simulation"] = cluster.Start(manifests.Services.Single(service => service.Metadata.Name == "simulation"));
        foreach (var run in runs)
        {
            await web.Process.UntilAsync(async () => await StatusAsync(api, run) is not ("queued" or "running"));
            var finished = await api.GetFromJsonAsync<JsonElement>($"/api/v1/runs/{run}");
            Assert.True(finished.GetProperty("status").GetString() == "completed", finished.ToString());
            var result = finished.GetProperty("result");
            Assert.Equal(run == runs[0] ? "builtin" : "sumo", result.GetProperty("plant").GetString());
            Assert.Equal(result.GetProperty("vehicles").GetProperty("demanded").GetInt32(), result.GetProperty("vehicles").GetProperty("arrived").GetInt32());
            Assert.Equal((true, 0), (result.GetProperty("solve").GetProperty("cycles").GetInt32() > 0, result.GetProperty("solve").GetProperty("fallbacks").GetInt32()));
        }

        pods.Values.ToList().ForEach(Drain);
        Assert.Equal(published, Files(cluster.Images));
        Assert.All(pods.Values, pod => Assert.DoesNotContain(cluster.Secret.Values, pod.Process.Log.Contains));
    }

    private static void Drain(Pod pod)
    {
        pod.Process.Terminate();
        var pause = pod.Spec.Containers[0].Lifecycle?.PreStop.Sleep.Seconds ?? 0;
        Assert.True(pod.Process.Wait(TimeSpan.FromSeconds(pod.Spec.TerminationGracePeriodSeconds.Value - pause)) == 0, pod.Process.Log);
    }

    private static IEnumerable<string> ImagesWith(Cluster cluster, string file) =>
        Directory.GetDirectories(cluster.Images).Where(image => File.Exists(Path.Combine(image, file))).Select(Path.GetFileName).Order();

    /// <summary>The root file system is read-only in a cluster, so a service must leave its own folder as it is.</summary>
    private static (string, DateTime)[] Files(string folder) =>
        [.. Directory.GetFiles(folder, "*", SearchOption.AllDirectories).Order().Select(file => (file, File.GetLastWriteTimeUtc(file)))];

    private static async Task AssertScalersFindTheirNumbersAsync(HttpClient api)
    {
        var yaml = Manifests.Of("autoscaled").Yaml;
        var triggers = Regex.Matches(yaml, @"url: http://web\.traffic\.svc(\S+)\s+valueLocation: (\S+)");
        Assert.Equal(Regex.Count(yaml, @"authenticationRef:"), triggers.Count);
        foreach (Match trigger in triggers)
        {
            var status = await api.GetFromJsonAsync<JsonElement>(trigger.Groups[1].Value);
            Assert.Equal(0, trigger.Groups[2].Value.Split('.').Aggregate(status, (part, name) => part.GetProperty(name)).GetInt32());
        }

        var online = Regex.Matches(await api.GetStringAsync("/api/v1/solvers"), "\"name\":\"([^\"]+)\"")
            .Select(name => name.Groups[1].Value)
            .Where(name => name != "proportional");
        Assert.Equal(
            online.Select(name => $"pendingSolves.{name}").Concat(["queuedRuns", "runningRuns"]).Order(),
            triggers.Select(trigger => trigger.Groups[2].Value).Order());
    }

    private static async Task<string> UploadTownAsync(HttpClient api)
    {
        using var folder = new TemporaryFolder();
        Child.Run(TestEnvironment.Program("netgenerate"), ["--grid", "--grid.number", "3", "--tls.set", "B1", "-o", "town.net.xml"], folder.Path);
        File.WriteAllText(folder.File("town.rou.xml"), """<routes><flow id="f" from="A1B1" to="B1C1" begin="0" end="200" number="20"/></routes>""");
        File.WriteAllText(folder.File("town.sumocfg"), """<configuration><net-file value="town.net.xml"/><route-files value="town.rou.xml"/></configuration>""");
        using var zip = new MemoryStream();
        await ZipFile.CreateFromDirectoryAsync(folder.Path, zip);
        using var content = new ByteArrayContent(zip.ToArray()) { Headers = { ContentType = new("application/zip") } };
        return await IdAsync(await api.PostAsync("/api/v1/scenarios?name=town.zip", content));
    }

    private static async Task<string> SubmitAsync(HttpClient api, string scenario, string controller) =>
        await IdAsync(await api.PostAsJsonAsync("/api/v1/runs", new { scenario, controller, seed = 1 }));

    private static async Task<string> IdAsync(HttpResponseMessage response)
    {
        Assert.True(response.IsSuccessStatusCode, await response.Content.ReadAsStringAsync());
        return (await response.Content.ReadFromJsonAsync<JsonElement>()).GetProperty("id").GetString();
    }

    private static async Task<string> StatusAsync(HttpClient api, string run) =>
        (await api.GetFromJsonAsync<JsonElement>($"/api/v1/runs/{run}")).GetProperty("status").GetString();
}
