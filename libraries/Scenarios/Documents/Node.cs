using System.Globalization;

namespace TrafficPlatform.Scenarios;

/// <summary>A JSON or YAML value that remembers its line.</summary>
internal abstract record Node(int Line)
{
    /// <summary>The line of the value at a path such as <c>links[3].to</c>, or of the nearest value that encloses it.</summary>
    public int LineOf(string path)
    {
        var node = this;
        var line = Line;
        foreach (var step in path.Split(['.', '['], StringSplitOptions.RemoveEmptyEntries))
        {
            if (node is ListNode list && int.TryParse(step.TrimEnd(']'), CultureInfo.InvariantCulture, out var index) && (uint)index < list.Items.Count)
            {
                node = list.Items[index];
                line = node.Line;
            }
            else if ((node as MapNode)?.Find(step) is { } entry)
            {
                (node, line) = (entry.Value, entry.Line);
            }
            else
            {
                break;
            }
        }

        return line;
    }
}

/// <summary>Text as written, since only the field it is bound to says whether <c>007</c> is a name or a number.</summary>
internal sealed record ScalarNode(int Line, string? Text) : Node(Line);

internal sealed record ListNode(int Line, List<Node> Items) : Node(Line);

internal sealed record MapNode(int Line, List<MapEntry> Entries) : Node(Line)
{
    public MapEntry? Find(string key)
    {
        var folded = Spelling.Fold(key);
        return Entries.Find(entry => Spelling.Fold(entry.Key) == folded);
    }
}

internal sealed record MapEntry(int Line, string Key, Node Value);
