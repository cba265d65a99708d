using System.Net.Sockets;
using System.Security.Cryptography;
using Garnet;
using Garnet.server;
using StackExchange.Redis;
using Tsavorite.core;

namespace TrafficPlatform.Web.Embedded;

/// <summary>Garnet, a Redis-compatible server, inside this process: on loopback, with a password made for this start alone.</summary>
internal sealed class GarnetHost : GarnetServer
{
    /// <summary>Garnet frees disk a whole file at a time. By default, as in release 0.1.0, a file has 1 GB.</summary>
    private static readonly string[] SmallFiles =
        ["--page", "4m", "--segment", "8m", "--object-log-segment", "8m", "--aof-segment-size", "32m"];

    private GarnetHost(string folder, string[] layout, int port, string password, ILoggerFactory logs)
        : base([.. Arguments(folder, port, password), .. layout], logs) => ConnectionString = $"127.0.0.1:{port},password={password}";

    public string ConnectionString { get; }

    /// <summary>How far the log of writes is on disk. It never goes back.</summary>
    public long LogPosition => storeWrapper.appendOnlyFile.Log.CommittedUntilAddress[0];

    /// <summary>Recovers what the folder holds, and starts to serve it.</summary>
    /// <param name="formerLayout">Whether the files are those of release 0.1.0.</param>
    /// <exception cref="InvalidDataException">Not all of it could be recovered.</exception>
    public static GarnetHost Open(string folder, bool formerLayout = false)
    {
        var (errors, password) = (new RecoveryErrors(), RandomNumberGenerator.GetHexString(48));
        var host = new GarnetHost(folder, formerLayout ? [] : SmallFiles, DataFolder.FreePort(), password, new LoggerFactory([errors]));
        try
        {
            host.Start();
            return errors.First is { } first ? throw new InvalidDataException(first) : host;
        }
        catch (Exception error)
        {
            host.Close();
            throw error is InvalidDataException or SocketException ? error : new InvalidDataException(error.Message, error);
        }
    }

    public ConnectionMultiplexer Connect() => ConnectionMultiplexer.Connect($"{ConnectionString},connectTimeout=60000,syncTimeout=60000");

    /// <summary>Copies what is in use to the end of the store and takes a checkpoint, which deletes the older files.</summary>
    /// <returns>Whether the checkpoint was taken.</returns>
    public async Task<bool> CompactAsync()
    {
        var log = storeWrapper.store.Log;
        log.Flush(wait: true);
        log.Compact<PinnedSpanByte, Empty, Empty>(log.SafeReadOnlyAddress, CompactionType.Lookup);
        return await storeWrapper.TakeCheckpointAsync(background: false) == CheckpointStatus.Success;
    }

    public void Close() => Dispose(deleteDir: false);

    private static string[] Arguments(string folder, int port, string password) =>
    [
        "--bind", "127.0.0.1", "--port", $"{port}", "--auth", "Password", "--password", password, "-q",

        // Scripts are atomic only in transaction mode.
        "--lua", "--lua-transaction-mode",

        // A write is on disk before it is acknowledged.
        "--aof", "--aof-commit-wait", "--recover", "--fail-on-recovery-error", "--checkpointdir", folder,

        // Without a storage tier, whatever does not fit in memory would be dropped.
        "--memory", "1g", "--index", "4m", "--storage-tier", "--logdir", folder,

        // The default device needs a native library that most machines lack.
        "--device-type", "RandomAccess",
    ];

    /// <summary>Garnet logs some failures to read its files, and then starts with what it has.</summary>
    private sealed class RecoveryErrors : ILoggerProvider, ILogger
    {
        public string? First { get; private set; }

        public ILogger CreateLogger(string categoryName) => this;

        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        public bool IsEnabled(LogLevel logLevel) => logLevel >= LogLevel.Error;

        public void Log<TState>(LogLevel level, EventId id, TState state, Exception? exception, Func<TState, Exception?, string> format) =>
            First ??= IsEnabled(level) ? $"{format(state, exception)} {exception?.Message}".Trim() : null;

        public void Dispose()
        {
        }
    }
}
