using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Compatibility.Tests;

public sealed class ScenarioFileTests
{
    public static TheoryData<string, string> Scenarios => Release.Each(Release.Scenarios, "*.json", "*.yaml");

    public static TheoryData<string, string> DemandTables => Release.Each(Release.Scenarios, "*.csv");

    public static TheoryData<string, string> States => Release.Each(Release.States, "*.json");

    [Theory]
    [MemberData(nameof(Scenarios))]
    public void A_scenario_keeps_every_key_and_the_meaning_of_those_left_out(string version, string file)
    {
        var release = Release.Of(version);

        var scenario = ScenarioFile.Load(release.PathOf(file));

        Superset.AssertValues(release.ReadJson(Release.AsRead(file)), Json.From(scenario), file);
    }

    [Theory]
    [MemberData(nameof(DemandTables))]
    public void A_demand_table_gives_the_flows_that_it_was_written_from(string version, string file)
    {
        var release = Release.Of(version);
        var scenario = ScenarioFile.Load(release.PathOf(Path.ChangeExtension(file, "json")));

        var flows = DemandTable.Read(release.PathOf(file), scenario);

        Superset.AssertValues(release.ReadJson(Release.AsRead(file))["demand"], Json.From(flows), file);
    }

    [Theory]
    [MemberData(nameof(States))]
    public void A_state_keeps_every_key(string version, string file)
    {
        var path = Release.Of(version).PathOf(file);

        var state = RecordFile.Parse<TrafficState>(File.ReadAllBytes(path), path, TrafficState.CurrentVersion, _ => []);

        Superset.AssertValues(Json.Read(path), Json.From(state), file);
    }
}
