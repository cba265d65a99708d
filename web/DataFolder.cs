using System.Net;
using System.Net.Sockets;

namespace TrafficPlatform.Web;

/// <summary>Where a platform on one machine keeps its runs and its passwords. The AppHost compiles this file too.</summary>
internal static class DataFolder
{
    public static string Resolve(string? setting) => Path.GetFullPath(string.IsNullOrWhiteSpace(setting)
        ? Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify), "TrafficPlatform")
        : setting);

    /// <summary>Creates a folder that only this user can enter.</summary>
    public static string CreatePrivate(string folder, string name)
    {
        var path = Path.Combine(folder, name);
        Directory.CreateDirectory(folder);
        return OperatingSystem.IsWindows()
            ? Directory.CreateDirectory(path).FullName
            : Directory.CreateDirectory(path, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute).FullName;
    }

    /// <summary>Two stores writing the same files would corrupt them.</summary>
    /// <returns>Null if another process has the folder.</returns>
    public static FileStream? TryLock(string folder)
    {
        try
        {
            return new FileStream(Path.Combine(folder, "lock"), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException) when (File.Exists(Path.Combine(folder, "lock")))
        {
            return null;
        }
    }

    /// <summary>The preferred loopback port if it is free, and otherwise any that is.</summary>
    public static int FreePort(int preferred = 0)
    {
        try
        {
            using var listener = new TcpListener(IPAddress.Loopback, preferred);
            listener.Start();
            return ((IPEndPoint)listener.LocalEndpoint).Port;
        }
        catch (SocketException) when (preferred != 0)
        {
            return FreePort();
        }
    }
}
