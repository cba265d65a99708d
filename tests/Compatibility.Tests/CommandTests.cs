namespace TrafficPlatform.Compatibility.Tests;

public sealed class CommandTests
{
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

        if (printed["vehicles"] is { } vehicles)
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
            Superset.AssertValues(release, today, name);
        }
    }
}
