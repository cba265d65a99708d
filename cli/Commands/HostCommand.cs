using System.CommandLine;
using TrafficPlatform.ServiceDefaults;

namespace TrafficPlatform.Cli;

internal static class HostCommand
{
    public static Command Create(Terminal terminal)
    {
        var plugin = PluginSet.Option();
        plugin.Required = true;
        var command = new Command("host", "Serve plugins through the broker that ConnectionStrings__rabbitmq names.") { plugin };
        command.SetAction((parsed, cancellation) =>
            ServiceHost.RunAsync([], PluginSet.Meet(parsed.GetValue(plugin), terminal, cancellation).AddTo));
        return command;
    }
}
