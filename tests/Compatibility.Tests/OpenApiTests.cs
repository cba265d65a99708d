namespace TrafficPlatform.Compatibility.Tests;

public sealed class OpenApiTests
{
    /// <summary>Keywords whose text is for people.</summary>
    private static readonly string[] Prose = ["summary", "description"];

    [Theory]
    [MemberData(nameof(Release.Versions), MemberType = typeof(Release))]
    public async Task The_releases_description_is_a_subset_of_todays_which_asks_no_more_of_a_request(string version)
    {
        using var data = new TemporaryFolder();
        using var server = await Server.StartAsync(Tool.Today, data.Path);

        var (release, today) = (Release.Of(version).ReadJson(Release.OpenApi), await server.GetAsync(Server.OpenApi));

        Superset.AssertAll(Statements(release["paths"], "paths"), Statements(today["paths"], "paths"));
        Superset.AssertAll(Statements(release["components"], "components"), Statements(today["components"], "components"));
        Superset.AssertNone(Demands(today, release).Except(Demands(release, release)).Select(demand => $"{demand} is now required"));
    }

    /// <summary>Each thing that a description says, as a line. Lists are sets here, and a parameter is known by its name.</summary>
    private static IEnumerable<string> Statements(JsonNode node, string path) => node switch
    {
        JsonObject members => members
            .Where(member => !(Prose.Contains(member.Key) && member.Value is JsonValue))
            .SelectMany(member => Statements(member.Value, $"{path}.{member.Key}"))
            .Prepend(path),
        JsonArray items => items.SelectMany(item => Statements(item, $"{path}[{(item as JsonObject)?["name"]}]")),
        _ => [$"{path} = {node?.ToJsonString()}"],
    };

    /// <summary>The parameters and fields that a description requires, in the operations and schemas that the release had.</summary>
    private static IEnumerable<string> Demands(JsonNode description, JsonNode release)
    {
        var operations = (
            from route in release["paths"].AsObject()
            from method in route.Value.AsObject()
            select (Name: $"{method.Key} {route.Key}", Before: method.Value, Now: description["paths"][route.Key][method.Key])).ToList();
        var parameters =
            from operation in operations
            from parameter in operation.Now["parameters"]?.AsArray() ?? []
            where (bool?)parameter["required"] == true
            select $"{parameter["name"]} of {operation.Name}";

        HashSet<string> sent = [];
        operations.ForEach(operation => AddSchemas(operation.Before["requestBody"], release, sent));
        var fields =
            from schema in sent
            from field in description["components"]["schemas"][schema]["required"]?.AsArray() ?? []
            select $"{schema}.{field}";
        return parameters.Concat(fields);
    }

    /// <summary>Adds the names of the schemas that a node refers to, directly or through others.</summary>
    private static void AddSchemas(JsonNode node, JsonNode description, HashSet<string> names)
    {
        IEnumerable<JsonNode> inner = node switch
        {
            JsonObject members when members["$ref"]?.ToString().Split('/')[^1] is { } name =>
                names.Add(name) ? [description["components"]["schemas"][name]] : [],
            JsonObject members => members.Select(member => member.Value),
            JsonArray items => items,
            _ => [],
        };
        foreach (var child in inner)
        {
            AddSchemas(child, description, names);
        }
    }
}
