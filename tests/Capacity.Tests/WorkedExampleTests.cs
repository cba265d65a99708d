using System.Globalization;
using System.Text.Json;

namespace TrafficPlatform.Capacity.Tests;

/// <summary>Example problem 1 of chapter 31 of the Highway Capacity Manual. Its signal runs free, and only its settings go in.</summary>
public class WorkedExampleTests
{
    private static readonly Dictionary<string, string> Letters = new() { ["left"] = "L", ["through"] = "T", ["through and right"] = "TR" };

    [Fact]
    public void Every_lane_group_has_the_published_level_and_delay()
    {
        var junction = Example().Analyse(ControlType.Actuated);
        var answers =
            File.ReadLines(TestEnvironment.Data("field", "hcm", "example-answers.csv")).Skip(1).Select(line => line.Split(',')).ToList();

        Assert.Equal(answers.Count, junction.LaneGroups.Count);
        Assert.All(answers, answer =>
        {
            double Published(int column) => double.Parse(answer[column], CultureInfo.InvariantCulture);
            var group = junction.LaneGroups.Single(each => each.LaneGroup == answer[0] + Letters[answer[1]]);
            TestContext.Current.TestOutputHelper.WriteLine($"{string.Join(' ', answer)}: {group}");
            Assert.Equal(answer[7], group.LevelOfService);
            Assert.Equal(Published(6), group.DelaySeconds, 1.5);
            Assert.Equal(Published(2), group.FlowVehPerHour, 2.0);
            Assert.Equal(Published(3), group.SaturationVehPerHour.Value, 0.01 * Published(3));
            Assert.Equal(Published(4), group.CapacityVehPerHour, 0.04 * Published(4));
        });
        Assert.Equal("D", junction.LevelOfService);
        Assert.Equal(45.9, junction.DelaySeconds, 1.5);
    }

    [Fact]
    public void The_estimated_phases_last_as_long_as_the_published_ones()
    {
        var junction = Example().Analyse(ControlType.Actuated);

        TestContext.Current.TestOutputHelper.WriteLine($"{junction} {string.Join(' ', junction.Phases)}");
        Assert.Equal(101.8, junction.CycleSeconds.Value, 1.0);
        Assert.All(Approaches().SelectMany(PhasesOf), published => Assert.Equal(
            published.GetProperty("duration_s").GetDouble() - published.GetProperty("yellow_s").GetDouble(),
            junction.Phases.Single(phase => phase.Phase == published.GetProperty("phase_no").GetInt32()).MeanGreenSeconds,
            1.0));
    }

    private static JsonElement.ArrayEnumerator Approaches() =>
        JsonElement.Parse(File.ReadAllText(TestEnvironment.Data("field", "hcm", "example-inputs.json"))).GetProperty("approaches")
            .EnumerateArray();

    private static IEnumerable<JsonElement> PhasesOf(JsonElement approach) =>
        new[] { approach.GetProperty("left_phase"), approach.GetProperty("through_phase") }.Where(
            phase => phase.ValueKind != JsonValueKind.Null);

    private static Crossroads Example()
    {
        var roads = new Crossroads();
        foreach (var approach in Approaches())
        {
            double Of(string key) => approach.GetProperty(key).GetDouble();
            var (bound, opposite) =
                (approach.GetProperty("direction").GetString(), Crossroads.Opposite(approach.GetProperty("direction").GetString()));
            var site = new MovementConditions
            {
                IdealVehPerHour = 1900,
                IsCentral = true,
                HeavyPercent = Of("pct_heavy_vehicles_through"),
                LaneWidthMetres = 0.3048 * Of("lane_width_ft"),
                PedestriansPerHour = Of("ped_flow_ph"),
                ParkingPerHour = approach.GetProperty("parking_present").GetBoolean() ? Of("parking_maneuvers_h") : null,
            };
            roads.Turn($"{bound}L", [2], site with { VehPerHour = Of("volume_left") }, $"{opposite}T {opposite}R")
                .Turn($"{bound}T", [0, 1], site with { VehPerHour = Of("volume_through") })
                .Turn($"{bound}R", [0], site with { VehPerHour = Of("volume_right"), OnRedVehPerHour = Of("volume_rtor") });
        }

        var phases = Approaches().SelectMany(PhasesOf, (approach, phase) => (Bound: approach.GetProperty("direction").GetString(), phase));
        foreach (var (bound, phase) in phases.OrderBy(each => (each.phase.GetProperty("phase_no").GetInt32() - 1) % 4))
        {
            double? Of(string key) => phase.GetProperty(key) is { ValueKind: JsonValueKind.Number } value ? value.GetDouble() : null;
            var (number, clearance) = ((int)Of("phase_no"), Of("yellow_s").Value + Of("red_clearance_s").Value);
            var isThrough = number % 2 == 0;
            roads.Phase(
                number, Of("max_green_s").Value + clearance, clearance, isThrough
                    ? $"{bound}T {bound}R"
                    : $"{bound}L", isThrough ? $"{bound}L" : "",
                own => own with
                {
                    PassageSeconds = Of("passage_time_s"),
                    WalkSeconds = Of("walk_s"),
                    DontWalkSeconds = Of("ped_clear_s"),
                    DualEntry = isThrough,
                });
        }

        return roads;
    }
}
