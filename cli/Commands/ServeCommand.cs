using System.CommandLine;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Console;
using TrafficPlatform.ServiceDefaults;
using TrafficPlatform.Web;

namespace TrafficPlatform.Cli;

internal static class ServeCommand
{
    public static Command Create(Terminal terminal)
    {
        var urls = new Option<string>("--urls") { Description = $"Where to listen. Any address but loopback needs keys. Default: {WebServer.DefaultUrl}", HelpName = "URL" };
        var data = new Option<string>("--data") { Description = "Where runs are kept. Default: TrafficPlatform in your local application data.", HelpName = "FOLDER" };
        var plugin = PluginSet.Option();
        var command =
            new Command("serve", "Serve the dashboard and the HTTP API, with every service in this process.") { urls, data, plugin };
        command.SetAction(async (parsed, cancellation) =>
        {
            var plugins = PluginSet.Meet(parsed.GetValue(plugin), terminal, cancellation);
            string[] settings = [.. Setting("urls", parsed.GetValue(urls)), .. Setting("Traffic:DataFolder", parsed.GetValue(data))];
            await using var app = WebServer.Create(settings, builder =>
            {
                KeepOutputClean(builder);
                plugins.AddTo(builder);
            });
            await app.ListenAsync(cancellation);
            terminal.Result(new { app.Urls }, $"TrafficPlatform is at {string.Join(" and ", app.Urls)}. Press Ctrl-C to stop.");
            await app.WaitForShutdownAsync(cancellation);
        });
        return command;
    }

    private static string[] Setting(string key, string? value) => value is null ? [] : [$"--{key}={value}"];

    /// <summary>Logs go to standard error, and the command itself says where it listens or why it could not start.</summary>
    private static void KeepOutputClean(WebApplicationBuilder builder)
    {
        builder.Services.Configure<ConsoleLoggerOptions>(console => console.LogToStandardErrorThreshold = LogLevel.Trace);
        builder.Logging.AddFilter("Microsoft.Hosting.Lifetime", LogLevel.Warning).AddFilter("Microsoft.Extensions.Hosting", LogLevel.Critical);
    }
}
