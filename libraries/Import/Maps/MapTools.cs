using System.Diagnostics;
using TrafficPlatform.Sumo;
using static System.FormattableString;

namespace TrafficPlatform.Import;

/// <summary>Runs the programs that read a map, in a scratch folder and within limits, and tells their failures as the map's.</summary>
/// <param name="map">The user's file, which only messages name.</param>
internal sealed class MapTools(string map, string folder, MapLimits limits)
{
    private const string Advice = "Cut out a smaller area.";

    private static readonly TimeSpan CheckInterval = TimeSpan.FromMilliseconds(50);

    /// <param name="output">The file that it writes.</param>
    public void Run(string program, string output, string[] arguments)
    {
        var started = Stopwatch.GetTimestamp();
        using var process = new SumoProcess(program, folder, arguments);
        for (var hasEnded = false; !hasEnded;)
        {
            hasEnded = process.EndsWithin(CheckInterval);
            CheckSize(new FileInfo(Path.Combine(folder, output)) is { Exists: true } file ? file.Length : 0);
            if (Stopwatch.GetElapsedTime(started) > limits.Time || process.MemoryBytes() > limits.MemoryBytes)
            {
                var bounds = Invariant($"{limits.Time.TotalSeconds:N0} s or {limits.MemoryBytes >> 20:N0} MB of memory");
                throw TextFile.Refuse(map, $"{program} needs more than the limit of {bounds} for this map. {Advice}");
            }
        }

        try
        {
            process.WaitForSuccess();
        }
        catch (SumoException error)
        {
            var cause = error.Message.ReplaceLineEndings(" ");
            throw TextFile.Refuse(map, $"The map may be cut off, damaged or without roads for cars: {cause}");
        }
    }

    public void CheckSize(long bytes)
    {
        if (bytes > limits.UnpackedBytes)
        {
            throw TextFile.Refuse(map, Invariant($"The map is past the limit of {limits.UnpackedBytes >> 20:N0} MB unpacked. {Advice}"));
        }
    }

    /// <summary>Reads what netconvert made, and names the map in its problems.</summary>
    public City ReadCity(string config)
    {
        try
        {
            return City.Read(config);
        }
        catch (InputException error)
        {
            const string need = "The map needs a junction of roads for cars, with their nodes.";
            throw TextFile.Refuse(map, $"{need} The network that was made of it was refused: {error.Problems[0].Message}");
        }
    }
}
