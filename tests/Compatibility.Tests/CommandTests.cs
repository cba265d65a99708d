namespace TrafficPlatform.Compatibility.Tests;

public sealed class CommandTests
{
    private const string Warnings = "warnings";
    private const string CorridorRun = $"{Release.Commands}/run-corridor/{RecordedCommand.Output}";
    private const string JunctionPlugin = $"{Release.Examples}/python-junction";

    private static readonly string[] MeasureFiles =
        ["measures.json", "junctions.csv", "approaches.csv", "movements.csv", "groups.csv", "phases.csv"];

    /// <summary>
    /// Version 1 of the measures left out the wait to enter, counted greens and reds past the period, and had other rules for v/c,
    /// the level of service and the 95 % queue.
    /// </summary>
    private static readonly string[] CorrectedMeasures =
    [
        "version", "delaySeconds", "delay_seconds", "junctionsSeconds", "otherRoadsSeconds", "volumeToCapacity", "volume_to_capacity",
        "queue95Vehicles", "queue_95_vehicles", "greens", "reds", "levelOfService", "level_of_service",
    ];

    public static TheoryData<string, string> Commands => Release.Each(Release.Commands, "*");

    [Theory]
    [MemberData(nameof(Commands))]
    public void A_command_on_the_releases_files_prints_and_writes_all_that_it_did(string version, string name)
    {
        var release = Release.Of(version);
        var command = release.ReadJson($"{name}/{RecordedCommand.FileName}").To<RecordedCommand>();
        if (command.NeedsSumo())
        {
            TestEnvironment.Program("sumo");
        }

        using var work = release.Copy(Release.Scenarios, Release.States);

        var printed = Tool.Today.Run(work.Path, command.CommandLine);

        AssertKept(command, command.Printed, printed, "printed");
        Superset.AssertAll(command.Files, Folders.Files(work.File(RecordedCommand.Output)));
        foreach (var file in command.KeptFiles().Select(file => $"{RecordedCommand.Output}/{file}"))
        {
            AssertFileKept(command, release.PathOf($"{name}/{file}"), work.File(file));
        }

        if (printed["vehicles"] is { } vehicles && !command.CommandLine.Contains("--until", StringComparison.Ordinal))
        {
            var demanded = (int)command.Printed["vehicles"]["demanded"];
            Assert.Equal((demanded, demanded), ((int)vehicles["demanded"], (int)vehicles["arrived"]));
        }
    }

    [Theory]
    [MemberData(nameof(Release.Versions), MemberType = typeof(Release))]
    public void The_result_in_a_result_folder_opens_whole(string version)
    {
        var results = Directory.GetFiles(Release.Of(version).PathOf(Release.Commands), "result.json", SearchOption.AllDirectories);

        Assert.NotEmpty(results);
        Assert.All(results.Select(Json.Read), result => Superset.AssertValues(result, Json.From(result.To<RunResult>()), "result"));
    }

    [Theory]
    [MemberData(nameof(Release.With), CorridorRun, MemberType = typeof(Release))]
    public void Its_measures_open_whole_and_make_a_report(string version)
    {
        using var work = Release.Of(version).Copy(CorridorRun);
        var measures = Json.Read(work.File($"{CorridorRun}/measures.json"));

        Tool.Today.Run(work.Path, $"report {CorridorRun}");

        Superset.AssertValues(measures, Json.From(measures.To<RunMeasures>()), "measures");
        Assert.Contains("Mill Road", File.ReadAllText(work.File($"{CorridorRun}/report.html")));
    }

    [Theory]
    [MemberData(nameof(Release.With), JunctionPlugin, MemberType = typeof(Release))]
    public void Its_junction_plugin_controls_a_run_with_its_own_Python_package(string version)
    {
        using var work = Release.Of(version).Copy(Release.Scenarios, JunctionPlugin);

        var printed = Tool.Today.Run(work.Path, ["run", "scenarios/defaults.yaml", "--plugin", $"python3 {JunctionPlugin}/controller.py"]);

        Assert.Equal(("py-longest-queue", 1), ((string)printed["controller"], (int)printed["signals"]["controlled"]));
        Assert.Empty(WarningsOf(printed));
    }

    private static void AssertFileKept(RecordedCommand command, string releaseFile, string todayFile)
    {
        var name = Path.GetFileName(todayFile);
        if (Path.GetExtension(name) == ".json")
        {
            AssertKept(command, Json.Read(releaseFile), Json.Read(todayFile), name);
            return;
        }

        var (before, now) = (Table.Read(releaseFile), Table.Read(todayFile));
        Superset.AssertAll(before.Columns, now.Columns);
        AssertKept(command, before.Rows, now.Rows, name);
    }

    private static void AssertKept(RecordedCommand command, JsonNode release, JsonNode today, string name)
    {
        Superset.AssertFields(release, today, name);
        if (command.IsPinned)
        {
            var pinned = MeasureFiles.Contains(name) ? WithoutCorrectedMeasures(release) : release;
            Superset.AssertValues(pinned, today, name, [Warnings, .. Superset.ProgramVersion]);
            Superset.AssertAll(WarningsOf(release), WarningsOf(today));
        }
    }

    /// <summary>A corrected measure may also be absent: a junction whose main road never stops has no level of service.</summary>
    private static JsonNode WithoutCorrectedMeasures(JsonNode node) => node switch
    {
        JsonObject members => new JsonObject(members
            .Where(member => !CorrectedMeasures.Contains(member.Key))
            .Select(member => KeyValuePair.Create(member.Key, WithoutCorrectedMeasures(member.Value)))),
        JsonArray items => new JsonArray([.. items.Select(WithoutCorrectedMeasures)]),
        _ => node?.DeepClone(),
    };

    private static IEnumerable<string> WarningsOf(JsonNode result) =>
        (result as JsonObject)?[Warnings]?.AsArray().Select(warning => warning.ToJsonString()) ?? [];
}
