using System.Net;
using TrafficPlatform.Model;

namespace TrafficPlatform.Web.Access;

/// <summary>Keeps a server without keys to its own machine, and every server from being driven by another site's pages.</summary>
internal static class LoopbackGuard
{
    /// <exception cref="InputException">The configuration has an address that other machines could reach.</exception>
    public static void RefuseOpenAddresses(IConfiguration configuration)
    {
        var urls = Split(configuration[WebHostDefaults.ServerUrlsKey]);
        var ports = Split($"{configuration[WebHostDefaults.HttpPortsKey]};{configuration[WebHostDefaults.HttpsPortsKey]}").Select(port => $"http://*:{port}");
        var endpoints = configuration.GetSection("Kestrel:Endpoints").GetChildren().SelectMany(endpoint => Split(endpoint["Url"]));
        if ((urls.Length > 0 ? urls : ports).Concat(endpoints).FirstOrDefault(url => !IsLoopback(Parse(url).Host)) is { } open)
        {
            throw new InputException(
                $"{open} can be reached from other machines, so it needs keys. Set Traffic__Access__OperatorKeys, for example to the output of: openssl rand -hex 24");
        }
    }

    /// <returns>Why the request is refused, or null.</returns>
    public static (int Status, string Reason)? Check(HttpRequest request, bool keysRequired)
    {
        // A foreign name that resolves to 127.0.0.1 would make its site's scripts same-origin with this server.
        if (!keysRequired && !IsLoopback(request.Host.Host))
        {
            return (StatusCodes.Status400BadRequest, "A server without keys answers only to localhost, 127.0.0.1 and [::1].");
        }

        // The scheme is left out, since a proxy in front may have ended TLS.
        var origin = request.Headers.Origin.ToString();
        var same = Uri.TryCreate(origin, UriKind.Absolute, out var page) && string.Equals(page.Authority, request.Host.Value, StringComparison.OrdinalIgnoreCase);
        return origin.Length == 0 || same ? null : (StatusCodes.Status403Forbidden, "Requests from other sites' pages are refused.");
    }

    private static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase) || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    private static string[] Split(string? list) => list?.Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [];

    private static BindingAddress Parse(string url)
    {
        try
        {
            return BindingAddress.Parse(url);
        }
        catch (FormatException)
        {
            throw new InputException($"'{url}' is not an address to listen on. Write it like {WebServer.DefaultUrl}.");
        }
    }
}
