using System.IO.Compression;
using System.Security.Cryptography;
using Microsoft.Extensions.Configuration;
using StackExchange.Redis;
using TrafficPlatform.Web;

namespace TrafficPlatform.Platform.Tests;

public sealed class BackupTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Work_moves_from_a_running_embedded_store_to_Redis_and_back_with_every_key_and_goes_on()
    {
        using var redis = await RedisServer.StartAsync();
        var onRedis = Of("ConnectionStrings:redis", redis.Address);
        RunInfo underWay;
        List<string> original;
        await using (var first = await Server.StartAsync($"--Traffic:DataFolder={folder.File("first")}", "--Traffic:LeaseSeconds=4"))
        {
            var client = first.Client;
            var experiment = await ShortExperiment.UploadAsync(client, "controllers: [fixed]\nseeds: 1-2");
            await ShortExperiment.WaitAsync(client, (await experiment.StartAsync(client)).Id, info => info.FinishedAt is not null);
            var session = await client.CallAsync<SessionInfo>(HttpMethod.Post, "/api/v1/sessions", new { Scenario = Api.Short });
            await client.CallAsync<LivePlan>(HttpMethod.Post, $"/api/v1/sessions/{session.Id}/measurements", new { TimeSeconds = 120 });
            var zip = new ScenarioInfo { Id = "zip", Name = "zip", ArchiveBytes = 1_200_000 };
            await first.Get<UploadStore>().SaveAsync(zip, Api.Short, new MemoryStream(RandomNumberGenerator.GetBytes(1_200_000)));
            underWay = await client.StartHeldAsync();

            // A worker that takes over a run which is only slow starts its next cycle at once.
            await client.ChangeAsync(underWay.Id, new { Paused = true });

            var made = await Of("Traffic:DataFolder", folder.File("first")).CreateAsync(folder.File("first.zip"));

            Assert.Equal((3, 1, 2, 1), (made.Runs, made.Sessions, made.Uploads, made.Experiments));
            original = await StoreDump.ReadAsync(first.Database);
        }

        await onRedis.RestoreAsync(folder.File("first.zip"));
        Assert.Equal(7, (await onRedis.RestoreAsync(folder.File("first.zip"))).Skipped);
        await using var connection = await ConnectionMultiplexer.ConnectAsync($"{redis.Address},connectTimeout=60000");
        Assert.Equal(WithoutLease(original), WithoutLease(await StoreDump.ReadAsync(connection.GetDatabase())));

        await onRedis.CreateAsync(folder.File("second.zip"));
        await Of("Traffic:DataFolder", folder.File("second")).RestoreAsync(folder.File("second.zip"));
        await using var second = await Server.StartAsync($"--Traffic:DataFolder={folder.File("second")}");
        Assert.Equal(WithoutLease(original), WithoutLease(await StoreDump.ReadAsync(second.Database)));
        await second.Client.ChangeAsync(underWay.Id, new { Pace = 0, Paused = false });
        await second.Client.AssertSameAsDirectAsync(underWay.Id, Api.Short);

        // Renewing the lease of the run under way rewrites these.
        IEnumerable<string> WithoutLease(List<string> dump) => dump.Where(
            line => !((string[])[$"leased {underWay.Id}", $"{underWay.Id} document", $"{underWay.Id} revision"]).Any(line.Contains));
    }

    [Fact]
    public async Task A_backup_that_is_cut_changed_or_of_a_later_version_is_refused_before_the_store_is_touched()
    {
        var (file, target) = (folder.File("backup.zip"), folder.File("target"));
        await using (var server = await Server.StartAsync($"--Traffic:DataFolder={folder.File("source")}"))
        {
            await ShortExperiment.UploadAsync(server.Client, "");
        }

        await Of("Traffic:DataFolder", folder.File("source")).CreateAsync(file);
        var whole = File.ReadAllBytes(file);

        File.WriteAllBytes(file, whole[..^30]);
        await AssertRefusedAsync("is damaged");
        Rewrite("uploads/", text => text.Replace("traffic:v1:scenario", "traffic:v1:scenaria"));
        await AssertRefusedAsync("does not match its digest");
        Rewrite("backup.json", text => text.Replace("\"version\":1", "\"version\":2"));
        await AssertRefusedAsync("It has version 2");

        async Task AssertRefusedAsync(string cause)
        {
            var refusal = await Assert.ThrowsAsync<InputException>(() => Of("Traffic:DataFolder", target).RestoreAsync(file));
            Assert.Equal((file, true, false), (refusal.Problems[0].File, refusal.Message.Contains(cause), Directory.Exists(target)));
        }

        void Rewrite(string name, Func<string, string> change)
        {
            File.WriteAllBytes(file, whole);
            using var zip = ZipFile.Open(file, ZipArchiveMode.Update);
            using var content = zip.Entries.Single(entry => entry.FullName.StartsWith(name, StringComparison.Ordinal)).Open();
            var changed = change(new StreamReader(content).ReadToEnd());
            content.Position = 0;
            content.Write(System.Text.Encoding.UTF8.GetBytes(changed));
        }
    }

    private static Backups Of(string setting, string value) =>
        new(new ConfigurationBuilder().AddInMemoryCollection([new(setting, value)]).Build());
}
