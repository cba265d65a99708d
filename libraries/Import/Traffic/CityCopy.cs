using TrafficPlatform.Sumo;

namespace TrafficPlatform.Import;

/// <summary>Copies a SUMO scenario with new cars in place of its own. Buses, trams, bicycles and people stay.</summary>
internal sealed class CityCopy(City city) : ICopyRules
{
    public const string ConfigName = "run.sumocfg";

    private const string RoutesName = "cars.rou.xml";

    /// <summary>Each stands for all options that start with it. They would add cars, multiply them or change their routes.</summary>
    private static readonly string[] Overruling = ["scale", "load-state", "device.rerouting."];

    public IEnumerable<string> Notes
    {
        get
        {
            if (city.Fleet.Count > 0)
            {
                yield return "The counted cars replace those of the SUMO files, and have their types and way of entering. Any buses, "
                    + "trams, bicycles and pedestrians of those files stay, on top of the counts.";
            }

            if (city.Config.Options.Keys.Concat(city.Config.Files.Keys).Where(Overrules).ToList() is [_, ..] dropped)
            {
                yield return $"Options that would overrule the counts are left out: {RunWarning.Some(dropped)}.";
            }
        }
    }

    /// <summary>Fills an empty folder with files that refer to nothing outside it.</summary>
    public void Write(string folder, IReadOnlyList<RoutedFlow> cars, int durationSeconds)
    {
        var config = city.Config;
        var options = config.Options.Where(option => !Overrules(option.Key)).ToDictionary();
        foreach (var (option, files) in config.TrafficFiles.Where(option => !Overrules(option.Key)))
        {
            options[option] = string.Join(',', files.Select(file => OutputFilter.Copy(file, folder, this)));
        }

        RouteFile.Write(Path.Combine(folder, RoutesName), city, cars);
        options[SumoConfig.Routes] = options.TryGetValue(SumoConfig.Routes, out var others) ? $"{others},{RoutesName}" : RoutesName;
        if (config.EndSeconds is not null)
        {
            options["end"] = SumoXml.Format(config.BeginSeconds + durationSeconds);
        }

        SumoConfig.Write(Path.Combine(folder, ConfigName), options);
    }

    public bool Drops(SumoXml xml, string? parent) => xml.Name switch
    {
        "vehicle" or "trip" or "flow" when parent != "calibrator" =>
            city.Fleet.GetValueOrDefault(xml["type"] ?? DemandReader.DefaultType)?.Kinds.Any(kind => kind.Mode == TravelMode.Car) is true
            && xml["depart"] != "triggered",

        // The routes of an earlier import would clash with the new ones.
        "route" => xml["id"]?.StartsWith(RouteFile.Prefix, StringComparison.Ordinal) is true,
        _ => false,
    };

    public string? Value(string attribute, string value) => value;

    private static bool Overrules(string option) => Overruling.Any(start => option.StartsWith(start, StringComparison.Ordinal));
}
