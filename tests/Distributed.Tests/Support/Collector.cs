using System.Collections.Concurrent;
using Google.Protobuf;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;

namespace TrafficPlatform.Distributed.Tests;

internal sealed record Span(string TraceId, string Service, string Name, Dictionary<string, string> Tags);

/// <summary>Receives OTLP over HTTP on loopback. Field numbers are those of opentelemetry-proto's trace.proto and metrics.proto.</summary>
internal sealed class Collector : IAsyncDisposable
{
    private readonly WebApplication app;

    public Collector()
    {
        var builder = WebApplication.CreateSlimBuilder(["--urls=http://127.0.0.1:0"]);
        builder.Logging.ClearProviders();
        app = builder.Build();
        app.MapPost("/v1/{signal}", async (string signal, HttpRequest request) => Receive(signal, await ByteString.FromStreamAsync(request.Body)));
    }

    public ConcurrentQueue<Span> Spans { get; } = [];

    public ConcurrentDictionary<string, bool> Metrics { get; } = [];

    public async Task<string> StartAsync()
    {
        await app.StartAsync();
        return app.Urls.First();
    }

    public ValueTask DisposeAsync() => app.DisposeAsync();

    /// <summary>The values of one length-delimited field of a message.</summary>
    private static IEnumerable<ByteString> Field(ByteString message, int number)
    {
        var input = message.CreateCodedInput();
        while (input.ReadTag() is not 0 and var tag)
        {
            if (tag == WireFormat.MakeTag(number, WireFormat.WireType.LengthDelimited))
            {
                yield return input.ReadBytes();
            }
            else
            {
                input.SkipLastField();
            }
        }
    }

    private static string Text(ByteString message, int number) => Field(message, number).FirstOrDefault()?.ToStringUtf8();

    /// <summary>A value that is not a string is null.</summary>
    private static Dictionary<string, string> Attributes(ByteString message, int number) =>
        Field(message, number).DistinctBy(pair => Text(pair, 1)).ToDictionary(pair => Text(pair, 1), pair => Text(Field(pair, 2).FirstOrDefault(ByteString.Empty), 1));

    private void Receive(string signal, ByteString export)
    {
        foreach (var batch in Field(export, 1))
        {
            var service = Attributes(Field(batch, 1).Single(), 1)["service.name"];
            foreach (var item in Field(batch, 2).SelectMany(scope => Field(scope, 2)))
            {
                if (signal == "traces")
                {
                    Spans.Enqueue(new(Convert.ToHexStringLower(Field(item, 1).Single().Span), service, Text(item, 5), Attributes(item, 9)));
                }
                else if (signal == "metrics")
                {
                    Metrics[Text(item, 1)] = true;
                }
            }
        }
    }
}
