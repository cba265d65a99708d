using TrafficPlatform.Experiments;

namespace TrafficPlatform.Compatibility.Tests;

/// <summary>
/// An outcome's key holds the version and commit of the program that made it, so that one report never mixes two programs' figures.
/// A release's finished runs are therefore done again, unless they are given today's keys and version, and name no solver's build.
/// </summary>
public sealed class ExperimentFolderTests
{
    private const string Outcomes = $"{Release.HalfDone}/outcomes";
    private const string Resume = $"experiment {Release.ExperimentFile} --out {Release.HalfDone}";

    [Theory]
    [MemberData(nameof(Release.Versions), MemberType = typeof(Release))]
    public void Its_outcomes_open_whole(string version)
    {
        var outcomes = Directory.GetFiles(Release.Of(version).PathOf(Outcomes)).Select(Json.Read).ToList();

        Assert.NotEmpty(outcomes);
        Assert.All(outcomes, outcome => Superset.AssertValues(outcome, Json.From(outcome.To<RunOutcome>()), "outcome"));
    }

    [Theory]
    [MemberData(nameof(Release.Versions), MemberType = typeof(Release))]
    public void The_same_command_finishes_it_with_the_releases_tables_and_leaves_its_outcomes_alone(string version)
    {
        var release = Release.Of(version);
        using var work = release.Copy(Release.Scenarios, Release.Experiment);

        var printed = Tool.Today.Run(work.Path, Resume);

        Assert.Empty(printed["failures"].AsArray());
        AssertOutcomesAreIn(release.PathOf(Outcomes), work.File(Outcomes));
        foreach (var table in Folders.Files(release.PathOf(Release.Done)))
        {
            var before = Table.Read(release.PathOf($"{Release.Done}/{table}"));
            var now = Table.Read(work.File($"{Release.HalfDone}/{table}"));
            Superset.AssertAll(before.Columns, now.Columns);
            Superset.AssertValues(FixedTimeRows(before, before), FixedTimeRows(now, before), table, Superset.ProgramVersion);
        }
    }

    [Theory]
    [MemberData(nameof(Release.Versions), MemberType = typeof(Release))]
    public void Under_todays_keys_its_finished_runs_are_not_done_again(string version)
    {
        using var work = Release.Of(version).Copy(Release.Scenarios, Release.Experiment);
        using var finished = new TemporaryFolder();
        var runs = ExperimentFile.Load(work.File(Release.ExperimentFile)).Runs;
        foreach (var outcome in Directory.GetFiles(work.File(Outcomes)).Select(Json.Read))
        {
            var (controller, seed) = ((string)outcome["result"]["controller"], (int)outcome["result"]["seed"]);
            var key = runs.Single(run => run.Options.Controller == controller && run.Options.Seed == seed).Key;
            outcome["key"] = key;
            outcome["result"]["provenance"]?["programVersion"] = Tool.Today.Version;
            outcome["result"]["provenance"]?.AsObject().Remove("solverVersion");
            Json.Write(finished.File($"{key}.json"), outcome);
        }

        Directory.Delete(work.File(Outcomes), recursive: true);
        Folders.Copy(finished.Path, work.File(Outcomes));

        var printed = Tool.Today.Run(work.Path, Resume);

        Assert.Equal((runs.Count, runs.Count / 2), ((int)printed["runs"], (int)printed["resumed"]));
        Assert.Equal(runs.Count, Folders.Files(work.File(Outcomes)).Length);
        AssertOutcomesAreIn(finished.Path, work.File(Outcomes));
    }

    private static void AssertOutcomesAreIn(string expected, string folder) => Assert.All(
        Folders.Files(expected),
        file => Assert.Equal(File.ReadAllText(Path.Combine(expected, file)), File.ReadAllText(Path.Combine(folder, file))));

    /// <summary>The rows of fixed time, for the KPIs that the release had: the summary gains rows with each new one.</summary>
    private static JsonNode FixedTimeRows(Table table, Table release) => Json.From(table.Rows.Where(
        row => (string)row["controller"] == "fixed" && release.Rows.Any(known => (string)known["kpi"] == (string)row["kpi"])));
}
