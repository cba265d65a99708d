using System.IO.Compression;

namespace TrafficPlatform.Compatibility.Tests;

/// <summary>Today's server is started on a store that a release filled, as after an upgrade.</summary>
public sealed class StoreTests
{
    [Theory]
    [MemberData(nameof(Release.Versions), MemberType = typeof(Release))]
    public async Task A_Redis_store_opens_whole_and_its_work_goes_on(string version)
    {
        TestEnvironment.Program("sumo");
        var release = Release.Of(version);
        using var data = new TemporaryFolder();
        using var redis = new Redis(release.PathOf(Release.RedisDump));

        using var server = await Server.StartAsync(Tool.Today, data.Path, redis);

        var store = new UpgradedStore(server, release, release.ReadJson(Release.RedisContents).To<StoreContents>());
        await store.AssertOpensWholeAndGoesOnAsync();
        await store.AssertSumoUploadRunsAsync();
    }

    [Theory]
    [MemberData(nameof(Release.Versions), MemberType = typeof(Release))]
    public async Task An_embedded_store_opens_whole_and_its_work_goes_on(string version)
    {
        var release = Release.Of(version);
        using var data = new TemporaryFolder();
        await ZipFile.ExtractToDirectoryAsync(release.PathOf(Release.EmbeddedFolder), data.Path);

        using var server = await Server.StartAsync(Tool.Today, data.Path);

        var store = new UpgradedStore(server, release, release.ReadJson(Release.EmbeddedContents).To<StoreContents>());
        await store.AssertOpensWholeAndGoesOnAsync();
    }

    [Theory]
    [MemberData(nameof(Release.With), Release.Backup, MemberType = typeof(Release))]
    public async Task A_backup_is_restored_whole_and_its_work_goes_on(string version)
    {
        var release = Release.Of(version);
        using var data = new TemporaryFolder();

        Tool.Today.Run(release.Folder, $"restore {Release.Backup} --data {data.Path}");

        using var server = await Server.StartAsync(Tool.Today, data.Path);
        var store = new UpgradedStore(server, release, release.ReadJson(Release.EmbeddedContents).To<StoreContents>());
        await store.AssertOpensWholeAndGoesOnAsync();
    }

    /// <summary>A field that the API never shows, such as the estimator's memory, could be lost with no other sign.</summary>
    [Theory]
    [MemberData(nameof(Release.Versions), MemberType = typeof(Release))]
    public async Task The_same_requests_still_store_every_key_and_field(string version)
    {
        TestEnvironment.Program("sumo");
        var release = Release.Of(version);
        using var data = new TemporaryFolder();
        using var redis = new Redis();
        using var server = await Server.StartAsync(Tool.Today, data.Path, redis, StoreFiller.WorkerRoom);

        await new StoreFiller(server, release).FillAsync();

        Superset.AssertAll(await File.ReadAllLinesAsync(release.PathOf(Release.StoreLayout)), await StoreLayout.ReadAsync(redis));
    }
}
