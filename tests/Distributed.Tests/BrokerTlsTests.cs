namespace TrafficPlatform.Distributed.Tests;

/// <summary>The broker's listener with TLS is not on port 5671, and its certificate is a private authority's, for localhost.</summary>
[Collection<OnCluster>]
public sealed class BrokerTlsTests(Cluster cluster)
{
    [Fact]
    public async Task A_solver_that_is_given_the_authority_works_over_TLS()
    {
        var client = await cluster.ReadyAsync();

        await using var host = await cluster.HostAsync(
            new GatedSolver("private").Opened(), null, Settings("localhost", cluster.TlsPort, cluster.Authority.CaFile));

        await client.SolverOnlineAsync("private");
        var id = await client.SubmitAsync(new { Scenario = Api.Short, Controller = "private" });
        Assert.Equal(0, (await client.CompletedAsync(id)).Fallbacks);
        await host.StopAsync();
    }

    [Fact]
    public async Task Another_authority_another_name_and_a_listener_without_TLS_are_all_refused()
    {
        var client = await cluster.ReadyAsync();
        using var stranger = new Authority();

        await Task.WhenAll(
            AssertRefusedAsync(Settings("localhost", cluster.TlsPort, ""), "AuthenticationException"),
            AssertRefusedAsync(Settings("localhost", cluster.TlsPort, stranger.CaFile), "AuthenticationException"),
            AssertRefusedAsync(Settings("127.0.0.1", cluster.TlsPort, cluster.Authority.CaFile), "AuthenticationException"),
            AssertRefusedAsync(Settings("localhost", new Uri(cluster.Broker).Port, ""), "SslStream"));

        Assert.DoesNotContain(await client.ReadAsync<List<SolverStatus>>("/api/v1/solvers"), solver => solver.Name == "refused");
    }

    private async Task AssertRefusedAsync(string[] settings, string logged)
    {
        var log = new LogLines();
        await using var host = await cluster.HostAsync(new GatedSolver("refused"), log, settings);
        await log.ShowsAsync(logged);
        await host.StopAsync();
    }

    private string[] Settings(string host, int port, string caFile) =>
        [$"--ConnectionStrings:rabbitmq=amqps://{new Uri(cluster.Broker).UserInfo}@{host}:{port}", $"--Traffic:BrokerCaFile={caFile}"];
}
