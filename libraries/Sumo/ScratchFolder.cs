namespace TrafficPlatform.Sumo;

/// <summary>
/// A private temporary folder for SUMO's files. Its owner keeps a file in it locked, and the system frees that lock however the owner
/// ends, so any process can tell the folder of one that was killed from one in use.
/// </summary>
public sealed class ScratchFolder : IDisposable
{
    private const string Prefix = "traffic-sumo-";
    private const string LockName = ".in-use";

    private readonly DirectoryInfo root = Directory.CreateTempSubdirectory(Prefix);
    private readonly FileStream held;

    public ScratchFolder()
    {
        // It gets its name only once it is locked, so that it is never seen free.
        var unnamed = System.IO.Path.Combine(root.FullName, $"{LockName}.new");
        var exclusiveButMovable = OperatingSystem.IsWindows() ? FileShare.Delete : FileShare.None;
        held = new FileStream(unnamed, FileMode.CreateNew, FileAccess.Write, exclusiveButMovable);
        File.Move(unnamed, LockIn(root));
        Path = root.CreateSubdirectory("files").FullName;
    }

    /// <summary>It starts empty.</summary>
    public string Path { get; }

    /// <summary>Removes the folders of this user's processes that ended without doing so.</summary>
    public static void RemoveAbandoned()
    {
        foreach (var folder in new DirectoryInfo(System.IO.Path.GetTempPath()).EnumerateDirectories($"{Prefix}*"))
        {
            try
            {
                new FileStream(LockIn(folder), FileMode.Open, FileAccess.Write, FileShare.None).Dispose();
                folder.Delete(recursive: true);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                // It is in use, another user's, or being removed by someone else.
            }
        }
    }

    public void Dispose()
    {
        try
        {
            using (held)
            {
                Directory.Delete(Path, recursive: true);
            }

            root.Delete(recursive: true);
        }
        catch (DirectoryNotFoundException)
        {
            // Another process found it unlocked, and was quicker.
        }
    }

    private static string LockIn(DirectoryInfo folder) => System.IO.Path.Combine(folder.FullName, LockName);
}
