using System.Collections;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using TrafficPlatform.Model;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace TrafficPlatform.Scenarios;

/// <summary>Writes a record as a person would: without defaults, and with one line for each item of a top-level list.</summary>
internal static class RecordWriter
{
    /// <summary>A signal's specification is there to be read, so its groups and intergreens get a line each.</summary>
    private const string Specification = "specification";

    // The default encoder would write the '>' of every movement as \u003E.
    private static readonly JsonSerializerOptions Readable = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static string Json(object record) => Json(Tree(record), 0) + "\n";

    public static string Yaml(object record)
    {
        using var text = new StringWriter { NewLine = "\n" };
        var emitter = new Emitter(text, new EmitterSettings().WithIndentedSequences().WithNewLine("\n"));
        emitter.Emit(new StreamStart());
        emitter.Emit(new DocumentStart());
        Emit(emitter, Tree(record), 0);
        emitter.Emit(new DocumentEnd(isImplicit: true));
        emitter.Emit(new StreamEnd());
        return text.ToString();
    }

    /// <summary>Whether a map or a list takes several lines.</summary>
    private static bool IsSpread(JsonNode node, int depth)
    {
        bool IsUnder(JsonNode? owner) => owner?.Parent is JsonObject && owner.GetPropertyName() == Specification;
        bool HoldsSpecification(JsonNode? inner) =>
            inner is JsonObject map && map.Any(entry => entry.Key == Specification || HoldsSpecification(entry.Value));
        return depth < 2 || IsUnder(node) || IsUnder(node.Parent) || HoldsSpecification(node)
            || (node is JsonArray && node.Parent is JsonObject owner && HoldsSpecification(owner));
    }

    private static string Json(JsonNode node, int depth)
    {
        var indent = new string(' ', 2 * depth);
        string Spread(char open, IEnumerable<string> lines, char close) =>
            $"{open}\n{indent}  {string.Join($",\n{indent}  ", lines)}\n{indent}{close}";
        return node switch
        {
            JsonObject { Count: > 0 } map when depth != 1 && IsSpread(map, depth) =>
                Spread('{', map.Select(entry => $"\"{entry.Key}\": {Json(entry.Value!, depth + 1)}"), '}'),
            JsonArray { Count: > 0 } items when IsSpread(items, depth) => Spread('[', items.Select(item => Json(item!, depth + 1)), ']'),
            _ => node.ToJsonString(Readable),
        };
    }

    private static JsonNode Tree(object value)
    {
        if (RecordShape.IsScalar(value.GetType()))
        {
            return JsonSerializer.SerializeToNode(value, TrafficJson.Compact)!;
        }

        if (value is IEnumerable<KeyValuePair<string, string>> entries)
        {
            return new JsonObject(entries.Select(entry => KeyValuePair.Create(entry.Key, (JsonNode?)entry.Value)));
        }

        if (value is IEnumerable items)
        {
            return new JsonArray([.. items.Cast<object>().Select(Tree)]);
        }

        var shape = RecordShape.Of(value.GetType());
        var tree = new JsonObject();
        foreach (var field in shape.Fields)
        {
            if (field.Property.GetValue(value) is not { } member)
            {
                continue;
            }

            var node = Tree(member);
            var isDefault = field.Property.GetValue(shape.Defaults) is { } standard
                && (member.Equals(standard) || node is JsonArray { Count: 0 } or JsonObject { Count: 0 });
            if (field.Required || field.Key == "version" || !isDefault)
            {
                tree[field.Key] = node;
            }
        }

        return tree;
    }

    private static void Emit(Emitter emitter, JsonNode node, int depth)
    {
        switch (node)
        {
            case JsonObject map:
                emitter.Emit(
                    new MappingStart(default, default, isImplicit: true, IsSpread(map, depth) ? MappingStyle.Block : MappingStyle.Flow));
                foreach (var (key, value) in map)
                {
                    emitter.Emit(new Scalar(key));
                    Emit(emitter, value!, depth + 1);
                }

                emitter.Emit(new MappingEnd());
                break;
            case JsonArray list:
                emitter.Emit(new SequenceStart(
                    default, default, isImplicit: true, IsSpread(list, depth) ? SequenceStyle.Block : SequenceStyle.Flow));
                foreach (var item in list)
                {
                    Emit(emitter, item!, depth + 1);
                }

                emitter.Emit(new SequenceEnd());
                break;
            default:
                // Text is always quoted, or another YAML reader would take the link 007 for the number 7.
                var style = node.GetValueKind() == JsonValueKind.String ? ScalarStyle.DoubleQuoted : ScalarStyle.Plain;
                emitter.Emit(new Scalar(default, default, node.ToString(), style, isPlainImplicit: true, isQuotedImplicit: true));
                break;
        }
    }
}
