using System.IO.Compression;
using System.Net.Mime;
using MassTransit;
using MassTransit.Serialization;

namespace TrafficPlatform.ServiceDefaults;

/// <summary>Bodies that are JSON in gzip, which every language reads with its standard library.</summary>
internal sealed class GzipJson : ISerializerFactory, IMessageDeserializer
{
    public const RawSerializerOptions RawOptions = RawSerializerOptions.AnyMessageType | RawSerializerOptions.AddTransportHeaders;

    public static SystemTextJsonRawMessageSerializer Plain { get; } = new(RawOptions);

    public static ContentType Compressed { get; } = new(MediaTypeNames.Application.GZip);

    public ContentType ContentType => Compressed;

    public static byte[] Compress(byte[] json)
    {
        using var buffer = new MemoryStream();
        using (var gzip = new GZipStream(buffer, CompressionLevel.Optimal))
        {
            gzip.Write(json);
        }

        return buffer.ToArray();
    }

    public IMessageSerializer CreateSerializer() => throw new NotSupportedException($"{nameof(Messenger)} compresses what it sends.");

    public IMessageDeserializer CreateDeserializer() => this;

    public ConsumeContext Deserialize(ReceiveContext receiveContext) => new BodyConsumeContext(
        receiveContext, Deserialize(receiveContext.Body, receiveContext.TransportHeaders, receiveContext.InputAddress));

    public SerializerContext Deserialize(MessageBody body, Headers headers, Uri? destinationAddress = null)
    {
        using var gzip = new GZipStream(body.GetStream(), CompressionMode.Decompress);
        using var json = new MemoryStream();
        gzip.CopyTo(json);
        return Plain.Deserialize(new BytesMessageBody(json.ToArray()), headers, destinationAddress);
    }

    public MessageBody GetMessageBody(string text) => new Base64MessageBody(text);

    public void Probe(ProbeContext context) => context.CreateScope("gzip");
}
