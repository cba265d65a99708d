using Microsoft.Extensions.Configuration;

namespace TrafficPlatform.AppHost;

/// <summary>The AppHost's own settings. docs/platform.md describes them.</summary>
internal sealed class HostSettings(IConfiguration configuration)
{
    public string DataFolder { get; } = Web.DataFolder.Resolve(configuration["Traffic:DataFolder"]);

    public int Port { get; } = configuration.GetValue<int?>("AppHost:Port") ?? Web.DataFolder.FreePort(5080);

    public Hosting? Mode { get; } = configuration.GetValue<Hosting?>("AppHost:Mode");

    /// <summary>Long enough to download both images.</summary>
    public TimeSpan ServerStart { get; } = TimeSpan.FromSeconds(configuration.GetValue("AppHost:ServerStartSeconds", 300));

    /// <summary>Whether a service or a server that dies is started again.</summary>
    public bool Restart { get; } = configuration.GetValue("AppHost:Restart", true);

    public string? Broker { get; } = Given(configuration.GetConnectionString("rabbitmq"));

    public string? Store { get; } = Given(configuration.GetConnectionString("redis"));

    /// <summary>An OTLP/HTTP collector to use in place of Aspire's dashboard.</summary>
    public string? OtlpEndpoint { get; } = Given(configuration["AppHost:OtlpEndpoint"]);

    /// <summary>Whatever is under <c>Traffic</c> is handed to every service.</summary>
    public IEnumerable<KeyValuePair<string, string?>> ForServices => configuration.GetSection("Traffic").AsEnumerable().Where(setting => setting.Value is not null);

    public int Replicas(string service) => configuration.GetValue($"AppHost:Replicas:{service}", 1);

    private static string? Given(string? value) => string.IsNullOrWhiteSpace(value) ? null : value;
}
