using System.Text;
using System.Xml;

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

    /// <summary>Copies a file and those it refers to into a folder, and returns the name of the copy.</summary>
    /// <param name="upload">Further rules, for files from strangers.</param>
    public static string Copy(string path, string folder, UploadRules? upload = null) => Copy(path, folder, upload, 0);

    private static string Copy(string path, string folder, UploadRules? upload, int depth)
    {
        var name = $"{Directory.EnumerateFiles(folder).Count()}-{string.Concat(Path.GetFileName(path).Split('.')[0].Where(char.IsAsciiLetterOrDigit).Take(40))}.xml";
        using var writer = XmlWriter.Create(Path.Combine(folder, name), new XmlWriterSettings { Encoding = new UTF8Encoding(false) });
        var droppedAt = -1;
        var line = 1;
        string Refer(SumoXml xml, string file)
        {
            upload?.Admit(xml.Resolve(file), xml.Problem);
            return depth < SumoXml.MaxIncludeDepth
                ? Copy(xml.Resolve(file), folder, upload, depth + 1)
                : throw xml.Problem($"Files include each other in a circle, or more than {SumoXml.MaxIncludeDepth} deep.");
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
            else if (type == XmlNodeType.Element && (Drops(xml) || (upload is not null && UploadRules.Drops(xml))))
            {
                droppedAt = xml.Reader.IsEmptyElement ? -1 : xml.Depth;
            }
            else if (type == XmlNodeType.Element)
            {
                // Elements stay on their lines, so that SUMO's messages hold for the original too.
                var target = ((IXmlLineInfo)xml.Reader).LineNumber;
                writer.WriteWhitespace(new string('\n', target - line));
                line = target;
                WriteStartTag(xml, writer, Refer, upload is not null);
            }
        });
        return name;
    }

    private static void WriteStartTag(SumoXml xml, XmlWriter writer, Func<SumoXml, string, string> refer, bool isUpload)
    {
        var (element, isEmpty) = (xml.Name, xml.Reader.IsEmptyElement);
        writer.WriteStartElement(element.Contains(':') ? throw xml.Problem($"<{element}> is not one of SUMO's elements.") : element);
        while (xml.Reader.MoveToNextAttribute())
        {
            var (attribute, value) = (xml.Name, xml.Reader.Value);

            // Schema locations go with their prefix. Pictures and edge lists serve only outputs and the window, and an emission class can be a path.
            if (attribute.Contains(':') || attribute == "xmlns" || attribute.EndsWith("File", StringComparison.Ordinal) || (isUpload && attribute == "emissionClass"))
            {
                continue;
            }

            writer.WriteAttributeString(attribute, attribute switch
            {
                "href" => refer(xml, value),
                "file" when Readers.Contains(element) && value.Length > 0 => refer(xml, value),
                "file" or "output" or "dest" when value.Length > 0 => Nowhere,
                "projParameter" when isUpload => UploadRules.Projection(value),
                _ => value,
            });
        }

        xml.Reader.MoveToElement();
        if (isEmpty)
        {
            writer.WriteEndElement();
        }
    }

    private static bool Drops(SumoXml xml) => Recorders.Contains(xml.Name) || (xml.Name == "param" && xml["key"] is { } key && NamesFile(key));

    /// <summary>The SSM device writes a file named after its vehicle unless told otherwise, so it is taken off altogether.</summary>
    private static bool NamesFile(string key) =>
        key.Contains("file", StringComparison.OrdinalIgnoreCase) || key.Contains("output", StringComparison.OrdinalIgnoreCase)
        || key.Contains("ssm", StringComparison.OrdinalIgnoreCase) || key == "xmlPath";
}
