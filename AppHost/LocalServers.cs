using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using TrafficPlatform.Web;

namespace TrafficPlatform.AppHost;

/// <summary>This machine's rabbitmq-server and redis-server as private processes: own files, own passwords, loopback only.</summary>
internal static class LocalServers
{
    public static bool HasRedis(Machine machine) => machine.Find("redis-server") is not null;

    public static bool HasRabbitMq(Machine machine) => machine.Find("rabbitmq-server") is not null && machine.Find("epmd") is not null;

    public static Server AddLocalRedis(this IDistributedApplicationBuilder builder, ServerFolder folder, Machine machine)
    {
        var (home, port) = (folder.Subfolder("redis"), DataFolder.FreePort());

        // In a file, since anyone can read a command line.
        File.WriteAllText(Path.Combine(home, "redis.conf"), $"""
            bind 127.0.0.1
            port {port}
            requirepass {folder.Secret("redis")}
            appendonly yes
            save ""
            """);
        var redis = builder.AddExecutable("redis", Require(machine, "redis-server"), home, "redis.conf").ReadyWhenListening(port);

        // For backups, since the port changes with each start.
        File.WriteAllText(Path.Combine(folder.Path, "redis.address"), $"127.0.0.1:{port},password={folder.Secret("redis")}");
        return new(ReferenceExpression.Create($"127.0.0.1:{Text(port)},password={folder.Password("redis").Resource}"), redis);
    }

    public static Server AddLocalRabbitMq(this IDistributedApplicationBuilder builder, ServerFolder folder, Machine machine)
    {
        var (home, port, mapperPort) = (folder.Subfolder("rabbitmq"), DataFolder.FreePort(), DataFolder.FreePort());
        File.WriteAllText(Path.Combine(home, "enabled_plugins"), "[].");
        File.WriteAllText(Path.Combine(home, "rabbitmq-env.conf"), "");
        File.WriteAllText(Path.Combine(home, "rabbitmq.conf"), $"""
            listeners.tcp.default = 127.0.0.1:{port}
            default_user = traffic
            default_pass = {folder.Secret("rabbitmq")}
            log.file = false
            log.console = true
            log.console.level = warning
            raft.wal_max_size_bytes = 32000000

            """);

        // Left to itself, Erlang starts its port mapper as a daemon that listens everywhere and outlives us.
        var mapper = builder.AddExecutable("epmd", Require(machine, "epmd"), home, "-address", "127.0.0.1", "-port", Text(mapperPort))
            .ReadyWhenListening(mapperPort);
        var rabbit = builder.AddExecutable("rabbitmq", Require(machine, "rabbitmq-server"), home).WaitFor(mapper).ReadyWhenListening(port);
        Dictionary<string, string> environment = new()
        {
            ["HOME"] = home,
            ["ERL_EPMD_PORT"] = Text(mapperPort),
            ["ERL_EPMD_ADDRESS"] = "127.0.0.1",
            ["RABBITMQ_NODENAME"] = "traffic@localhost",
            ["RABBITMQ_DIST_PORT"] = Text(DataFolder.FreePort()),
            ["RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS"] = "-kernel inet_dist_use_interface {127,0,0,1}",
            ["RABBITMQ_CONF_ENV_FILE"] = Path.Combine(home, "rabbitmq-env.conf"),
            ["RABBITMQ_CONFIG_FILE"] = Path.Combine(home, "rabbitmq.conf"),
            ["RABBITMQ_ADVANCED_CONFIG_FILE"] = Path.Combine(home, "advanced.config"),
            ["RABBITMQ_ENABLED_PLUGINS_FILE"] = Path.Combine(home, "enabled_plugins"),
            ["RABBITMQ_MNESIA_BASE"] = Path.Combine(home, "data"),
            ["RABBITMQ_LOG_BASE"] = Path.Combine(home, "log"),

            // The start script then becomes the server, where it would otherwise leave a child that a kill misses.
            ["RUNNING_UNDER_SYSTEMD"] = "true",
        };
        foreach (var (name, value) in environment)
        {
            rabbit.WithEnvironment(name, value);
        }

        var address = ReferenceExpression.Create($"amqp://traffic:{folder.Password("rabbitmq").Resource}@127.0.0.1:{Text(port)}");

        // Solver authors need it, and the port changes with each start.
        File.WriteAllText(Path.Combine(folder.Path, "rabbitmq.url"), $"amqp://traffic:{folder.Secret("rabbitmq")}@127.0.0.1:{port}");
        return new(address, rabbit);
    }

    private static string Text(int port) => $"{port}";

    private static string Require(Machine machine, string program) =>
        machine.Find(program) ?? throw new StartException($"AppHost:Mode=local needs {program}, which is not installed.");

    private static IResourceBuilder<ExecutableResource> ReadyWhenListening(this IResourceBuilder<ExecutableResource> server, int port)
    {
        var check = $"{server.Resource.Name}-listens";
        server.ApplicationBuilder.Services.AddHealthChecks().AddAsyncCheck(check, async cancellation =>
        {
            try
            {
                using var client = new TcpClient(AddressFamily.InterNetwork);
                await client.ConnectAsync(IPAddress.Loopback, port, cancellation);
                return HealthCheckResult.Healthy();
            }
            catch (SocketException)
            {
                return HealthCheckResult.Unhealthy($"Nothing listens on port {port}.");
            }
        });
        return server.WithHealthCheck(check);
    }
}
