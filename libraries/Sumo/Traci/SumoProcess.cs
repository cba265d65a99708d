using System.ComponentModel;
using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace TrafficPlatform.Sumo;

/// <summary>One of SUMO's programs, running as a child that never outlives this process.</summary>
internal sealed class SumoProcess : IDisposable
{
    /// <summary>The one program that is run this way and is not SUMO's. It unpacks maps for netconvert.</summary>
    public const string Osmium = "osmium";

    private const int KeptLines = 12;

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(10);

    private readonly string name;
    private readonly Process process;
    private readonly Thread parent;
    private readonly Queue<string> errors = [];
    private readonly SumoWarnings warnings = new();
    private string firstOutput = "";

    /// <param name="name">Such as <c>sumo</c> or <c>netconvert</c>.</param>
    public SumoProcess(string name, string folder, IEnumerable<string> arguments)
    {
        this.name = name;
        var program = Find(name);

        // SUMO quits when its connection drops, but waits for ever for the first one. On Linux, setpriv has the kernel end it.
        string[] command = OperatingSystem.IsLinux() && File.Exists("/usr/bin/setpriv") ? ["/usr/bin/setpriv", "--pdeathsig", "KILL", program] : [program];
        process = new Process
        {
            StartInfo = new ProcessStartInfo(command[0], [.. command[1..], .. arguments])
            {
                WorkingDirectory = folder,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            },
        };

        // The kernel watches the thread that started the child, so that thread has to stay for as long as the child does.
        var started = new TaskCompletionSource();
        parent = new Thread(() => Watch(started)) { IsBackground = true, Name = name };
        parent.Start();
        started.Task.GetAwaiter().GetResult();
        AppDomain.CurrentDomain.ProcessExit += OnExit;
    }

    public int Id => process.Id;

    /// <summary>What it warned of. Read it once the program has ended.</summary>
    public IEnumerable<RunWarning> Warnings => warnings.ToWarnings();

    /// <summary>The first line that a program prints.</summary>
    public static string OutputOf(string name, params string[] arguments)
    {
        using var program = new SumoProcess(name, Path.GetTempPath(), arguments);
        program.WaitForSuccess();
        return program.firstOutput;
    }

    public static string Find(string name) =>
        Find(name, Environment.GetEnvironmentVariable("SUMO_HOME"), Environment.GetEnvironmentVariable("PATH"));

    public static string Find(string name, string? sumoHome, string? path)
    {
        string[] folders = [.. string.IsNullOrEmpty(sumoHome) ? [] : new[] { Path.Combine(sumoHome, "bin") }, .. (path ?? "").Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)];
        return folders.Select(folder => Path.GetFullPath(Path.Combine(folder, OperatingSystem.IsWindows() ? name + ".exe" : name))).FirstOrDefault(File.Exists)
            ?? throw new SumoException(name == Osmium
                ? $"A .pbf map needs the program '{Osmium}', which is not on the PATH. Install it with 'apt install osmium-tool' on "
                    + "Debian and Ubuntu, or from https://osmcode.org/osmium-tool, or export the map as .osm."
                : $"SUMO's program '{name}' is neither under SUMO_HOME nor on the PATH. Install SUMO 1.15 or later: 'apt install sumo' on "
                    + "Debian and Ubuntu, or from https://sumo.dlr.de/docs/Downloads.php, and then set SUMO_HOME to its folder.");
    }

    /// <summary>A socket that holds a free port. On Linux SUMO can bind beside it, so no other run can be given the same one.</summary>
    public static Socket ReservePort(out int port)
    {
        var holder = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        holder.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        port = ((IPEndPoint)holder.LocalEndPoint!).Port;
        if (OperatingSystem.IsLinux())
        {
            holder.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.ReuseAddress, true);
        }
        else
        {
            holder.Close();
        }

        return holder;
    }

    public Stream Connect(int port)
    {
        for (var waited = Stopwatch.StartNew(); waited.Elapsed < Patience && !parent.Join(4);)
        {
            var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
            try
            {
                socket.Connect(IPAddress.Loopback, port);
                return new NetworkStream(socket, ownsSocket: true);
            }
            catch (SocketException)
            {
                socket.Dispose();
            }
        }

        throw Failure(null);
    }

    public bool EndsWithin(TimeSpan time) => parent.Join(time);

    /// <summary>The memory that it holds now, or 0 once it has ended.</summary>
    public long MemoryBytes()
    {
        try
        {
            process.Refresh();
            return process.WorkingSet64;
        }
        catch (Exception error) when (error is InvalidOperationException or Win32Exception)
        {
            return 0;
        }
    }

    /// <summary>Waits until the program has written its files and ended well.</summary>
    public void WaitForSuccess()
    {
        if (!parent.Join(Patience) || process.ExitCode != 0)
        {
            throw Failure(null);
        }
    }

    /// <summary>The program's own account of why it stopped.</summary>
    public SumoException Failure(Exception? cause)
    {
        var ending = parent.Join(TimeSpan.FromSeconds(5)) ? $"stopped with exit code {process.ExitCode}" : "no longer answers";
        lock (errors)
        {
            return new SumoException(string.Join('\n', errors.Prepend($"{name} {ending}.")), cause);
        }
    }

    public void Dispose()
    {
        AppDomain.CurrentDomain.ProcessExit -= OnExit;
        Kill();
        parent.Join();
        process.Dispose();
    }

    private void OnExit(object? sender, EventArgs e) => Kill();

    /// <summary>The whole tree, because the SUMO on PyPI starts through a script.</summary>
    private void Kill()
    {
        if (parent.IsAlive)
        {
            process.Kill(entireProcessTree: true);
        }
    }

    private void DrainOutput()
    {
        firstOutput = process.StandardOutput.ReadLine() ?? "";
        process.StandardOutput.BaseStream.CopyTo(Stream.Null);
    }

    private void Watch(TaskCompletionSource started)
    {
        try
        {
            process.Start();
        }
        catch (Win32Exception error)
        {
            started.SetException(new SumoException($"{name} could not be started: {error.Message}", error));
            return;
        }

        started.SetResult();
        var chatter = new Thread(DrainOutput) { IsBackground = true };
        chatter.Start();
        while (process.StandardError.ReadLine() is { } line)
        {
            if (warnings.Add(line))
            {
                continue;
            }

            lock (errors)
            {
                errors.Enqueue(line);
                if (errors.Count > KeptLines)
                {
                    errors.Dequeue();
                }
            }
        }

        chatter.Join();
        process.WaitForExit();
    }
}
