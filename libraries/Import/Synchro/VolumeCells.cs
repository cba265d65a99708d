namespace TrafficPlatform.Import;

/// <summary>Works out which volumes of a UTDF file differ from the counted ones of a scenario's movements.</summary>
internal static class VolumeCells
{
    private const string Record = "Volume";

    /// <summary>A volume is written before its growth, in whole vehicles. A turn that the file has no cell for is passed over.</summary>
    public static IEnumerable<TimingCell> Changed(UtdfFile file, Scenario scenario)
    {
        var links = scenario.Links.ToDictionary(link => link.Id);
        foreach (var movement in scenario.Junctions.SelectMany(junction => junction.Movements ?? []))
        {
            // An import names a link by its two nodes, as in 12_3.
            var (link, node) = (links[movement.From], movement.From.Split('_')[^1]);
            var column = link.Heading + movement.Turn;
            if (movement.Conditions?.VehPerHour is { } vehPerHour && file.Of(UtdfFile.Lanes, node) is { } records
                && records.PlaceOf(Record, column) is { } place
                && (records.Number("Growth", column, 0, double.MaxValue) ?? 100) / 100 is > 0 and var growth
                && Math.Abs((vehPerHour / growth) - (records.Number(Record, column, 0, double.MaxValue) ?? 0)) >= 0.5)
            {
                yield return new TimingCell(place.Line, place.Column, Math.Round(vehPerHour / growth));
            }
        }
    }
}
