using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using TrafficPlatform.Model;

namespace TrafficPlatform.Platform;

/// <summary>A scenario by name or in full. In JSON it is a string or an object.</summary>
[JsonConverter(typeof(Converter))]
public sealed class ScenarioChoice
{
    private ScenarioChoice(string? id, byte[]? json) => (Id, Json) = (id, json);

    internal string? Id { get; }

    /// <summary>Kept as text, so that it is read as strictly as a scenario file.</summary>
    internal byte[]? Json { get; }

    /// <summary>The scenario of <see cref="Id"/>, with changes that this server has made itself.</summary>
    internal Scenario? Changed { get; private init; }

    public static implicit operator ScenarioChoice(string id) => new(id, null);

    public static implicit operator ScenarioChoice(Scenario scenario) => new(null, JsonSerializer.SerializeToUtf8Bytes(scenario, TrafficJson.Compact));

    internal static ScenarioChoice Variant(string id, Scenario changed) => new(id, null) { Changed = changed };

    private sealed class Converter : JsonConverter<ScenarioChoice>
    {
        public override ScenarioChoice Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) => reader.TokenType switch
        {
            JsonTokenType.String => reader.GetString()!,
            JsonTokenType.StartObject => new ScenarioChoice(null, JsonMarshal.GetRawUtf8Value(JsonElement.ParseValue(ref reader)).ToArray()),
            _ => throw new InputException(
                [new(null, "$.scenario", "Give a scenario's name, the id of an upload, or a scenario as an object.")]),
        };

        public override void Write(Utf8JsonWriter writer, ScenarioChoice value, JsonSerializerOptions options)
        {
            if (value.Json is null)
            {
                writer.WriteStringValue(value.Id);
            }
            else
            {
                writer.WriteRawValue(value.Json);
            }
        }
    }
}

/// <summary>Reads a setting's value as the text that the command line would give, whether it is quoted or not.</summary>
internal sealed class SettingsConverter : JsonConverter<IReadOnlyDictionary<string, string>>
{
    public override IReadOnlyDictionary<string, string> Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        JsonSerializer.Deserialize<Dictionary<string, JsonElement>>(ref reader, options)!.ToDictionary(
            setting => setting.Key,
            setting => setting.Value.ValueKind == JsonValueKind.String ? setting.Value.GetString()! : setting.Value.GetRawText());

    public override void Write(Utf8JsonWriter writer, IReadOnlyDictionary<string, string> value, JsonSerializerOptions options) =>
        JsonSerializer.Serialize(writer, value.ToDictionary(), options);
}
