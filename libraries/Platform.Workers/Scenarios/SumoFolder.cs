using TrafficPlatform.Sumo;

namespace TrafficPlatform.Platform;

/// <summary>An uploaded zip, checked and unpacked into a private folder that goes when this is disposed.</summary>
internal sealed class SumoFolder : IDisposable
{
    private readonly ScratchFolder folder = new();

    public SumoFolder(Stream zip)
    {
        try
        {
            zip.Position = 0;

            // Its size was checked against the server's own limit as it came in.
            Import = SumoArchive.Import(zip, folder.Path, new SumoArchiveLimits { ZipBytes = zip.Length });
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public SumoImport Import { get; }

    public string ConfigPath => Import.Scenario.SumoConfig!;

    /// <summary>A file that only this user can read, and that goes when it is closed.</summary>
    public static FileStream CreateScratchFile() =>
        new(Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.None, 4096, FileOptions.DeleteOnClose);

    public void Dispose() => folder.Dispose();
}
