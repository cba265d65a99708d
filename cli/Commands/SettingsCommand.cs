using System.CommandLine;
using Spectre.Console;
using TrafficPlatform.Control;
using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Cli;

internal static class SettingsCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("settings", "Show a scenario's value of everything that --set can change.");
        var scenario = new ScenarioOptions(command);
        command.Arguments.OfType<Argument<string>>().Single().DefaultValueFactory = _ => "paper-grid";
        command.SetAction(parsed =>
        {
            using var input = scenario.Open(parsed);
            var loaded = input.Scenario;
            terminal.WarnOfInput(RunWarnings.BeforeRun(loaded));
            var settings = ScenarioSettings.All.Where(setting => setting.Path is not ("name" or "description"))
                .Select(setting => new { setting.Path, Value = ScenarioSettings.Get(loaded, setting.Path), setting.Minimum, setting.Maximum, setting.Description })
                .ToArray();
            terminal.Result(settings, () =>
            {
                var table = Tables.Create("Setting", "Value", "Meaning");
                table.Columns[0].NoWrap();
                table.Columns[2].LeftAligned();
                return settings.Aggregate(table, (rows, setting) => rows.Row(setting.Path, setting.Value, setting.Description));
            });
        });
        return command;
    }
}
