namespace TrafficPlatform.Sumo;

/// <summary>The vehicle classes that SUMO 1.20 added, and which of them a scenario's files name.</summary>
internal sealed class NewerClasses
{
    public const string NoClass = "ignoring";

    public static readonly Version Since = new(1, 20);

    /// <summary>Each with the older class that is most like it.</summary>
    public static readonly IReadOnlyDictionary<string, string> StandIns = new Dictionary<string, string>
    {
        ["subway"] = "rail_urban",
        ["cable_car"] = "rail_urban",
        ["scooter"] = "bicycle",
        ["wheelchair"] = "pedestrian",
        ["aircraft"] = "custom1",
        ["drone"] = "custom1",
        ["container"] = "custom2",
    };

    /// <summary>The attributes that list the classes which may do something.</summary>
    public static readonly string[] Permissions = ["vClass", "vClasses", "allow", "changeLeft", "changeRight", "exceptions", "prefer"];

    public static readonly string[] Attributes = [.. Permissions, "disallow"];

    /// <summary>A network repeats the same few lists on every lane.</summary>
    private readonly HashSet<string> lists = [];

    public SortedSet<string> Named { get; } = new(StringComparer.Ordinal);

    /// <summary>Call it at every start tag.</summary>
    public void Read(SumoXml xml)
    {
        while (xml.Reader.MoveToNextAttribute())
        {
            if (Attributes.Contains(xml.Name) && lists.Add(xml.Reader.Value))
            {
                Named.UnionWith(SumoXml.Words(xml.Reader.Value).Where(StandIns.ContainsKey));
            }
        }

        xml.Reader.MoveToElement();
    }
}
