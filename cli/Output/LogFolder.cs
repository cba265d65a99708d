using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using TrafficPlatform.Experiments;
using TrafficPlatform.Reports;
using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Cli;

/// <summary>
/// Writes the report and the tables of a log. Other tools write tables of the same names and columns, so a list of digests tells
/// which files an earlier call wrote and nobody has edited. Those are replaced or removed, and any other gets a backup.
/// </summary>
internal static class LogFolder
{
    private const string ListName = ".traffic-logs.json";
    private const int CurrentVersion = 1;

    /// <returns>The paths that were written.</returns>
    /// <exception cref="Model.InputException">The folder cannot be written, or an input would be replaced.</exception>
    public static List<string> Write(string folder, LogReport report, InputFiles inputs, Terminal terminal)
    {
        var page = Task.Run(report.Html);
        var files = LogReport.TableNames.ToDictionary(name => $"{name}.csv", report.Csv);
        files[ExperimentReport.PageName] = page.GetAwaiter().GetResult();
        inputs.Protect(files.Keys.Select(name => Path.Combine(folder, name)));

        var earlier = Listed(Path.Combine(folder, ListName));
        Dictionary<string, string> digests = [];
        foreach (var (name, text) in files)
        {
            var path = Path.Combine(folder, name);
            if (File.Exists(path) && earlier.GetValueOrDefault(name) == Digest(File.ReadAllBytes(path)))
            {
                File.Delete(path);
            }

            if (text is not null)
            {
                var content = Encoding.UTF8.GetBytes(text);
                OutputFile.Write(path, content, inputs, terminal);
                digests[name] = Digest(content);
            }
        }

        TextFile.Write(
            Path.Combine(folder, ListName), JsonSerializer.Serialize(new Written(CurrentVersion, digests), JsonSerializerOptions.Web));
        return [.. digests.Keys.Select(name => Path.Combine(folder, name))];
    }

    private static string Digest(byte[] content) => Convert.ToHexStringLower(SHA256.HashData(content));

    /// <summary>A list that cannot be read vouches for nothing.</summary>
    private static Dictionary<string, string> Listed(string path)
    {
        try
        {
            return File.Exists(path)
                && JsonSerializer.Deserialize<Written>(File.ReadAllBytes(path), JsonSerializerOptions.Web) is (CurrentVersion, { } digests)
                ? digests
                : [];
        }
        catch (JsonException)
        {
            return [];
        }
    }

    private sealed record Written(int Version, Dictionary<string, string>? Sha256);
}
