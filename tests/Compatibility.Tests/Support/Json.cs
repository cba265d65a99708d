using System.Text.Json;

namespace TrafficPlatform.Compatibility.Tests;

internal static class Json
{
    public static JsonNode Read(string path) => JsonNode.Parse(File.ReadAllBytes(path));

    public static JsonNode From<T>(T value) => JsonSerializer.SerializeToNode(value, TrafficJson.Compact);

    public static T To<T>(this JsonNode node) => node.Deserialize<T>(TrafficJson.Compact);

    public static void Write<T>(string path, T value) =>
        File.WriteAllText(Folders.Prepare(path), JsonSerializer.Serialize(value, TrafficJson.Indented) + "\n");
}
