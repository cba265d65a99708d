using Microsoft.Extensions.DependencyInjection;

namespace TrafficPlatform.Platform.Tests;

public sealed class ReleasedConstructorTests(SharedServer shared)
{
    [Fact]
    public async Task Services_that_a_program_constructs_itself_reach_the_store()
    {
        var caller = new Caller { CanOperate = true };
        var session = await Create<SessionService>(caller).OpenAsync(new SessionRequest { Scenario = Api.Short });

        Assert.Equal(session.Id, (await Create<SessionService>(caller).GetAsync(session.Id)).Id);
        Assert.Null(await Create<RunService>(caller).FindAsync(session.Id));
        Assert.Null(await Create<ExperimentService>(caller).FindAsync(session.Id));
        Assert.Contains(await Create<ScenarioService>(caller).ListAsync(), scenario => scenario.Id == "paper-grid");
        Assert.Contains(await Create<StatusService>().SolversAsync(), solver => solver.Name == "headway");
    }

    private T Create<T>(params object[] arguments) => ActivatorUtilities.CreateInstance<T>(shared.Server.Services, arguments);
}
