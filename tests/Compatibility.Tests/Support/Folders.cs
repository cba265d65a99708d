namespace TrafficPlatform.Compatibility.Tests;

internal static class Folders
{
    /// <summary>Every file at any depth, relative to the folder and with forward slashes. A folder that does not exist has none.</summary>
    public static string[] Files(string folder) => !Directory.Exists(folder) ? [] :
    [
        .. Directory.GetFiles(folder, "*", SearchOption.AllDirectories)
            .Select(file => Path.GetRelativePath(folder, file).Replace('\\', '/'))
            .Order(StringComparer.Ordinal),
    ];

    public static void Copy(string from, string to) => Copy(from, to, Files(from));

    public static void Copy(string from, string to, IEnumerable<string> files)
    {
        foreach (var file in files)
        {
            File.Copy(Path.Combine(from, file), Prepare(Path.Combine(to, file)));
        }
    }

    /// <summary>Makes the folder that a file is about to be written to.</summary>
    public static string Prepare(string file)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(file));
        return file;
    }
}
