using TrafficPlatform.Compatibility.Tests;
using Xunit.Runner.InProc.SystemConsole;

if (args is ["record", var program, var source])
{
    Console.WriteLine($"Recorded {await Recorder.RecordAsync(new Tool(Path.GetFullPath(program)), source)}.");
    return 0;
}

return await ConsoleRunner.Run(args);
