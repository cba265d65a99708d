using TrafficPlatform.Platform;

namespace TrafficPlatform.Web.Embedded;

/// <summary>Moves a store of release 0.1.0 into today's files, since Garnet cannot change the size of the files that it has.</summary>
internal static class FormerStore
{
    /// <summary>Garnet writes whole sectors, so a file of any other length was cut.</summary>
    private const int SectorBytes = 512;

    private const string LogName = "aof.log";

    private static readonly string[] Folders = ["AOF", "Store"];

    public static bool IsIn(string root) => Folders.Any(name => Directory.Exists(Path.Combine(root, name)));

    /// <summary>It is read from a copy, and is deleted only once the new store is whole and in its place.</summary>
    /// <exception cref="InvalidDataException">It is damaged. It has no inventory, so not every damage can be seen.</exception>
    public static void Convert(string root, string destination)
    {
        var work = Path.Combine(root, "converting");
        var (copy, converted) = (Path.Combine(work, "former"), Path.Combine(work, "new"));
        try
        {
            Delete(work);
            Copy(root, copy);
            Transfer(copy, converted);
            Directory.Move(converted, destination);
        }
        finally
        {
            Delete(work);
        }

        Array.ForEach(Folders, name => Delete(Path.Combine(root, name)));
    }

    private static void Copy(string root, string copy)
    {
        foreach (var file in Folders.Select(name => Path.Combine(root, name)).Where(Directory.Exists).SelectMany(Inventory.FilesIn))
        {
            var path = Path.GetRelativePath(root, file.FullName);
            if (file.Length % SectorBytes != 0 || (file.Length == 0 && file.Name.StartsWith(LogName, StringComparison.Ordinal)))
            {
                throw new InvalidDataException($"{path} was cut short.");
            }

            var target = new FileInfo(Path.Combine(copy, path));
            target.Directory!.Create();
            file.CopyTo(target.FullName);
        }
    }

    private static void Transfer(string copy, string converted)
    {
        var former = GarnetHost.Open(copy, formerLayout: true);
        try
        {
            var today = GarnetHost.Open(converted);
            try
            {
                using var from = former.Connect();
                using var to = today.Connect();
                KeyContent.CopyAllAsync(from, to).GetAwaiter().GetResult();
            }
            finally
            {
                today.Close();
            }
        }
        finally
        {
            former.Close();
        }
    }

    private static void Delete(string folder)
    {
        if (Directory.Exists(folder))
        {
            Directory.Delete(folder, recursive: true);
        }
    }
}
