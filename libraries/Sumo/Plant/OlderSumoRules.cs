using System.Xml.Linq;

namespace TrafficPlatform.Sumo;

/// <summary>Fits a city's files to a SUMO that is older than they are.</summary>
internal sealed class OlderSumoRules(City city, SumoVersion sumo) : ICopyRules
{
    private static readonly Version TypeReferencesSince = new(1, 28);

    private readonly bool lacksClasses = sumo.IsBefore(NewerClasses.Since) && city.Map.Net.NewerClasses.Named.Count > 0;
    private readonly bool lacksReferences = sumo.IsBefore(TypeReferencesSince) && city.Types.HasReferences;

    /// <summary>Whether a copy under these rules may differ from its original.</summary>
    public bool ChangesAnything => lacksClasses || lacksReferences;

    /// <summary>A type that is written out is the same type, so only the classes need a word.</summary>
    public IEnumerable<RunWarning> Warnings
    {
        get
        {
            if (!lacksClasses)
            {
                yield break;
            }

            var named = city.Map.Net.NewerClasses.Named;
            var standIns = named.Where(IsDriven).Select(name => $"Vehicles of class {name} run as {NewerClasses.StandIns[name]}. ");
            yield return new(
                WarningCodes.SumoVersion,
                $"SUMO {sumo.Text} lacks these vehicle classes, so its copy of the files leaves them out: {string.Join(", ", named)}. "
                    + (named.Any(IsDriven) ? string.Concat(standIns) : "No vehicle has any of them. ")
                    + $"Install SUMO {NewerClasses.Since} or later to run the files as they are.",
                "vehicle classes");
        }
    }

    /// <summary>A speed limit for a class that is left out would fall on the class that stands in for it.</summary>
    public bool Drops(SumoXml xml, string? parent) =>
        lacksClasses && xml.Name == "restriction" && NewerClasses.StandIns.ContainsKey(xml["vClass"] ?? "");

    public string? Value(string attribute, string value)
    {
        if (!lacksClasses || !NewerClasses.Attributes.Contains(attribute) || !SumoXml.Words(value).Any(NewerClasses.StandIns.ContainsKey))
        {
            return value;
        }

        var permits = NewerClasses.Permissions.Contains(attribute);
        var kept = SumoXml.Words(value).Select(name => !NewerClasses.StandIns.TryGetValue(name, out var older) ? name
            : permits && IsDriven(name) ? older
            : null);

        // An empty list would permit every class.
        return string.Join(' ', kept.OfType<string>().Distinct().DefaultIfEmpty(NewerClasses.NoClass));
    }

    public XElement? Replacement(SumoXml xml)
    {
        if (!lacksReferences || city.Types.WrittenOut(xml) is not { } original)
        {
            return null;
        }

        var type = new XElement(original);
        type.SetAttributeValue("vClass", type.Attribute("vClass") is { } kind ? Value("vClass", kind.Value) : null);
        return type;
    }

    private bool IsDriven(string vehicleClass) => city.Types.Classes.Contains(vehicleClass);
}
