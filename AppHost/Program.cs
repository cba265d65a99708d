using TrafficPlatform.AppHost;

var builder = DistributedApplication.CreateBuilder(args);
builder.UseLoopbackDashboard();
var settings = new HostSettings(builder.Configuration);
Infrastructure infrastructure;
try
{
    infrastructure = Infrastructure.Add(builder, settings, Machine.FromEnvironment());
}
catch (StartException error)
{
    await Console.Error.WriteLineAsync(error.Message);
    return 2;
}

if (infrastructure.Broker is not null)
{
    builder.AddService<Projects.TrafficPlatform_Services_Estimation>("estimation", settings, infrastructure);
    builder.AddService<Projects.TrafficPlatform_Services_Routing>("routing", settings, infrastructure);
    builder.AddService<Projects.TrafficPlatform_Services_Optimization>("optimization", settings, infrastructure with { Store = null });
    builder.AddService<Projects.TrafficPlatform_Services_Simulation>("simulation", settings, infrastructure);
}

builder.AddService<Projects.TrafficPlatform_Web>("web", settings, infrastructure, settings.Port)
    .WithEnvironment("Traffic__DataFolder", settings.DataFolder)
    .WithTraceLinks(settings)
    .AnnounceWhenReady(infrastructure, settings);

await builder.Build().RunAsync();
return 0;
