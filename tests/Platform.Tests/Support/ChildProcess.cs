using System.Collections.Concurrent;
using System.Diagnostics;

namespace TrafficPlatform.Platform.Tests;

/// <summary>A program that a test starts, reads and never leaves behind.</summary>
internal sealed class ChildProcess : IDisposable
{
    private readonly ConcurrentQueue<string> lines = [];
    private readonly Process process;

    public ChildProcess(string program, string[] arguments, params (string Name, string Value)[] environment)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        foreach (var (name, value) in environment)
        {
            start.Environment[name] = value;
        }

        process = Process.Start(start);
        process.OutputDataReceived += (_, line) => lines.Enqueue(line.Data ?? "");
        process.ErrorDataReceived += (_, line) => lines.Enqueue(line.Data ?? "");
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();
    }

    public int Id => process.Id;

    public string Output => string.Join('\n', lines);

    /// <param name="target">A process id, or its negative for the whole group.</param>
    public static async Task SignalAsync(string signal, int target)
    {
        using var kill = new ChildProcess(TestEnvironment.Program("bash"), ["-c", $"kill -s {signal} -- {target}"]);
        Assert.Equal(0, await kill.ExitAsync());
    }

    /// <returns>The rest of the first line that holds the text.</returns>
    public async Task<string> AfterAsync(string text)
    {
        var output = await Api.UntilAsync(() => Task.FromResult(Output), output => output.Contains(text, StringComparison.Ordinal) || process.HasExited);
        Assert.True(output.Contains(text, StringComparison.Ordinal), $"It ended with: {Output}");
        return output.Split(text)[1].Split('\n')[0].Trim();
    }

    public async Task<int> ExitAsync()
    {
        await process.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(3));
        return process.ExitCode;
    }

    public void Dispose()
    {
        process.Kill(entireProcessTree: true);
        process.WaitForExit(TimeSpan.FromSeconds(30));
        process.Dispose();
    }
}
