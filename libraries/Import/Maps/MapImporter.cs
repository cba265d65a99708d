using TrafficPlatform.Sumo;
using static System.FormattableString;

namespace TrafficPlatform.Import;

/// <summary>Has netconvert build a city without traffic from an extract of OpenStreetMap.</summary>
internal static class MapImporter
{
    public const string Credit = "Map data © OpenStreetMap contributors, under the ODbL: openstreetmap.org/copyright";

    private static readonly string[] Endings = [".gz", ".xml", ".pbf", ".osm"];

    private static readonly string[] Conversion =
    [
        "--osm-files", MapCopy.Name, "--xml-validation", "never", "--no-warnings", "--output.street-names",

        // The roads that cars use, with one node for each junction.
        "--keep-edges.by-vclass", "passenger", "--remove-edges.isolated", "--geometry.remove", "--junctions.join", "--osm.turn-lanes",
        "--no-turnarounds",

        // A map has a head on each approach, where a scenario has one signal. netconvert would give it no all-red.
        "--tls.guess-signals", "--tls.discard-simple", "--tls.join", "--tls.default-type", "static", "--tls.allred.time", "2",

        // Crossings need sidewalks, which few maps tag. Roads of up to 70 km/h get them.
        "--sidewalks.guess", "--sidewalks.guess.max-speed", "19.5", "--crossings.guess",
    ];

    /// <summary>A damaged map no longer shows what it is, and is better told so than taken for something else.</summary>
    public static bool IsNamedAsMap(string path) =>
        Path.GetFileName(path).ToUpperInvariant().Split('.').Skip(1).Any(part => part is "OSM" or "PBF");

    /// <param name="folder">An empty one, in which the programs work and the scenario's SUMO files then lie.</param>
    public static ImportResult Read(string path, ImportOptions options, string folder)
    {
        SumoProcess.Find("netconvert");
        var tools = new MapTools(path, folder, options.Limits);
        var map = MapCopy.Write(path, folder, tools);
        City Convert(string name, string[] more)
        {
            var (net, config) = ($"{name}.net.xml", Path.Combine(folder, $"{name}.sumocfg"));
            string[] side = options.LeftHand ? ["--lefthand"] : [];
            tools.Run("netconvert", net, [.. Conversion, .. side, .. more, "--output-file", net]);
            SumoConfig.Write(config, [new(SumoConfig.Net, net)]);
            return tools.ReadCity(config);
        }

        var city = Convert("map", ["--junctions.join-output", MissedSignals.JoinedName]);
        if (new MissedSignals(city.Map.Net, map.SignalHeads).WriteJoins(folder) is [_, ..] joins)
        {
            city = Convert("joined", joins);
        }

        var signals = city.Map.Net.Programs.Starting.Count;
        var scenario = city.Scenario with
        {
            Name = NameOf(path),
            Description = $"Imported from {Path.GetFileName(path)}.",
            Credit = Credit,
            LeftHand = options.LeftHand,
            Warnings = signals == 0 ? [] : [Guessed],
        };
        var strayHeads = new MissedSignals(city.Map.Net, map.SignalHeads).StrayHeads.Count;
        string[] notes = [.. Notes(options, strayHeads, map.UnsignedRoads)];
        return new ImportResult(GuessedCycles.Shorten(scenario), notes) { InputFiles = [path] };
    }

    private static RunWarning Guessed => new(
        WarningCodes.TimingsGuessed,
        "A map has no timings, so every signal's phases, greens and offset are netconvert's guess. A gain over 'fixed' is not a gain over "
            + "what runs on the street.",
        "junctions");

    private static string NameOf(string path) => Endings.Aggregate(
        Path.GetFileName(path),
        (name, ending) => name.Length > ending.Length && name.EndsWith(ending, StringComparison.OrdinalIgnoreCase)
            ? name[..^ending.Length]
            : name);

    private static IEnumerable<string> Notes(ImportOptions options, int strayHeads, int unsignedRoads)
    {
        yield return $"{Credit}.";
        yield return options.LeftHand ? "Traffic drives on the left." : "Traffic drives on the right, as left-hand traffic was not chosen.";
        yield return "The signal heads of a junction are joined into one signal."
            + (strayHeads > 0 ? Invariant($" Heads that got none, as at a crossing between junctions: {strayHeads:N0}.") : "");
        yield return "Only roads that cars may use are kept, without U-turns. Lanes and turn lanes follow the map's tags, and are guessed "
            + "where it has none.";
        yield return "Sidewalks and the crossings at junctions are guessed. The signals give them time, but nobody walks on them.";
        if (unsignedRoads > 0)
        {
            yield return Invariant($"Main roads without a speed limit in the map, which get {MapCopy.TownKmh} km/h: {unsignedRoads:N0}.");
        }
    }
}
