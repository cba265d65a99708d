using System.Buffers;
using System.Diagnostics;
using System.Net.WebSockets;
using System.Text.Json;
using TrafficPlatform.Control;
using TrafficPlatform.Model;
using TrafficPlatform.Scenarios;
using TrafficPlatform.Simulation;

namespace TrafficPlatform.Benchmarks;

internal sealed class StreamSuite : ISuite
{
    private const double TargetMilliseconds = 20;

    /// <summary>Fifty times real time, so that the services plan alongside much more often than on a street.</summary>
    private static readonly TimeSpan Pace = TimeSpan.FromMilliseconds(20);

    public string Name => "stream";

    public string Description => "A live session of 50 signals on the distributed platform: from sending a second to having its answer.";

    public void Run(Bench bench)
    {
        using var platform = new LivePlatform();
        var network = new Network(GridGenerator.Generate(5, 10));
        var (times, vehicles, plans) = DriveAsync(platform, network, bench.Quick ? 120 : 3600).GetAwaiter().GetResult();
        double Percentile(int percent) => times[((percent * times.Count) + 99) / 100 - 1];
        bench.Header("Signals", "Seconds", "Most vehicles", "Plans", "Median (ms)", "99th percentile (ms)", "Longest (ms)");
        bench.Row(
            $"{network.Signals.Count}", $"{times.Count}", $"{vehicles}", $"{plans}",
            $"{Percentile(50):F1}", $"{Percentile(99):F1}", $"{Percentile(100):F0}");
        bench.AtMost("99th percentile (ms)", Percentile(99), TargetMilliseconds);
    }

    /// <returns>The times in order of size.</returns>
    private static async Task<(List<double> Times, int MostVehicles, int Plans)> DriveAsync(
        LivePlatform platform, Network network, int seconds)
    {
        using var socket = await platform.StreamAsync(new { network.Scenario, Controller = Controllers.Default });
        using var plant = new MicroSimulator(network, new PlantOptions(Seed: 1));
        using var clock = new PeriodicTimer(Pace);
        var (message, mostVehicles, plans) = (new ArrayBufferWriter<byte>(), 0, 0);
        List<double> times = [];
        await ReceiveAsync(socket, message);
        foreach (var (index, layout) in plant.Signals.Index())
        {
            plant.Show(index, layout.Program[0].State);
        }

        while (plant.TimeSeconds < seconds && await clock.WaitForNextTickAsync())
        {
            var frame = JsonSerializer.SerializeToUtf8Bytes(PlantFrames.Of(network, plant), TrafficJson.Compact);
            var sent = Stopwatch.GetTimestamp();
            await socket.SendAsync(frame, WebSocketMessageType.Text, endOfMessage: true, default);
            await ReceiveAsync(socket, message);
            times.Add(Stopwatch.GetElapsedTime(sent).TotalMilliseconds);

            using var answer = JsonDocument.Parse(message.WrittenMemory);
            plans += answer.RootElement.TryGetProperty("plan", out _) ? 1 : 0;
            foreach (var signal in network.Signals)
            {
                var order = answer.RootElement.GetProperty("signals").GetProperty(signal.Id);
                plant.Show(signal.Index, order.GetProperty("state").GetString()!);
            }

            plant.Advance();
            mostVehicles = Math.Max(mostVehicles, plant.Vehicles.Length);
        }

        return ([.. times.Order()], mostVehicles, plans);
    }

    private static async Task ReceiveAsync(WebSocket socket, ArrayBufferWriter<byte> message)
    {
        const int ChunkBytes = 64 * 1024;
        message.ResetWrittenCount();
        for (var isWhole = false; !isWhole;)
        {
            var part = await socket.ReceiveAsync(message.GetMemory(ChunkBytes), default);
            message.Advance(part.Count);
            isWhole = part.EndOfMessage;
        }
    }
}
