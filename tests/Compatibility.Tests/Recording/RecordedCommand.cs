namespace TrafficPlatform.Compatibility.Tests;

/// <summary>A command that a release ran on its own scenario files, with what came of it.</summary>
/// <param name="IsPinned">Whether its figures must stay. Adaptive controllers may improve, and SUMO varies with its version.</param>
/// <param name="Files">The names of all that it wrote. Only the tables and JSON among them are kept.</param>
internal sealed record RecordedCommand(string CommandLine, bool IsPinned, JsonNode Printed, string[] Files)
{
    public const string FileName = "command.json";

    /// <summary>What a command gives as <c>--out</c>.</summary>
    public const string Output = "out";

    public bool NeedsSumo() => (string)Printed["plant"] == "sumo";

    public IEnumerable<string> KeptFiles() => Files.Where(file => Path.GetExtension(file) is ".csv" or ".json");
}
