namespace TrafficPlatform.Distributed.Tests;

/// <summary>A folder for the front of the PATH. It starts with container clients that have no engine, so no test reaches a real one.</summary>
internal sealed class Programs : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public Programs()
    {
        Add("docker", "exit 1");
        Add("podman", "exit 1");
    }

    public string Folder => folder.Path;

    public string BeforePath => $"{Folder}{Path.PathSeparator}{Environment.GetEnvironmentVariable("PATH")}";

    /// <summary>A project's assembly, from the build that these tests are part of.</summary>
    public static string Built(string project, string assembly)
    {
        var output = new DirectoryInfo(AppContext.BaseDirectory);
        return Path.Combine(TestEnvironment.RepositoryRoot, project, "bin", output.Parent.Name, output.Name, $"{assembly}.dll");
    }

    public static void NeedServers() => Array.ForEach(["redis-server", "rabbitmq-server", "epmd"], program => TestEnvironment.Program(program));

    public void Add(string name, string script)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "These tests use shell scripts and signals.");
        File.WriteAllText(folder.File(name), $"#!/bin/sh\n{script}\n");
        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(folder.File(name), UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
        }
    }

    public void Dispose() => folder.Dispose();
}
