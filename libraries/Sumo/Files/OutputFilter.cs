using System.Text;
using System.Xml;
using System.Xml.Linq;

namespace TrafficPlatform.Sumo;

/// <summary>
/// Copies a SUMO input file without anything that makes SUMO write a file. SUMO resolves such names against the folder of
/// the file that holds them, so no command-line option can keep it out of the user's folder.
/// </summary>
internal static class OutputFilter
{
    private const string Nowhere = "NUL";

    /// <summary>Elements that only record. Other detectors stay, because actuated signals may read them.</summary>
    private static readonly string[] Recorders = ["timedEvent", "edgeData", "laneData", "vTypeProbe", "instantInductionLoop"];

    /// <summary>Elements whose <c>file</c> is an input.</summary>
    private static readonly string[] Readers = ["rerouter", "variableSpeedSign", "calibrator"];

    /// <summary>Whether a copy would differ at this start tag.</summary>
    public static bool Changes(SumoXml xml) => Drops(xml) || xml.Name == "include" || xml["file"] is not null || xml["output"] is not null;

    /// <summary>The file that the element at the cursor makes SUMO read, or null.</summary>
    public static string? InputOf(SumoXml xml) =>
        xml.Reader.NodeType == XmlNodeType.Element && (xml["href"] ?? (Readers.Contains(xml.Name) ? xml["file"] : null)) is [_, ..] name
            ? name
            : null;

    /// <summary>Copies a file and those it refers to into a folder, and returns the name of the copy.</summary>
    public static string Copy(string path, string folder, ICopyRules rules) => Copy(path, folder, rules, 0);

    /// <summary>Whether a parameter's key is one that makes SUMO read or write a file.</summary>
    /// <remarks>The SSM device writes a file named after its vehicle unless told otherwise, so it is taken off altogether.</remarks>
    public static bool NamesFile(string? key) => key is not null && (key == "xmlPath" || ((string[])["file", "output", "ssm"])
        .Any(word => key.Contains(word, StringComparison.OrdinalIgnoreCase)));

    private static string Copy(string path, string folder, ICopyRules rules, int depth)
    {
        var name = $"{Directory.EnumerateFiles(folder).Count()}-{string.Concat(Path.GetFileName(path).Split('.')[0].Where(char.IsAsciiLetterOrDigit).Take(40))}.xml";
        using var writer = XmlWriter.Create(Path.Combine(folder, name), new XmlWriterSettings { Encoding = new UTF8Encoding(false) });
        rules.Copying(path, name);
        var parents = new string?[SumoXml.MaxDepth + 2];
        var droppedAt = -1;
        var line = 1;
        string Refer(SumoXml xml, string file) => depth < SumoXml.MaxIncludeDepth
            ? Copy(rules.Locate(xml.Resolve(file), xml.Problem), folder, rules, depth + 1)
            : throw xml.Problem($"Files include each other in a circle, or more than {SumoXml.MaxIncludeDepth} deep.");

        void CopyElement(SumoXml xml)
        {
            // Elements stay on their lines, so that SUMO's messages hold for the original too.
            writer.WriteWhitespace(new string('\n', xml.Line - line));
            line = xml.Line;
            parents[xml.Depth + 1] = xml.Name;
            var replacement = rules.Replacement(xml);
            if (replacement is null && !Drops(xml) && !rules.Drops(xml, parents[xml.Depth]))
            {
                WriteStartTag(xml, writer, Refer, rules);
                return;
            }

            // SUMO takes a file that is one bare element. Without that element, the copy still needs a root.
            (replacement ?? (xml.Depth == 0 ? new XElement("additional") : null))?.WriteTo(writer);
            droppedAt = xml.Reader.IsEmptyElement ? -1 : xml.Depth;
        }

        SumoXml.Scan(path, xml =>
        {
            var type = xml.Reader.NodeType;
            if (droppedAt >= 0)
            {
                droppedAt = type == XmlNodeType.EndElement && xml.Depth == droppedAt ? -1 : droppedAt;
            }
            else if (type == XmlNodeType.EndElement)
            {
                writer.WriteEndElement();
            }
            else if (type == XmlNodeType.Element)
            {
                CopyElement(xml);
            }
        });
        return name;
    }

    private static void WriteStartTag(SumoXml xml, XmlWriter writer, Func<SumoXml, string, string> refer, ICopyRules rules)
    {
        var (element, isEmpty) = (xml.Name, xml.Reader.IsEmptyElement);
        writer.WriteStartElement(element.Contains(':') ? throw xml.Problem($"<{element}> is not one of SUMO's elements.") : element);
        while (xml.Reader.MoveToNextAttribute())
        {
            var attribute = xml.Name;
            if (!IsCopied(attribute) || rules.Value(attribute, xml.Reader.Value) is not { } value)
            {
                continue;
            }

            writer.WriteAttributeString(attribute, attribute switch
            {
                "href" => refer(xml, value),
                "file" when Readers.Contains(element) && value.Length > 0 => refer(xml, value),
                "file" or "output" or "dest" when value.Length > 0 => Nowhere,
                _ => value,
            });
        }

        xml.Reader.MoveToElement();
        if (isEmpty)
        {
            writer.WriteEndElement();
        }
    }

    /// <summary>Schema locations go with their prefix. Pictures and edge lists serve only outputs and the window.</summary>
    public static bool IsCopied(string attribute) =>
        !attribute.Contains(':') && attribute != "xmlns" && !attribute.EndsWith("File", StringComparison.Ordinal);

    private static bool Drops(SumoXml xml) => Recorders.Contains(xml.Name) || (xml.Name == "param" && NamesFile(xml["key"]));
}
