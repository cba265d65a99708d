using System.Text.Json;

namespace TrafficPlatform.Compatibility.Tests;

/// <summary>Today's program may add to what a release wrote. It may not rename, drop or change any of it.</summary>
internal static class Superset
{
    /// <summary>Simulations repeat exactly on one machine. This allows for the last digits of another's mathematics library.</summary>
    private const double RelativeTolerance = 1e-9;

    private const int ListedLosses = 30;

    /// <summary>The names, in JSON and in tables, of the field by which a run that is done again differs from the release's.</summary>
    public static readonly string[] ProgramVersion = ["programVersion", "program_version"];

    /// <summary>Every field of the release is there today, with the same value.</summary>
    /// <param name="changing">Fields that must be there but may have any value, such as measured times.</param>
    public static void AssertValues(JsonNode release, JsonNode today, string name, params string[] changing) =>
        AssertNone(Losses(release, today, name, changing));

    /// <summary>Every field of the release is there today, with a value of the same type.</summary>
    public static void AssertFields(JsonNode release, JsonNode today, string name) =>
        AssertAll(Fields(release, name), Fields(today, name));

    public static void AssertAll(IEnumerable<string> release, IEnumerable<string> today) =>
        AssertNone(release.Except(today).Select(lost => $"{lost} is gone"));

    public static void AssertNone(IEnumerable<string> losses)
    {
        string[] found = [.. losses];
        Assert.True(found.Length == 0, $"{found.Length} differences from the release:\n{string.Join('\n', found.Take(ListedLosses))}");
    }

    /// <summary>The path and type of every field. Items of lists, and entries by id, share a path.</summary>
    public static IEnumerable<string> Fields(JsonNode node, string path) => node switch
    {
        null => [],
        JsonObject members => members
            .SelectMany(member => IsId(member.Key) ? Fields(member.Value, $"{path}{{id}}") : Fields(member.Value, $"{path}.{member.Key}"))
            .Prepend($"{path}: object"),
        JsonArray items => items.SelectMany(item => Fields(item, $"{path}[]")).Prepend($"{path}: list"),
        _ => [$"{path}: {TypeOf(node)}"],
    };

    /// <summary>Fields are in camelCase, and the recorded scenarios' ids start with a capital.</summary>
    private static bool IsId(string key) => char.IsUpper(key[0]);

    private static string TypeOf(JsonNode value) => value.GetValueKind() switch
    {
        JsonValueKind.String => "text",
        JsonValueKind.Number => "number",
        _ => "boolean",
    };

    private static IEnumerable<string> Losses(JsonNode release, JsonNode today, string path, string[] changing) => (release, today) switch
    {
        (JsonObject before, JsonObject now) => before.SelectMany(member =>
            !now.ContainsKey(member.Key) ? [$"{path}.{member.Key} is gone"]
            : changing.Contains(member.Key) ? []
            : Losses(member.Value, now[member.Key], $"{path}.{member.Key}", changing)),
        (JsonArray before, JsonArray now) => before.Count == now.Count
            ? before.SelectMany((item, index) => Losses(item, now[index], $"{path}[{index}]", changing))
            : [$"{path} had {before.Count} items, and has {now.Count}"],
        _ when JsonNode.DeepEquals(release, today) || AreClose(release, today) => [],
        _ => [$"{path} was {release?.ToJsonString() ?? "null"}, and is {today?.ToJsonString() ?? "null"}"],
    };

    private static bool AreClose(JsonNode release, JsonNode today) =>
        (release?.GetValueKind(), today?.GetValueKind()) is (JsonValueKind.Number, JsonValueKind.Number)
        && Math.Abs((double)release - (double)today) <= RelativeTolerance * Math.Abs((double)release);
}
