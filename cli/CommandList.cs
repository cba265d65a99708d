using System.CommandLine;

namespace TrafficPlatform.Cli;

internal static class CommandList
{
    /// <summary>Every command, in the order of the help text.</summary>
    public static Command[] Create(Terminal terminal) =>
    [
        RunCommand.Create(terminal),
        CompareCommand.Create(terminal),
        ReportCommand.Create(terminal),
        CapacityCommand.Create(terminal),
        RetimeCommand.Create(terminal),
        LogsCommand.Create(terminal),
        ServeCommand.Create(terminal),
        PlanCommand.Create(terminal),
        ExperimentCommand.Create(terminal),
        HostCommand.Create(terminal),
        EnvCommand.Create(terminal),
        ValidateCommand.Create(terminal),
        ImportCommand.Create(terminal),
        SettingsCommand.Create(terminal),
        GenerateCommand.Create(terminal),
        BackupCommands.Backup(terminal),
        BackupCommands.Restore(terminal),
    ];
}
