using TrafficPlatform.Model;
using TrafficPlatform.ServiceDefaults;
using TrafficPlatform.Web;

try
{
    await using var app = WebServer.Create(args);
    await app.ListenAsync();
    await app.WaitForShutdownAsync();
    return 0;
}
catch (InputException error)
{
    await Console.Error.WriteLineAsync(error.Message);
    return 2;
}
