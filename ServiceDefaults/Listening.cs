using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using TrafficPlatform.Model;

namespace TrafficPlatform.ServiceDefaults;

/// <summary>Starts a server, and says plainly if its address cannot be had.</summary>
public static class Listening
{
    /// <summary>The address is tried first, before anything else has started and before the host can log a stack trace.</summary>
    /// <exception cref="InputException">A port is in use, or an address is not this machine's.</exception>
    public static async Task ListenAsync(this WebApplication app, CancellationToken cancellation = default)
    {
        string[] Split(string key) =>
            app.Configuration[key]?.Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [];
        var urls = Split(WebHostDefaults.ServerUrlsKey);
        var ports = Split(WebHostDefaults.HttpPortsKey).Select(port => $"http://*:{port}");
        foreach (var url in urls.Length > 0 ? urls : ports)
        {
            Probe(url);
        }

        await app.StartAsync(cancellation);
    }

    private static void Probe(string url)
    {
        try
        {
            var address = BindingAddress.Parse(url);
            if (address is { IsUnixPipe: false, IsNamedPipe: false, Port: > 0 })
            {
                var host = IPAddress.TryParse(address.Host, out var given) ? given
                    : address.Host == "localhost" ? IPAddress.Loopback
                    : IPAddress.Any;
                using var socket = new Socket(host.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
                socket.Bind(new IPEndPoint(host, address.Port));
            }
        }
        catch (Exception error) when (error is SocketException or FormatException or ArgumentException)
        {
            var cause = error switch
            {
                SocketException { SocketErrorCode: SocketError.AddressAlreadyInUse } => "Its port is in use by another program.",
                SocketException => $"{error.Message}.",
                _ => "It is not an address such as http://localhost:5080.",
            };
            throw new InputException($"Cannot listen on {url}. {cause} Choose another address with --urls.");
        }
    }
}
