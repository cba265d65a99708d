namespace TrafficPlatform.Scenarios.Tests;

public class ScenarioValidatorTests
{
    [Theory]
    [InlineData("id: Höfe", "id: east", "line 18, links[4].id", "already has the id")]
    [InlineData("id: Höfe", "id: a>b", "line 18, links[4].id", "cannot contain")]
    [InlineData("id: Höfe", "id: \"a\\nb\"", "line 18, links[4].id", "control characters")]
    [InlineData("id: Höfe", "id: a, id: b", "line 18, links[4].id", "given twice")]
    [InlineData("id: Höfe, ", "", "line 18, links[4]", "'id' is missing")]
    [InlineData("id: Höfe", "id: a, shape: [{x: 0, y: 0}]", "line 18, links[4].shape", "two points")]
    [InlineData("id: south, from: centre", "id: south, from: center", "line 17, links[3].from", "Did you mean 'centre'?")]
    [InlineData("links:", "  - id: centre\nlinks:", "line 13, junctions[1].id", "already has the id")]
    [InlineData("110}", "110, lanes: 2.5}", "line 15, links[1].lanes", "whole number")]
    [InlineData("to: south}", "to: Höfe}", "line 6, junctions[0].movements[1].to", "does not start at junction 'centre'")]
    [InlineData("to: south}", "to: east}", "line 7, junctions[0].movements[2]", "listed twice")]
    [InlineData("[0, 1]", "[0, 2]", "line 5, junctions[0].movements[0].lanes[1]", "no lane 2")]
    [InlineData("[0, 1]", "[]", "line 5, junctions[0].movements[0].lanes", "needs a lane")]
    [InlineData("yieldsTo: [west]", "yieldsTo: [west>south]", "line 7, junctions[0].movements[2].yieldsTo[0]", "no movement")]
    [InlineData("serves: [north]", "serves: [nroth]", "line 12, junctions[0].signal.phases[1].serves[0]", "Did you mean 'north'?")]
    [InlineData("serves: [north]", "serves: [north>east]", "line 10, junctions[0].signal.phases", "'north>south'")]
    [InlineData("{serves:", "{greenSeconds: 20, serves:", "line 9, junctions[0].signal.cycleSeconds", "take 50 s, but the cycle is 60 s")]
    [InlineData("{serves: [west]", "{greenSeconds: 46, serves: [west]", "line 9, junctions[0].signal.cycleSeconds", "take 61 s")]
    [InlineData("links:", "control: {minGreenSeconds: 26}\nlinks:", "line 9, junctions[0].signal.cycleSeconds", "exceed the cycle")]
    [InlineData("links:", "control: {activateAboveVehicles: 5, releaseBelowVehicles: 6}\nlinks:", "line 13, control.releaseBelowVehicles", "exceed")]
    [InlineData("links:", "control: {minCycleSeconds: 80, maxCycleSeconds: 70}\nlinks:", "line 13, control.maxCycleSeconds", "(80)")]
    [InlineData("links:", "control: {lockedSignals: [center]}\nlinks:", "line 13, control.lockedSignals[0]", "Did you mean 'centre'?")]
    [InlineData("links:", "  - id: a\ncontrol: {lockedSignals: [a]}\nlinks:", "line 14, control.lockedSignals[0]", "with a signal")]
    [InlineData("links:", "sensors: {deadLinks: [est]}\nlinks:", "line 13, sensors.deadLinks[0]", "no link 'est'")]
    [InlineData("links:", "vehicles: {deceleration: 7}\nlinks:", "line 13, vehicles.deceleration", "exceed")]
    [InlineData("class: cav", "class: bus", "line 20, demand[0].class", "one of hdv, cav")]
    [InlineData("toMin: 10", "fromMin: 10, toMin: 10", "line 20, demand[0].toMin", "after the start")]
    [InlineData("toMin: 10, vehPerHour: 300", "toMin: 10000, vehPerHour: 99999", "line 19, demand", "expected vehicles")]
    [InlineData("link: east, ", "", "line 23, incidents[0]", "'link' is missing")]
    [InlineData("factor: 0.5", "factor: 0", "line 23, incidents[0].factor", "above 0")]
    [InlineData("capacity, link: east", "surge", "line 23, incidents[0].factor", "1 or more")]
    public void One_fault_gives_one_problem_at_its_place(string from, string to, string place, string reason)
    {
        var problems = Samples.Problems(Samples.Edited(from, to));

        Assert.Equal(place, Assert.Single(problems).Place);
        Assert.Contains(reason, problems[0].Message);
    }

    [Fact]
    public void An_origin_on_a_ring_has_no_exit()
    {
        var problems = Samples.Problems("""
            name: ring
            junctions: [{id: j, movements: [{from: ring, to: ring}]}]
            links: [{id: ring, from: j, to: j, lengthMetres: 100}]
            demand: [{class: hdv, origin: ring, toMin: 1, vehPerHour: 1}]
            """);

        Assert.Contains("No exit", problems.Single().Message);
    }

    [Theory]
    [InlineData("{serves: [west]}", "{serves: [west], greenSeconds: 2}")]
    [InlineData("{serves: [west]}", "{serves: [west]}\n        - {name: pedestrians}")]
    [InlineData("id: Höfe", "id: loop, from: centre, to: centre")]
    [InlineData("origin: west, destination: east", "origin: Höfe, destination: Höfe")]
    public void What_imported_cities_hold_is_accepted(string from, string to)
    {
        var signal = new Network(Samples.Parse(Samples.Edited(from, to))).Signals.Single();

        Assert.Equal(signal.TotalGreenSeconds, signal.FixedGreenSeconds.Sum());
    }

    [Fact]
    public void A_scenario_built_in_code_is_checked_for_nulls_and_non_finite_numbers()
    {
        var scenario = Samples.Parse(Samples.Crossroads) with { Links = [null], CavShare = double.NaN };

        Assert.Equal(["links[0]", "cavShare"], ScenarioValidator.Problems(scenario).Select(problem => problem.Place));
    }

    [Fact]
    public void Too_many_links_or_problems_are_cut_short()
    {
        var scenario = Samples.Parse(Samples.Crossroads);
        var repeated = scenario with { Links = [.. scenario.Links, .. Enumerable.Repeat(scenario.Links[0], 1000)] };

        Assert.Contains("more problems", Samples.Problems(ScenarioFile.ToJson(repeated), "a.json")[ScenarioLimits.Problems].Message);
        Assert.Contains("limit of 100,000", ScenarioValidator.Problems(scenario with { Links = [.. Enumerable.Repeat(scenario.Links[0], 100_001)] }).Single().Message);
    }

    [Fact]
    public void Demand_after_the_end_is_a_warning() => Assert.Contains(
        "About 33 vehicles", ScenarioValidator.Warnings(Samples.Parse(Samples.Crossroads) with { DurationSeconds = 600 }).Single().Message);
}
