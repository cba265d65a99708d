using System.Buffers;
using System.Diagnostics;
using System.IO.Pipelines;
using System.Text;
using System.Text.Json;
using TrafficPlatform.Contracts;
using TrafficPlatform.Model;
using TrafficPlatform.Scenarios;
using static System.FormattableString;

namespace TrafficPlatform.Cli;

/// <summary>The program cannot go on: it has ended, is late, or is out of step with the messages.</summary>
internal sealed class PluginException(string message) : Exception(message);

/// <summary>One start of a plugin's program, with one JSON message to each line of its standard input and output.</summary>
internal sealed class PluginProcess : IDisposable
{
    private const int LongestLineMegabytes = 32;
    private const int KeptErrorLines = 5;
    private const byte NewLine = (byte)'\n';

    /// <summary>The time to end by itself, once its input is closed or its output has ended.</summary>
    private static readonly TimeSpan Farewell = TimeSpan.FromSeconds(2);

    private readonly Process process;
    private readonly PipeReader output;
    private readonly Queue<string> errors = new();
    private readonly TaskCompletionSource errorsEnded = new();

    /// <param name="command">A line for the system's shell, which only the user's own command line may give.</param>
    /// <param name="show">Gets each line that the program has for its user.</param>
    public PluginProcess(string command, Action<string> show)
    {
        var start = OperatingSystem.IsWindows()
            ? new ProcessStartInfo("cmd.exe", $"/s /c \"{command}\"")
            : new ProcessStartInfo("/bin/sh", ["-c", command]);
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        start.Environment[PluginGreeting.Variable] = "stdio";
        start.Environment["PYTHONPATH"] = PythonPath;
        process = Process.Start(start)!;
        output = PipeReader.Create(process.StandardOutput.BaseStream);
        process.ErrorDataReceived += (_, line) => Hear(line.Data, show);
        process.BeginErrorReadLine();
    }

    /// <summary>The user's own folders, and then the Python package that comes with this program, which saves installing it.</summary>
    private static string PythonPath => string.Join(
        Path.PathSeparator,
        new[] { Environment.GetEnvironmentVariable("PYTHONPATH"), Path.Combine(AppContext.BaseDirectory, "python") }
            .Where(folders => !string.IsNullOrEmpty(folders)));

    /// <summary>Reads up to the greeting. The lines before it are not yet messages, and may be those of a build.</summary>
    /// <exception cref="PluginException">No greeting came.</exception>
    public PluginGreeting Greeting(Action<string> show, TimeSpan limit, CancellationToken cancellation) => Within(limit, async () =>
    {
        var line = await ReadLineAsync();
        for (; !line.TrimStart().StartsWith('{'); line = await ReadLineAsync())
        {
            if (line.Trim().Length > 0)
            {
                show(line);
            }
        }

        return Parse<PluginGreeting>(line);
    }, cancellation);

    /// <exception cref="PluginException">No answer came.</exception>
    public TAnswer Ask<TRequest, TAnswer>(TRequest request, TimeSpan limit, CancellationToken cancellation)
        where TAnswer : Message => Within(limit, async () =>
    {
        byte[] line = [.. JsonSerializer.SerializeToUtf8Bytes(request, TrafficJson.Compact), NewLine];
        await process.StandardInput.BaseStream.WriteAsync(line);
        await process.StandardInput.BaseStream.FlushAsync();
        return Parse<TAnswer>(await ReadLineAsync());
    }, cancellation);

    /// <summary>Ends it at once, with whatever it has started.</summary>
    public void Kill()
    {
        process.Kill(entireProcessTree: true);
        process.Dispose();
    }

    public void Dispose()
    {
        try
        {
            process.StandardInput.Close();
            Ends();
        }
        catch (IOException)
        {
            // It has closed its input already.
        }

        Kill();
    }

    private static T Parse<T>(string line)
        where T : Message
    {
        try
        {
            var message = JsonSerializer.Deserialize<T>(line, TrafficJson.Compact) ?? throw new JsonException("It is null.");
            return message.Version == Message.CurrentVersion
                ? message
                : throw new PluginException($"The plugin speaks version {message.Version}, and this program {Message.CurrentVersion}.");
        }
        catch (JsonException error)
        {
            throw new PluginException(
                $"The plugin wrote {Spelling.Quote(line)}, which is not a {typeof(T).Name} message: {error.Message} "
                + "Any other output belongs on standard error.");
        }
    }

    private T Within<T>(TimeSpan limit, Func<Task<T>> conversation, CancellationToken cancellation)
    {
        try
        {
            return conversation().WaitAsync(limit, cancellation).GetAwaiter().GetResult();
        }
        catch (TimeoutException)
        {
            throw new PluginException(Invariant($"The plugin gave no answer within {limit.TotalSeconds:0.###} s.{LastWords()}"));
        }
        catch (IOException)
        {
            var what = Ends() ? Invariant($"ended with exit code {process.ExitCode}") : "closed its standard streams";
            throw new PluginException($"The plugin {what}.{LastWords()}");
        }
    }

    private bool Ends() => Task.WhenAll(process.WaitForExitAsync(), errorsEnded.Task).Wait(Farewell) || process.HasExited;

    private async Task<string> ReadLineAsync()
    {
        while (true)
        {
            var read = await output.ReadAsync();
            if (read.Buffer.PositionOf(NewLine) is { } end)
            {
                var line = Encoding.UTF8.GetString(read.Buffer.Slice(0, end).ToArray());
                output.AdvanceTo(read.Buffer.GetPosition(1, end));
                return line;
            }

            if (read.IsCompleted)
            {
                throw new EndOfStreamException();
            }

            if (read.Buffer.Length > LongestLineMegabytes * 1024L * 1024)
            {
                throw new PluginException($"The plugin wrote a line of over {LongestLineMegabytes} MB.");
            }

            output.AdvanceTo(read.Buffer.Start, read.Buffer.End);
        }
    }

    /// <param name="line">Null at the end of its standard error.</param>
    private void Hear(string? line, Action<string> show)
    {
        if (line is null)
        {
            errorsEnded.TrySetResult();
            return;
        }

        show(line);
        lock (errors)
        {
            errors.Enqueue(line.Trim());
            if (errors.Count > KeptErrorLines)
            {
                errors.Dequeue();
            }
        }
    }

    private string LastWords()
    {
        lock (errors)
        {
            return errors.Count == 0 ? "" : $" It last said: {string.Join(" | ", errors)}";
        }
    }
}
