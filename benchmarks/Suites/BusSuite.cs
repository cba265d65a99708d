using System.IO.Compression;
using System.Net.Mime;
using System.Text.Json;
using System.Text.Json.Nodes;
using RabbitMQ.Client;
using TrafficPlatform.Contracts;
using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Benchmarks;

internal sealed class BusSuite : ISuite
{
    private const string Solver = "headway";

    private static readonly (string Message, string Exchange)[] Hops =
    [
        (nameof(TrafficMeasured), Queues.Estimation),
        (nameof(StateEstimated), Queues.Routing),
        (nameof(SolveCycle), Queues.Solve(Solver)),
        (nameof(PlanComputed), Queues.Plans),
    ];

    /// <summary>What a solver of release 0.1.0 gets in every request.</summary>
    private static readonly string[] RepeatedFields = ["scenario", "signals"];

    /// <summary>What that release did not send.</summary>
    private static readonly string[] LaterFields = ["warmStart", "requestId", "mayCompressAnswer"];

    public string Name => "bus";

    public string Description =>
        "The bytes of a cycle of the 32x32 grid on the broker, against the same messages as release 0.1.0 sends them. "
        + "It starts the AppHost, and needs rabbitmq-server and redis-server.";

    public void Run(Bench bench) => RunAsync(bench).GetAwaiter().GetResult();

    private static async Task RunAsync(Bench bench)
    {
        var (side, cycles) = bench.Quick ? (4, 2) : (32, 8);
        using var platform = new LivePlatform();
        await using var connection = await new ConnectionFactory { Uri = platform.Broker }.CreateConnectionAsync();
        await using var channel = await connection.CreateChannelAsync();
        var copies = (await channel.QueueDeclareAsync()).QueueName;
        foreach (var (_, exchange) in Hops)
        {
            await channel.QueueBindAsync(copies, exchange, "");
        }

        var id = await platform.SubmitAsync(new { Scenario = GridGenerator.Generate(side, side), Controller = Solver });
        await platform.FinishAsync(id, cycles);
        await platform.CancelAsync(id);
        List<Copy> sent = [];
        while (await channel.BasicGetAsync(copies, autoAck: true) is { } copy)
        {
            sent.Add(new Copy(copy.Exchange, copy.Body.Length, Read(copy)));
        }

        Report(bench, sent.FindAll(copy => copy.Cycle < cycles), cycles);
        var last = $"runs/{id}/cycles?offset={cycles - 1}&limit=1";
        bench.Note($"The last of them is {await platform.BytesAsync(last, "identity") / 1e3:#,0} kB from the API, "
            + $"and {await platform.BytesAsync(last, "br") / 1e3:#,0} kB for a client that accepts Brotli.");
    }

    private static void Report(Bench bench, List<Copy> sent, int cycles)
    {
        var whole = sent.First(copy => copy.Json.ContainsKey(RepeatedFields[0]));
        var released = sent.DistinctBy(copy => (copy.Exchange, copy.Cycle))
            .ToLookup(copy => copy.Exchange, copy => AsReleased(copy, whole));
        var today = sent.ToLookup(copy => copy.Exchange, copy => copy.Bytes);
        bench.Note($"Means over the first {cycles} cycles under {Solver}. Every message counts, with its warm start and its scenario.");
        bench.Header("Message", "Release 0.1.0 (kB)", "Now (kB)");
        foreach (var (message, exchange) in Hops)
        {
            bench.Row(message, $"{released[exchange].Sum() / 1e3 / cycles:#,0}", $"{today[exchange].Sum() / 1e3 / cycles:#,0}");
        }

        var (before, now) = (released.Sum(hop => hop.Sum()), sent.Sum(copy => copy.Bytes));
        bench.Row("All", $"{before / 1e3 / cycles:#,0}", $"{now / 1e3 / cycles:#,0}");
        bench.AtMost("A cycle's bytes, as a share of the release's", (double)now / before, 0.2);
    }

    private static int AsReleased(Copy copy, Copy wholeRequest)
    {
        var json = copy.Json.DeepClone().AsObject();
        Array.ForEach(LaterFields, field => json.Remove(field));
        foreach (var field in copy.Exchange == wholeRequest.Exchange ? RepeatedFields : [])
        {
            json[field] = wholeRequest.Json[field]!.DeepClone();
        }

        return JsonSerializer.SerializeToUtf8Bytes(json).Length;
    }

    private static JsonObject Read(BasicGetResult message)
    {
        using var body = new MemoryStream(message.Body.ToArray());
        var isCompressed = message.BasicProperties.ContentType == MediaTypeNames.Application.GZip;
        using Stream json = isCompressed ? new GZipStream(body, CompressionMode.Decompress) : body;
        return JsonNode.Parse(json)!.AsObject();
    }

    /// <param name="Bytes">Of its body, as the broker carried it.</param>
    private sealed record Copy(string Exchange, int Bytes, JsonObject Json)
    {
        public int Cycle => (int)Json["cycle"]!;
    }
}
