using System.Security.Cryptography;
using Garnet;
using Microsoft.Extensions.Logging.Abstractions;
using TrafficPlatform.Model;

namespace TrafficPlatform.Web;

/// <summary>Garnet, a Redis-compatible server, inside this process: on loopback, with a password made for this start alone.</summary>
internal sealed class EmbeddedStore : IDisposable
{
    private readonly FileStream folderLock;
    private readonly GarnetServer server;

    public EmbeddedStore(string dataFolder)
    {
        string folder;
        try
        {
            folder = DataFolder.CreatePrivate(dataFolder, "embedded-store");
            folderLock = DataFolder.TryLock(folder)
                ?? throw new InputException($"Another server is using the data folder {dataFolder}. Stop it, or choose another folder with --data.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"The data folder {dataFolder} cannot be used: {error.Message}");
        }

        var (port, password) = (DataFolder.FreePort(), RandomNumberGenerator.GetHexString(48));
        ConnectionString = $"127.0.0.1:{port},password={password}";
        string[] arguments =
        [
            "--bind", "127.0.0.1", "--port", $"{port}", "--auth", "Password", "--password", password, "-q",

            // Scripts are atomic only in transaction mode.
            "--lua", "--lua-transaction-mode",

            // A write is on disk before it is acknowledged, and the log of writes is folded into a checkpoint as it grows.
            "--aof", "--aof-commit-wait", "--aof-size-limit", "256m", "--recover", "--fail-on-recovery-error", "--checkpointdir", folder,

            // Without a storage tier, whatever does not fit in memory would be dropped.
            "--memory", "1g", "--index", "4m", "--storage-tier", "--logdir", folder, "--compaction-type", "Lookup",

            // The default device needs a native library that most machines lack.
            "--device-type", "RandomAccess",
        ];
        server = new GarnetServer(arguments, NullLoggerFactory.Instance);
        server.Start();
    }

    public string ConnectionString { get; }

    public void Dispose()
    {
        server.Dispose(deleteDir: false);
        folderLock.Dispose();
    }
}
