using TrafficPlatform.AppHost;

try
{
    for (var first = Hosting.Given; ;)
    {
        var builder = DistributedApplication.CreateBuilder(args);
        builder.UseLoopbackDashboard();
        var settings = new HostSettings(builder.Configuration);
        using var infrastructure = Infrastructure.Add(builder, settings, Machine.FromEnvironment(), first);
        builder.AddPlatform(settings, infrastructure);

        if (await builder.Build().RunUnlessServersFailAsync(infrastructure, settings) is not { } failed)
        {
            return 0;
        }

        if (settings.Mode is not null)
        {
            throw new StartException($"{failed} did not start. Without AppHost:Mode, the next mode would be tried.");
        }

        Console.WriteLine($"{failed} did not start, so the next mode is tried. Runs stored in this mode will not be seen there.");
        first = infrastructure.Hosting + 1;
    }
}
catch (StartException error)
{
    await Console.Error.WriteLineAsync(error.Message);
    return 2;
}
