using TrafficPlatform.Experiments;
using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Cli;

/// <summary>The files of one retiming.</summary>
internal sealed class PlanFolder
{
    /// <summary>For a scenario that came as a zip, whose unpacked files do not last: that zip with the plan in it.</summary>
    private const string Package = "plan.zip";

    private readonly string folder;
    private readonly Input input;

    /// <summary>Clears the folder, and starts the table so that one which cannot be written fails before any work is done.</summary>
    /// <exception cref="Model.InputException">The folder cannot be written, or an input is among the files that would go.</exception>
    public PlanFolder(string folder, Input input, Terminal terminal)
    {
        (this.folder, this.input) = (folder, input);
        ResultFolder.Clear(folder, Names, input.Files, terminal);
        TextFile.Write(Path.Combine(folder, RetimeReport.TableName), CsvExport.Row(RetimeReport.TableHeader));
    }

    public static IReadOnlyList<string> Names { get; } = [.. RetimeReport.FileNames, Package];

    /// <returns>The paths of the files.</returns>
    public IReadOnlyList<string> Write(RetimeResult result)
    {
        using var zip = input.Source.Zip is { } path ? File.OpenRead(path) : null;
        var config = zip is not null ? ScenarioPackage.ConfigIn(zip)
            : result.Plan.SumoConfig is { } own ? ScenarioFile.ConfigFrom(Path.Combine(folder, RetimeReport.PlanName), own)
            : null;
        foreach (var (name, content) in RetimeReport.Files(result, config))
        {
            TextFile.Write(Path.Combine(folder, name), content);
        }

        if (zip is not null)
        {
            zip.Position = 0;
            TextFile.WriteBytes(Path.Combine(folder, Package), ScenarioPackage.Pack(zip, result.Plan));
        }

        return [.. Names.Select(name => Path.Combine(folder, name)).Where(File.Exists)];
    }
}
