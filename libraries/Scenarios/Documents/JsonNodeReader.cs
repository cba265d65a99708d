using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace TrafficPlatform.Scenarios;

/// <summary>Reads JSON, with comments and trailing commas, into nodes.</summary>
internal ref partial struct JsonNodeReader
{
    private readonly ReadOnlySpan<byte> bytes;
    private readonly string fileName;
    private Utf8JsonReader reader;
    private int line = 1;
    private int counted;
    private int values;

    private JsonNodeReader(ReadOnlySpan<byte> bytes, string fileName)
    {
        this.bytes = bytes;
        this.fileName = fileName;
        reader = new Utf8JsonReader(bytes, new JsonReaderOptions
        {
            AllowTrailingCommas = true,
            CommentHandling = JsonCommentHandling.Skip,
            MaxDepth = ScenarioLimits.Nesting,
        });
    }

    public static Node Read(string text, string fileName)
    {
        var source = new JsonNodeReader(Encoding.UTF8.GetBytes(text), fileName);
        try
        {
            source.Next();
            var root = source.Value();
            source.Next();
            return root;
        }
        catch (JsonException) when (NonFinite().IsMatch(text))
        {
            // Python writes these bare. As text, they are reported with their path, beside the file's other problems.
            return Read(NonFinite().Replace(text, "\"$0\""), fileName);
        }
        catch (JsonException error)
        {
            throw TextFile.Refuse(fileName, $"This is not valid JSON. {error.Message.Split(" LineNumber:")[0]}", (int?)error.LineNumber + 1);
        }
        catch (InvalidOperationException)
        {
            throw TextFile.Refuse(fileName, "This is not valid JSON. A \\u escape is half of a character.", source.line);
        }
    }

    [GeneratedRegex(@"(?<=[:\[,] ?)-?(NaN|Infinity)(?=[,}\]\s])")]
    private static partial Regex NonFinite();

    private JsonTokenType Next()
    {
        if (reader.Read())
        {
            line += bytes[counted..(int)reader.TokenStartIndex].Count((byte)'\n');
            counted = (int)reader.TokenStartIndex;
        }

        return reader.TokenType;
    }

    private Node Value()
    {
        if (++values > ScenarioLimits.Values)
        {
            throw TextFile.Refuse(fileName, $"The file holds more than the limit of {ScenarioLimits.Values:N0} values.", line);
        }

        switch (reader.TokenType)
        {
            case JsonTokenType.StartObject:
                var map = new MapNode(line, []);
                while (Next() != JsonTokenType.EndObject)
                {
                    var (keyLine, key) = (line, reader.GetString()!);
                    Next();
                    map.Entries.Add(new MapEntry(keyLine, key, Value()));
                }

                return map;
            case JsonTokenType.StartArray:
                var list = new ListNode(line, []);
                while (Next() != JsonTokenType.EndArray)
                {
                    list.Items.Add(Value());
                }

                return list;
            case JsonTokenType.String or JsonTokenType.Null:
                return new ScalarNode(line, reader.GetString());
            default:
                return new ScalarNode(line, Encoding.UTF8.GetString(reader.ValueSpan));
        }
    }
}
