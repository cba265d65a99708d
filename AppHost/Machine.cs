using System.ComponentModel;
using System.Diagnostics;

namespace TrafficPlatform.AppHost;

/// <summary>What is installed here.</summary>
/// <param name="folders">Where to look for programs.</param>
internal sealed class Machine(IReadOnlyList<string> folders)
{
    private static readonly TimeSpan EnginePatience = TimeSpan.FromSeconds(8);

    public static Machine FromEnvironment()
    {
        var path = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries);

        // Debian and Fedora put a wrapper in /usr/sbin that only root can run, and that runs the system's own node.
        return new Machine(["/usr/lib/rabbitmq/bin", .. path]);
    }

    public string? Find(string program) =>
        folders.Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? $"{program}.exe" : program)).FirstOrDefault(File.Exists);

    /// <summary>The first container client whose engine answers. A client alone proves nothing.</summary>
    public string? ContainerEngine() => ((string[])["docker", "podman"]).FirstOrDefault(client => Find(client) is { } program && Answers(program));

    private static bool Answers(string client)
    {
        try
        {
            using var process = Process.Start(new ProcessStartInfo(client, ["ps", "--quiet"]) { RedirectStandardOutput = true, RedirectStandardError = true })!;
            process.BeginOutputReadLine();
            process.BeginErrorReadLine();
            if (process.WaitForExit(EnginePatience))
            {
                return process.ExitCode == 0;
            }

            process.Kill(entireProcessTree: true);
            return false;
        }
        catch (Win32Exception)
        {
            return false;
        }
    }
}
