using System.Xml.Linq;

namespace TrafficPlatform.Sumo;

/// <summary>
/// Each <c>vType</c> with what it holds. One that has a <c>refId</c> is written out in full from the type that it refers to, which
/// is how a SUMO before 1.28 has to be given it.
/// </summary>
internal sealed class TypeDefinitions
{
    private readonly Dictionary<string, XElement> byId = [];
    private readonly Dictionary<(string File, int Line, int Column), XElement> writtenOut = [];
    private (XElement Type, int Depth)? open;

    /// <summary>Whether any type refers to another.</summary>
    public bool HasReferences => writtenOut.Count > 0;

    /// <summary>The classes that types have.</summary>
    public HashSet<string> Classes { get; } = [];

    /// <summary>Call it at every start tag.</summary>
    /// <returns>The type in full, at the start of one. Otherwise null.</returns>
    public XElement? Read(SumoXml xml)
    {
        open = xml.Depth > open?.Depth ? open : null;
        if (xml.Name != "vType")
        {
            var isPart = xml.Depth == open?.Depth + 1 && !xml.Name.Contains(':') && !OutputFilter.NamesFile(xml["key"]);
            open?.Type.Add(isPart ? WithAttributes(new XElement(xml.Name), xml) : null);
            return null;
        }

        var type = xml["refId"] is { } referred ? WriteOut(xml, referred) : WithAttributes(new XElement(xml.Name), xml);
        byId[(string?)type.Attribute("id") ?? xml.Required("id")] = type;
        Classes.Add((string?)type.Attribute("vClass") ?? "passenger");
        open = (type, xml.Depth);
        return type;
    }

    /// <summary>The type at the cursor in full, if it refers to another.</summary>
    public XElement? WrittenOut(SumoXml xml) => xml.Name == "vType" ? writtenOut.GetValueOrDefault(PlaceOf(xml)) : null;

    private static (string, int, int) PlaceOf(SumoXml xml) => (xml.Path, xml.Line, ((System.Xml.IXmlLineInfo)xml.Reader).LinePosition);

    private static XElement WithAttributes(XElement element, SumoXml xml)
    {
        while (xml.Reader.MoveToNextAttribute())
        {
            if (OutputFilter.IsCopied(xml.Name) && xml.Name != "refId")
            {
                element.SetAttributeValue(xml.Name, xml.Reader.Value);
            }
        }

        xml.Reader.MoveToElement();
        return element;
    }

    private XElement WriteOut(SumoXml xml, string referred)
    {
        var original = byId.GetValueOrDefault(referred) ?? referred switch
        {
            "DEFAULT_VEHTYPE" => new XElement("vType"),
            "DEFAULT_BIKETYPE" => new XElement("vType", new XAttribute("vClass", "bicycle")),
            "DEFAULT_TAXITYPE" => new XElement("vType", new XAttribute("vClass", "taxi")),
            _ => throw xml.Problem($"There is no vehicle type '{referred}' before this line."),
        };
        var type = new XElement(original);
        type.SetAttributeValue("id", $"{referred}.ref{writtenOut.Count}");
        return writtenOut[PlaceOf(xml)] = WithAttributes(type, xml);
    }
}
