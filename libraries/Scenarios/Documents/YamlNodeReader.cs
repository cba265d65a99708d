using TrafficPlatform.Model;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace TrafficPlatform.Scenarios;

/// <summary>Reads one YAML document, with anchors and merge keys, into nodes. Tags are ignored.</summary>
internal sealed class YamlNodeReader
{
    private readonly Dictionary<AnchorName, (Node Node, int Values)> anchors = [];
    private readonly Parser parser;
    private readonly string? fileName;
    private int values;

    private YamlNodeReader(string text, string? fileName)
    {
        parser = new Parser(new StringReader(text));
        this.fileName = fileName;
    }

    private int Line => (int)(parser.Current?.Start.Line ?? 1);

    public static Node Read(string text, string? fileName)
    {
        var reader = new YamlNodeReader(text, fileName);
        try
        {
            return reader.Document();
        }
        catch (YamlException error)
        {
            // YamlDotNet places this one error at the start of the file.
            var tab = error.Message.Contains("invalid tab", StringComparison.Ordinal) ? Array.FindIndex(text.Split('\n'), line => line.TrimStart(' ').StartsWith('\t')) : -1;
            throw TextFile.Refuse(fileName, $"This is not valid YAML. {error.Message}", tab < 0 ? (int)error.Start.Line : tab + 1);
        }
        catch (Exception error) when (error is InvalidOperationException or ArgumentException or EndOfStreamException)
        {
            // YamlDotNet's scanner throws these for some unclosed brackets, bad escapes and bad tags.
            throw reader.Refuse("This is not valid YAML. Look for an unclosed bracket or quote from here on.");
        }
    }

    private Node Document()
    {
        parser.Consume<StreamStart>();
        if (!parser.TryConsume<DocumentStart>(out _))
        {
            throw TextFile.Refuse(fileName, "The file is empty.");
        }

        var root = Value(1);
        parser.Consume<DocumentEnd>();
        while (parser.TryConsume<DocumentStart>(out var start))
        {
            if (Value(1) is not ScalarNode { Text: null })
            {
                throw TextFile.Refuse(fileName, "A second document starts here. A file holds one.", (int)start.Start.Line);
            }

            parser.Consume<DocumentEnd>();
        }

        return root;
    }

    private Node Value(int depth)
    {
        if (depth > ScenarioLimits.Nesting)
        {
            throw Refuse($"Values are nested deeper than the limit of {ScenarioLimits.Nesting}.");
        }

        if (parser.Accept<AnchorAlias>(out var alias))
        {
            var target = anchors.TryGetValue(alias.Value, out var found) ? found : throw Refuse($"No anchor {Spelling.Quote(alias.Value.Value)} comes before this alias.");
            Count(target.Values);
            parser.MoveNext();
            return target.Node;
        }

        var before = values;
        Count(1);
        var start = parser.Consume<NodeEvent>();
        var line = (int)start.Start.Line;
        Node node = start switch
        {
            Scalar { Style: ScalarStyle.Plain, Value: "" or "~" or "null" or "Null" or "NULL" } => new ScalarNode(line, null),
            Scalar scalar => new ScalarNode(line, scalar.Value),
            SequenceStart => List(line, depth),
            _ => Map(line, depth),
        };
        if (!start.Anchor.IsEmpty)
        {
            anchors[start.Anchor] = (node, values - before);
        }

        return node;
    }

    private ListNode List(int line, int depth)
    {
        var list = new ListNode(line, []);
        while (!parser.TryConsume<SequenceEnd>(out _))
        {
            list.Items.Add(Value(depth + 1));
        }

        return list;
    }

    private MapNode Map(int line, int depth)
    {
        List<MapEntry> entries = [];
        List<MapEntry> merged = [];
        while (!parser.TryConsume<MappingEnd>(out _))
        {
            var key = Value(depth + 1) as ScalarNode ?? throw Refuse("A key must be a plain name.");
            var value = Value(depth + 1);
            if (key.Text != "<<")
            {
                entries.Add(new MapEntry(key.Line, key.Text ?? "", value));
                continue;
            }

            foreach (var source in (value as ListNode)?.Items ?? [value])
            {
                merged.AddRange((source as MapNode ?? throw Refuse("'<<' must merge a mapping.")).Entries);
            }
        }

        if (merged.Count > 0)
        {
            var taken = entries.Select(entry => entry.Key).ToHashSet();
            entries.AddRange(merged.Where(entry => taken.Add(entry.Key)));
        }

        return new MapNode(line, entries);
    }

    private void Count(int more)
    {
        if ((values += more) > ScenarioLimits.Values)
        {
            throw Refuse($"The file holds more than the limit of {ScenarioLimits.Values:N0} values, counting each use of an alias.");
        }
    }

    private InputException Refuse(string message) => TextFile.Refuse(fileName, message, Line);
}
