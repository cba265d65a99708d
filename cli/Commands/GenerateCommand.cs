using System.CommandLine;
using System.Globalization;
using System.Text;
using TrafficPlatform.Control;
using TrafficPlatform.Import;
using TrafficPlatform.Model;
using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Cli;

internal static class GenerateCommand
{
    public static Command Create(Terminal terminal) =>
        new("generate", "Write a grid scenario, an editable copy of a scenario, the example corridor or the JSON schema.")
        {
            Grid(terminal), Copy(terminal), Corridor(terminal), Schema(terminal),
        };

    private static Command Grid(Terminal terminal)
    {
        var size = new Option<string>("--size") { Description = "Junctions across and down.", HelpName = "COLUMNSxROWS", DefaultValueFactory = _ => "4x4" };
        var destinations = new Option<int>("--destinations") { Description = "Exits that CAVs are bound for, up to 32.", DefaultValueFactory = _ => 32 };
        var flow = new Option<int?>("--flow") { Description = "Peak demand of the mean entry (veh/h). Default: 750, or 600 from 64 junctions up." };
        var seed = new Option<int>("--seed") { Description = "Draws the entries' demand and destinations.", DefaultValueFactory = _ => 1 };
        var file = Out("The scenario to write: .json or .yaml.");
        var command = new Command("grid", "A congested one-way grid in the paper's style.") { size, destinations, flow, seed, file };
        command.SetAction(parsed =>
        {
            var (columns, rows) = ParseSize(parsed.GetRequiredValue(size));
            var grid = GridGenerator.Generate(columns, rows, parsed.GetValue(destinations), parsed.GetValue(flow), parsed.GetValue(seed));
            Save(grid, parsed.GetRequiredValue(file), InputFiles.None, terminal);
        });
        return command;
    }

    private static Command Copy(Terminal terminal)
    {
        var file = Out("The scenario to write as .json or .yaml, or its demand table as .csv or .xlsx.");
        var command = new Command("copy", "A scenario with the given changes, to edit further.") { file };
        var scenario = new ScenarioOptions(command);
        command.SetAction(parsed =>
        {
            using var input = scenario.Read(parsed);
            terminal.WarnOfInput(RunWarnings.BeforeRun(input.Scenario));
            Save(input.Scenario, parsed.GetRequiredValue(file), input.Files, terminal);
        });
        return command;
    }

    private static Command Corridor(Terminal terminal)
    {
        var folder = new Option<string>("--out") { Description = "For its two files.", HelpName = "FOLDER", Required = true };
        var command = new Command("corridor", "A made-up road as a Synchro file and turning counts, to try importing on.") { folder };
        command.SetAction(parsed =>
        {
            var files = ExampleCorridor.Names.Select(name => Path.Combine(parsed.GetRequiredValue(folder), name)).ToList();
            files.ForEach(path => OutputFile.Write(path, ExampleCorridor.Content(Path.GetFileName(path)), InputFiles.None, terminal));
            terminal.Result(new { Files = files }, $"Wrote {string.Join(" and ", files)}.");
        });
        return command;
    }

    private static Command Schema(Terminal terminal)
    {
        var file = Out("The schema to write.");
        var command = new Command("schema", "The JSON schema of scenario files, for editors.") { file };
        command.SetAction(parsed =>
        {
            var path = parsed.GetRequiredValue(file);
            ScenarioFile.CheckName(path);
            var backup = OutputFile.Write(path, ScenarioSchema.Generate(), InputFiles.None, terminal);
            terminal.Result(new { File = path, Backup = backup }, $"Wrote {path}.");
        });
        return command;
    }

    private static Option<string> Out(string description) => new("--out") { Description = description, HelpName = "FILE", Required = true };

    private static (int Columns, int Rows) ParseSize(string size) =>
        size.Split('x', 'X', '×') is [var across, var down]
        && int.TryParse(across, CultureInfo.InvariantCulture, out var columns) && int.TryParse(down, CultureInfo.InvariantCulture, out var rows)
            ? (columns, rows)
            : throw new InputException($"--size takes COLUMNSxROWS, such as 32x32, but got {Spelling.Quote(size)}.");

    private static void Save(Scenario scenario, string path, InputFiles inputs, Terminal terminal)
    {
        var content = Path.GetExtension(path).ToLowerInvariant() switch
        {
            ".xlsx" => DemandTable.ToWorkbook(scenario.Demand),
            ".csv" => Encoding.UTF8.GetBytes(DemandTable.ToCsv(scenario.Demand)),
            _ => Encoding.UTF8.GetBytes(ScenarioFile.ToText(scenario, path)),
        };
        var backup = OutputFile.Write(path, content, inputs, terminal);
        terminal.Result(
            new
            {
                File = path,
                Scenario = scenario.Name,
                Junctions = scenario.Junctions.Count,
                Links = scenario.Links.Count,
                Flows = scenario.Demand.Count,
                Backup = backup,
            },
            $"Wrote {path}: {scenario.Name} has {scenario.Junctions.Count:N0} junctions, {scenario.Links.Count:N0} links and {scenario.Demand.Count:N0} flows.");
    }
}
