namespace TrafficPlatform.AppHost;

internal static class Services
{
    public static void AddPlatform(this IDistributedApplicationBuilder builder, HostSettings settings, Infrastructure infrastructure)
    {
        var (broker, store) = (infrastructure.Broker, infrastructure.Store);
        if (broker is not null)
        {
            builder.AddService<Projects.TrafficPlatform_Services_Estimation>("estimation", settings, broker, store);
            builder.AddService<Projects.TrafficPlatform_Services_Routing>("routing", settings, broker, store);
            builder.AddService<Projects.TrafficPlatform_Services_Optimization>("optimization", settings, broker, store: null);
            builder.AddService<Projects.TrafficPlatform_Services_Simulation>("simulation", settings, broker, store);
        }

        builder.AddService<Projects.TrafficPlatform_Web>("web", settings, broker, store, settings.Port)
            .WithEnvironment("Traffic__DataFolder", settings.DataFolder)
            .WithTraceLinks(settings)
            .AnnounceWhenReady(infrastructure, settings);
    }

    /// <param name="port">Null for any that is free.</param>
    private static IResourceBuilder<ProjectResource> AddService<TProject>(
        this IDistributedApplicationBuilder builder, string name, HostSettings settings, Server? broker, Server? store, int? port = null)
        where TProject : IProjectMetadata, new()
    {
        var service = builder.AddProject<TProject>(name, launchProfileName: null)
            .WithHttpEndpoint(port, isProxied: port is null)
            .WithHttpHealthCheck("/health")
            .Connect("rabbitmq", broker)
            .Connect("redis", store);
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
