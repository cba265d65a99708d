using StackExchange.Redis;
using TrafficPlatform.Model;
using TrafficPlatform.Platform;
using TrafficPlatform.ServiceDefaults;
using TrafficPlatform.Web.Embedded;

namespace TrafficPlatform.Web;

/// <summary>What was backed up or restored.</summary>
/// <param name="Store">Which store it was, in words and without a password.</param>
/// <param name="Skipped">Items of the backup that the store had already, and that were left as they are.</param>
public sealed record BackupSummary(string Store, int Runs, int Sessions, int Uploads, int Experiments, int Skipped);

/// <summary>Copies runs, sessions, uploads and experiments between a file and the store of any mode, in use or not.</summary>
/// <param name="configuration">As for a server: <c>ConnectionStrings:redis</c>, or else <c>Traffic:DataFolder</c>.</param>
public sealed class Backups(IConfiguration configuration)
{
    private const string UnfinishedSuffix = ".partial";

    /// <summary>An earlier file of that name is replaced only once the new one is whole.</summary>
    /// <exception cref="InputException">The store does not exist or is damaged, or the file cannot be written.</exception>
    public Task<BackupSummary> CreateAsync(string file, CancellationToken cancellation = default) =>
        WithStoreAsync(mustExist: true, async (store, name) =>
        {
            var unfinished = file + UnfinishedSuffix;
            var stream = CreatePrivate(unfinished, file);
            try
            {
                List<BackupFile.Entry> written;
                await using (stream)
                {
                    written = await BackupFile.WriteAsync(stream, store.ReadAllAsync(), cancellation);
                    stream.Flush(flushToDisk: true);
                }

                File.Move(unfinished, file, overwrite: true);
                return Summarise(name, written, skipped: 0);
            }
            finally
            {
                File.Delete(unfinished);
            }
        });

    /// <summary>Adds what the store lacks, and changes nothing that it has, so a restore that was cut short can be repeated.</summary>
    /// <exception cref="InputException">The file is not a whole backup. Nothing has been written then.</exception>
    public async Task<BackupSummary> RestoreAsync(string file, CancellationToken cancellation = default)
    {
        using var backup = new BackupFile(file);
        return await WithStoreAsync(mustExist: false, async (store, name) =>
        {
            List<BackupFile.Entry> added = [];
            foreach (var entry in backup.Entries)
            {
                cancellation.ThrowIfCancellationRequested();
                if (!await store.HasAsync(entry.Kind, entry.Id))
                {
                    await store.WriteAsync(backup.Read(entry));
                    added.Add(entry);
                }
            }

            return Summarise(name, added, backup.Entries.Count() - added.Count);
        });
    }

    private static BackupSummary Summarise(string store, List<BackupFile.Entry> entries, int skipped)
    {
        return new(store, Count(ItemKind.Run), Count(ItemKind.Session), Count(ItemKind.Upload), Count(ItemKind.Experiment), skipped);

        int Count(ItemKind kind) => entries.Count(entry => entry.Kind == kind);
    }

    private static FileStream CreatePrivate(string path, string shownAs)
    {
        var options = new FileStreamOptions { Mode = FileMode.Create, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        try
        {
            return Directory.Exists(shownAs) ? throw new IOException("It is a folder. Name a file.") : new FileStream(path, options);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException([new InputProblem(shownAs, null, error.Message)]);
        }
    }

    private async Task<BackupSummary> WithStoreAsync(bool mustExist, Func<StoredItems, string, Task<BackupSummary>> work)
    {
        if (configuration.HasStore())
        {
            await using var redis = StoreConnection.Connect(configuration.GetConnectionString("redis")!, configuration);
            return await WorkAsync(redis, $"Redis at {redis.GetEndPoints()[0].ToString()!.Split('/')[^1]}");
        }

        var folder = DataFolder.Resolve(configuration["Traffic:DataFolder"]);
        if (mustExist && !EmbeddedStore.ExistsIn(folder))
        {
            throw new InputException($"{folder} has no embedded store. Name another data folder, or give the address of a Redis.");
        }

        var served = EmbeddedStore.AddressOfRunning(folder);
        using var own = served is null ? new EmbeddedStore(folder) : null;
        await using var embedded = StoreConnection.Connect(served ?? own!.ConnectionString, new ConfigurationManager());
        return await WorkAsync(embedded, $"the embedded store in {folder}");

        async Task<BackupSummary> WorkAsync(IConnectionMultiplexer connection, string name)
        {
            try
            {
                return await work(new StoredItems(connection), name);
            }
            catch (Exception error) when (StoreFault.Of(error) is { } fault)
            {
                throw new IOException($"Cannot use {name}. {fault.Reason}", error);
            }
        }
    }
}
