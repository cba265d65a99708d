using System.Security.Cryptography;
using System.Text;

namespace TrafficPlatform.AppHost;

/// <summary>Where the broker and the store come from, in order of preference.</summary>
internal enum Hosting
{
    /// <summary>Both connection strings were given.</summary>
    Given,
    Containers,

    /// <summary>rabbitmq-server and redis-server of this machine, as private processes.</summary>
    Local,

    /// <summary>Neither: the web project hosts everything.</summary>
    Single,
}

/// <param name="Resource">What a service waits for, or null for a server that someone else runs.</param>
internal sealed record Server(ReferenceExpression ConnectionString, IResourceBuilder<IResource>? Resource = null);

/// <param name="Broker">Null in the single-process mode.</param>
/// <param name="Store">Null for the embedded store.</param>
internal sealed record Infrastructure(Hosting Hosting, Server? Broker, Server? Store, ServerFolder? Folder = null) : IDisposable
{
    /// <param name="first">The modes before it have failed.</param>
    public static Hosting Choose(HostSettings settings, Machine machine, Hosting first = Hosting.Given) => settings switch
    {
        { Mode: { } mode } => mode,
        { Broker: not null, Store: not null } => Hosting.Given,
        _ when first <= Hosting.Containers && machine.ContainerEngine() is not null => Hosting.Containers,
        _ when first <= Hosting.Local
            && (settings.Broker is not null || LocalServers.HasRabbitMq(machine))
            && (settings.Store is not null || LocalServers.HasRedis(machine)) => Hosting.Local,
        _ => Hosting.Single,
    };

    public static Infrastructure Add(IDistributedApplicationBuilder builder, HostSettings settings, Machine machine, Hosting first = Hosting.Given)
    {
        var hosting = Choose(settings, machine, first);
        var store = Given(settings.Store);
        if (hosting == Hosting.Single)
        {
            return new(hosting, null, store);
        }

        var broker = Given(settings.Broker);
        if (broker is not null && store is not null)
        {
            return new(Hosting.Given, broker, store);
        }

        var folder = new ServerFolder(builder, settings.DataFolder);
        return hosting switch
        {
            Hosting.Containers => AddContainers(builder, folder, machine, broker, store),
            Hosting.Local => new(hosting, broker ?? builder.AddLocalRabbitMq(folder, machine), store ?? builder.AddLocalRedis(folder, machine), folder),
            _ => throw new StartException("AppHost:Mode=given needs both ConnectionStrings:rabbitmq and ConnectionStrings:redis."),
        };
    }

    public void Dispose() => Folder?.Dispose();

    private static Server? Given(string? connectionString) => connectionString is null ? null : new(ReferenceExpression.Create($"{connectionString}"));

    private static Infrastructure AddContainers(IDistributedApplicationBuilder builder, ServerFolder folder, Machine machine, Server? broker, Server? store)
    {
        builder.Configuration["ASPIRE_CONTAINER_RUNTIME"] ??= machine.ContainerEngine();

        // Volumes are named after the data folder, which holds the passwords that they were made with.
        var volume = $"trafficplatform-{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(folder.Path)))[..8]}";
        if (broker is null)
        {
            var rabbit = builder.AddRabbitMQ("rabbitmq", builder.AddParameter("rabbitmq-user", "traffic"), folder.Password("rabbitmq"))
                .WithDataVolume($"{volume}-rabbitmq");
            broker = new(rabbit.Resource.ConnectionStringExpression, rabbit);
        }

        if (store is null)
        {
            var redis = builder.AddRedis("redis", password: folder.Password("redis"))
                .WithDataVolume($"{volume}-redis")
                .WithArgs("--appendonly", "yes");
            store = new(redis.Resource.ConnectionStringExpression, redis);
        }

        return new(Hosting.Containers, broker, store, folder);
    }
}
