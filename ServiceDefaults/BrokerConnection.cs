using System.Net.Security;
using MassTransit;
using Microsoft.Extensions.Configuration;
using RabbitMQ.Client;
using TrafficPlatform.Model;

namespace TrafficPlatform.ServiceDefaults;

/// <summary>Where the broker is, and how the connection to it is secured.</summary>
internal sealed class BrokerConnection
{
    private const string TlsScheme = "amqps";

    private static readonly TimeSpan HeartbeatInterval = TimeSpan.FromSeconds(15);

    private readonly Uri address;
    private readonly RemoteCertificateValidationCallback? trust;

    /// <exception cref="InputException">A setting is wrong.</exception>
    public BrokerConnection(IConfiguration configuration)
    {
        address = Uri.TryCreate(configuration.GetConnectionString("rabbitmq"), UriKind.Absolute, out var given)
            && given.Scheme is "amqp" or TlsScheme
            && given.UserInfo.Contains(':')
                ? given
                : throw new InputException(
                    "ConnectionStrings__rabbitmq must have the form amqp://user:password@host:5672/vhost, or amqps://.");
        trust = ServerTrust.Read(configuration, "Traffic:BrokerCaFile", UsesTls);
    }

    private bool UsesTls => address.Scheme == TlsScheme;

    public void Configure(IRabbitMqBusFactoryConfigurator rabbit, uint messageLimitBytes) => rabbit.Host(address, host =>
    {
        host.Heartbeat(HeartbeatInterval);

        // MassTransit would go by the port and not by the scheme, and would accept a certificate from anyone.
        host.OnRefreshConnectionFactory = factory =>
        {
            factory.Ssl = new SslOption(address.IdnHost, enabled: UsesTls) { CertificateValidationCallback = trust };
            factory.MaxInboundMessageBodySize = Math.Max(factory.MaxInboundMessageBodySize, messageLimitBytes);
            return Task.CompletedTask;
        };
    });
}
