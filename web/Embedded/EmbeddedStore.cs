using Microsoft.Extensions.Logging.Abstractions;
using TrafficPlatform.Model;

namespace TrafficPlatform.Web.Embedded;

/// <summary>The store of the single-process mode. It has its folder to itself, and does not start on files that are damaged.</summary>
internal sealed class EmbeddedStore : IDisposable
{
    private const string FolderName = "embedded-store";

    /// <summary>While it runs, this holds its connection string, for backups. Only this user can enter the folder.</summary>
    private const string AddressName = "address";

    private readonly CancellationTokenSource stopping = new();
    private readonly string root;
    private readonly FileStream folderLock;
    private readonly GarnetHost garnet;
    private readonly Task upkeep;

    /// <exception cref="InputException">The folder cannot be used, is in use, or is damaged.</exception>
    public EmbeddedStore(string dataFolder, ILogger? logger = null)
    {
        try
        {
            root = DataFolder.CreatePrivate(dataFolder, FolderName);
            folderLock = DataFolder.TryLock(root) ?? throw new InputException(
                $"Another server is using the data folder {dataFolder}. Stop it, or choose another folder with --data.");
            garnet = Open();
            var keeper = new StoreUpkeep(garnet, Files, InventoryFile, logger ?? NullLogger.Instance);
            keeper.Record();
            File.WriteAllText(Path.Combine(root, AddressName), ConnectionString);
            upkeep = Task.Run(() => keeper.RunAsync(stopping.Token));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or InvalidDataException)
        {
            garnet?.Close();
            folderLock?.Dispose();
            throw new InputException(
                error is InvalidDataException ? Damaged(error.Message) : $"The data folder {dataFolder} cannot be used: {error.Message}");
        }
    }

    public string ConnectionString => garnet.ConnectionString;

    /// <summary>Garnet's own. The name carries the version of their layout.</summary>
    private string Files => Path.Combine(root, "v2");

    private string InventoryFile => Path.Combine(root, Inventory.FileName);

    public static bool ExistsIn(string dataFolder) => Directory.Exists(Path.Combine(dataFolder, FolderName));

    /// <returns>The connection string of the server that is using the folder, or null if none is.</returns>
    public static string? AddressOfRunning(string dataFolder)
    {
        var root = Path.Combine(dataFolder, FolderName);
        if (!File.Exists(Path.Combine(root, AddressName)))
        {
            return null;
        }

        using var free = DataFolder.TryLock(root);
        return free is null ? File.ReadAllText(Path.Combine(root, AddressName)) : null;
    }

    public void Dispose()
    {
        stopping.Cancel();
        upkeep.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        using (folderLock)
        using (stopping)
        {
            var position = garnet.LogPosition;
            garnet.Close();
            File.Delete(Path.Combine(root, AddressName));
            Inventory.Stopped(Files, position).Save(InventoryFile);
        }
    }

    private GarnetHost Open()
    {
        var inventory = Inventory.Load(InventoryFile);
        inventory?.Verify(Files);
        if (inventory is null && !Directory.Exists(Files) && FormerStore.IsIn(root))
        {
            FormerStore.Convert(root, Files);
        }

        var expected = inventory?.LogPosition ?? 0;
        Inventory.Changing(expected).Save(InventoryFile);
        var opened = GarnetHost.Open(Files);
        if (opened.LogPosition is var position && position < expected)
        {
            opened.Close();
            throw new InvalidDataException($"Its log of writes can be read up to byte {position}, and had {expected}.");
        }

        return opened;
    }

    private string Damaged(string how) =>
        $"The store in {root} is damaged: {how} Its files have been left as they are. Move that folder away, and then either run "
        + "'traffic restore' with a backup or start with an empty store."
        + (File.Exists(InventoryFile) ? $" To open whatever can still be read, copy the folder and delete {Inventory.FileName}." : "");
}
