using System.CommandLine;
using TrafficPlatform.Model;
using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Cli;

/// <summary>The option that has a command's simulations run on a platform.</summary>
internal static class ServerOption
{
    public static Option<string> Create() =>
        new("--server") { Description = "Run on this platform's workers. A key is read from TRAFFIC_API_KEY.", HelpName = "URL" };

    public static HttpClient Connect(string address)
    {
        if (!Uri.TryCreate($"{address.TrimEnd('/')}/", UriKind.Absolute, out var uri) || uri.Scheme is not ("http" or "https"))
        {
            throw new InputException($"--server takes a URL that starts with http:// or https://, but got {Spelling.Quote(address)}.");
        }

        var key = Environment.GetEnvironmentVariable("TRAFFIC_API_KEY")?.Trim();
        return new HttpClient(new SocketsHttpHandler { MaxConnectionsPerServer = 16 })
        {
            BaseAddress = uri,
            DefaultRequestHeaders = { Authorization = string.IsNullOrEmpty(key) ? null : new("Bearer", key) },
        };
    }
}
