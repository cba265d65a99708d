using System.Globalization;
using System.Text;
using System.Xml;
using TrafficPlatform.Sumo;

namespace TrafficPlatform.Import;

/// <summary>
/// Writes a map again as plain XML with only OpenStreetMap's own elements. netconvert would follow an include or an entity to any file,
/// so it sees nothing else.
/// </summary>
internal sealed class MapCopy
{
    public const string Name = "map.osm";

    /// <summary>netconvert takes a main road without a limit for a country road, and signals mostly stand in towns.</summary>
    public const int TownKmh = 50;

    private const string UnpackedName = "unpacked", ConvertedName = "converted.osm";

    private static readonly string[] MainRoads =
        ["primary", "secondary", "tertiary", "primary_link", "secondary_link", "tertiary_link", "unclassified"];

    /// <summary>By depth and name, the elements that are copied, with the attributes that each needs.</summary>
    private static readonly Dictionary<(int Depth, string Name), string[]> Elements = new()
    {
        [(1, "node")] = ["id", "lat", "lon"],
        [(1, "way")] = ["id"],
        [(1, "relation")] = ["id"],
        [(2, "tag")] = ["k", "v"],
        [(2, "nd")] = ["ref"],
        [(2, "member")] = ["type", "ref", "role"],
    };

    /// <summary>netconvert needs them in this order, and Overpass lists ways first. Each kind is gathered in a file of its name.</summary>
    private static readonly string[] Kinds = ["node", "way", "relation"];

    private readonly Dictionary<string, XmlWriter> writers = [];
    private readonly Dictionary<string, string> tags = [];

    /// <summary>The node, way or relation that is being copied.</summary>
    private string? open;
    private (double Longitude, double Latitude) position;
    private int roads;

    /// <summary>The main roads that were given <see cref="TownKmh"/>.</summary>
    public int UnsignedRoads { get; private set; }

    public List<(double Longitude, double Latitude)> SignalHeads { get; } = [];

    public static MapCopy Write(string map, string folder, MapTools tools)
    {
        var source = Path.Combine(folder, UnpackedName);
        var isPbf = Unpack(map, source, tools);
        if (isPbf)
        {
            string[] arguments = ["cat", "-F", "pbf", "-f", "osm,add_metadata=false", "-o", ConvertedName, UnpackedName];
            tools.Run(SumoProcess.Osmium, ConvertedName, arguments);
            source = Path.Combine(folder, ConvertedName);
        }

        var copy = new MapCopy();
        try
        {
            copy.Gather(source, folder);
        }
        catch (InputException error)
        {
            throw new InputException([error.Problems[0] with { File = map, Place = isPbf ? null : error.Problems[0].Place }]);
        }

        Join(folder);
        return copy.roads > 0 ? copy : throw TextFile.Refuse(map, "The map has no roads: no way in it has the tag 'highway'.");
    }

    private static void Join(string folder)
    {
        using var whole = File.Create(Path.Combine(folder, Name));
        whole.Write("<osm>"u8);
        foreach (var kind in Kinds)
        {
            using var part = File.OpenRead(Path.Combine(folder, kind));
            part.CopyTo(whole);
        }

        whole.Write("</osm>"u8);
    }

    /// <returns>Whether it is PBF.</returns>
    private static bool Unpack(string map, string target, MapTools tools)
    {
        using var content = SumoXml.Open(map);
        using var copy = File.Create(target);
        var (block, isPbf) = (new byte[1 << 16], false);
        try
        {
            for (int count; (count = content.ReadAtLeast(block, block.Length, throwOnEndOfStream: false)) > 0;)
            {
                // A second layer would be unpacked later, and without a limit.
                if (copy.Position == 0 && block is [0x1F, 0x8B, ..])
                {
                    throw TextFile.Refuse(map, "The map is gzipped twice. Unpack it once.");
                }

                isPbf |= copy.Position == 0 && FileKinds.IsPbf(block);
                tools.CheckSize(copy.Position + count);
                copy.Write(block, 0, count);
            }
        }
        catch (InvalidDataException)
        {
            throw TextFile.Refuse(map, "Its gzip compression is damaged.");
        }

        return isPbf;
    }

    private void Gather(string path, string folder)
    {
        var settings = new XmlWriterSettings { Encoding = new UTF8Encoding(false), ConformanceLevel = ConformanceLevel.Fragment };
        try
        {
            Array.ForEach(Kinds, kind => writers[kind] = XmlWriter.Create(Path.Combine(folder, kind), settings));
            SumoXml.Scan(path, Read);
            Close();
        }
        finally
        {
            writers.Values.ToList().ForEach(writer => writer.Dispose());
        }
    }

    private void Read(SumoXml xml)
    {
        if (xml.Reader.NodeType != XmlNodeType.Element)
        {
            return;
        }

        if (xml.Depth == 0 && xml.Name != "osm")
        {
            throw xml.Problem("This is not a map from OpenStreetMap, which starts with <osm>.");
        }

        if (xml.Depth == 1)
        {
            Close();
        }

        // An editor keeps what was deleted in its file.
        var isDeleted = xml["action"] == "delete" || xml["visible"] == "false";

        // netconvert takes a signalled crossing on the way out of a junction for a head, and puts a signal on the next merge.
        var isCrossing = xml.Name == "tag" && xml["k"] == "crossing";
        if (isDeleted || isCrossing || (xml.Depth > 1 && open is null) || !Elements.TryGetValue((xml.Depth, xml.Name), out var attributes))
        {
            return;
        }

        var writer = writers[open ?? xml.Name];
        writer.WriteStartElement(xml.Name);
        Array.ForEach(attributes, attribute => writer.WriteAttributeString(attribute, Checked(xml, attribute)));
        if (xml.Depth == 1)
        {
            open = xml.Name;
            position = open == "node" ? (xml.Number("lon") ?? 0, xml.Number("lat") ?? 0) : default;
            return;
        }

        if (xml.Name == "tag")
        {
            tags[xml["k"] ?? ""] = xml["v"] ?? "";
        }

        writer.WriteEndElement();
    }

    private static string Checked(SumoXml xml, string attribute) => attribute switch
    {
        "id" or "ref" when !long.TryParse(xml.Required(attribute), CultureInfo.InvariantCulture, out _) =>
            throw xml.Problem($"In <{xml.Name}>, '{attribute}' is {Spelling.Quote(xml[attribute]!)}, which is not a whole number."),
        "lat" or "lon" when !(Math.Abs(SumoXml.ParseNumber(xml.Required(attribute)) ?? double.NaN) <= (attribute == "lat" ? 90 : 180)) =>
            throw xml.Problem($"In <{xml.Name}>, '{attribute}' is {Spelling.Quote(xml[attribute]!)}, which is no place on the earth."),
        _ => xml[attribute] ?? "",
    };

    private void Close()
    {
        if (open == "way" && tags.TryGetValue("highway", out var kind))
        {
            roads++;
            if (MainRoads.Contains(kind) && !tags.Keys.Any(key => key is "maxspeed" or "maxspeed:forward" or "maxspeed:backward"))
            {
                UnsignedRoads++;
                writers[open].WriteRaw($"""<tag k="maxspeed" v="{TownKmh}"/>""");
            }
        }

        if (open == "node" && tags.GetValueOrDefault("highway") == "traffic_signals")
        {
            SignalHeads.Add(position);
        }

        if (open is not null)
        {
            writers[open].WriteEndElement();
        }

        open = null;
        tags.Clear();
    }
}
