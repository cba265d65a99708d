namespace TrafficPlatform.AppHost;

internal static class Services
{
    /// <param name="port">Null for any that is free.</param>
    public static IResourceBuilder<ProjectResource> AddService<TProject>(
        this IDistributedApplicationBuilder builder, string name, HostSettings settings, Infrastructure infrastructure, int? port = null)
        where TProject : IProjectMetadata, new()
    {
        var service = builder.AddProject<TProject>(name, launchProfileName: null)
            .WithHttpEndpoint(port, isProxied: port is null)
            .WithHttpHealthCheck("/health")
            .Connect("rabbitmq", infrastructure.Broker)
            .Connect("redis", infrastructure.Store);
        if (port is null && settings.Replicas(name) is > 1 and var replicas)
        {
            service.WithReplicas(replicas);
        }

        foreach (var (key, value) in settings.ForServices)
        {
            service.WithEnvironment(key.Replace(":", "__", StringComparison.Ordinal), value);
        }

        return settings.OtlpEndpoint is null
            ? service
            : service.WithEnvironment("OTEL_EXPORTER_OTLP_ENDPOINT", settings.OtlpEndpoint).WithEnvironment("OTEL_EXPORTER_OTLP_PROTOCOL", "http/protobuf");
    }

    private static IResourceBuilder<ProjectResource> Connect(this IResourceBuilder<ProjectResource> service, string name, Server? server)
    {
        // Set even when empty, so that the service does not inherit one that the AppHost has decided against.
        service.WithEnvironment($"ConnectionStrings__{name}", server?.ConnectionString ?? ReferenceExpression.Empty);
        return server?.Resource is { } resource ? service.WaitFor(resource) : service;
    }
}
