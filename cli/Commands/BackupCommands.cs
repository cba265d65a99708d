using System.CommandLine;
using Microsoft.Extensions.Configuration;
using TrafficPlatform.Model;
using TrafficPlatform.Web;

namespace TrafficPlatform.Cli;

internal static class BackupCommands
{
    public static Command Backup(Terminal terminal) => Create(
        "backup",
        "Write a server's runs, sessions, uploads and experiments to a file. The server may be running.",
        async (backups, file, cancellation) =>
        {
            var done = await backups.CreateAsync(file, cancellation);
            terminal.Result(done, $"Wrote {file} from {done.Store}. {Counts(done)}.");
        });

    public static Command Restore(Terminal terminal) => Create(
        "restore",
        "Add what a backup holds to a server's store, in any mode. What the store has already stays as it is.",
        async (backups, file, cancellation) =>
        {
            var done = await backups.RestoreAsync(file, cancellation);
            terminal.Result(done, $"Restored {file} to {done.Store}. {Counts(done)}, there already: {done.Skipped}.");
        });

    private static string Counts(BackupSummary done) =>
        $"Runs: {done.Runs}, sessions: {done.Sessions}, uploads: {done.Uploads}, experiments: {done.Experiments}";

    private static Command Create(string name, string description, Func<Backups, string, CancellationToken, Task> work)
    {
        var file = new Argument<string>("file") { Description = "The backup, which is a zip." };
        var data = new Option<string>("--data")
        {
            Description = "The data folder of 'traffic serve'. Default: TrafficPlatform in your local application data.",
            HelpName = "FOLDER",
        };
        var redis = new Option<string>("--redis")
        {
            Description = "A Redis in its place, as host:6379,password=secret. Default without --data: ConnectionStrings__redis.",
            HelpName = "ADDRESS",
        };
        var command = new Command(name, description) { file, data, redis };
        command.SetAction(async (parsed, cancellation) =>
        {
            using var settings = Settings(parsed.GetValue(data), parsed.GetValue(redis));
            await work(new Backups(settings), parsed.GetRequiredValue(file), cancellation);
        });
        return command;
    }

    /// <summary>A server's own environment variables, which the options overrule.</summary>
    private static ConfigurationManager Settings(string? dataFolder, string? redis)
    {
        if (dataFolder is not null && redis is not null)
        {
            throw new InputException("Give either --data or --redis.");
        }

        // As from a shell variable that was never set, which must not quietly mean the default store.
        if ((dataFolder ?? redis)?.Trim() is "")
        {
            throw new InputException($"{(redis is null ? "--data" : "--redis")} is empty.");
        }

        var settings = new ConfigurationManager();
        settings.AddEnvironmentVariables();
        if ((dataFolder ?? redis) is not null)
        {
            settings.AddInMemoryCollection([new("Traffic:DataFolder", dataFolder), new("ConnectionStrings:redis", redis ?? "")]);
        }

        return settings;
    }
}
