using TrafficPlatform.Model;
using TrafficPlatform.Web;

try
{
    await using var app = WebServer.Create(args);
    await app.RunAsync();
    return 0;
}
catch (InputException error)
{
    await Console.Error.WriteLineAsync(error.Message);
    return 2;
}
