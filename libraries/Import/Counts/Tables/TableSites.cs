using System.Globalization;

namespace TrafficPlatform.Import;

/// <summary>
/// Finds where each row was counted: from its own cells, or else from a title, the name of its sheet or that of its file.
/// </summary>
/// <param name="matcher">Knows which words are a junction's id or its streets.</param>
internal sealed class TableSites(ColumnMapping mapping, Lazy<SiteMatcher> matcher, CountRemarks remarks)
{
    private const int MostLongitude = 180, MostLatitude = 90;

    private readonly Dictionary<string, CountSite> sites = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<Caption, CountSite?> ofCaption = [];

    public static bool AreInColumns(CountColumns columns) => columns.Has(CountColumn.Id) || columns.Has(CountColumn.Name)
        || (columns.Has(CountColumn.Longitude) && columns.Has(CountColumn.Latitude));

    /// <param name="above">The site of the row before, which holds for empty cells as it does for merged ones.</param>
    /// <returns>Null if nothing says where it was counted.</returns>
    public CountSite? Of(CountSource source, CountSite? above)
    {
        var (table, row) = (source.Table, source.Row);
        string Cell(CountColumn column) => row[table.Columns[column]];
        double? Degrees(CountColumn column, int most)
        {
            var degrees = DegreesIn(Cell(column), most);
            if (degrees is null && !Sheet.IsBlank(Cell(column)))
            {
                var message = $"Expected degrees from -{most} to {most}, but found {Spelling.Quote(Cell(column))}.";
                source.Refuse(table.Sheet.Header[table.Columns[column]], message);
            }

            return degrees;
        }

        var position = Position(Degrees(CountColumn.Longitude, MostLongitude), Degrees(CountColumn.Latitude, MostLatitude));
        var site = new CountSite(Cell(CountColumn.Id), Cell(CountColumn.Name), position);
        if (!AreInColumns(table.Columns))
        {
            return Titled(table, table.Captions[row.Line]);
        }

        return site is { Name: "", Position: null } && (site.Id.Length == 0 || site.Id == above?.Id) ? above : Shared(site);
    }

    /// <summary>A site that fits nothing, for a table that says nothing of its place while others do.</summary>
    public CountSite Unknown(CountTable table) =>
        Shared(new CountSite("", $"{Path.GetFileName(table.FileName)} {table.Sheet.Name}".Trim(), null));

    /// <summary>Degrees have no thousands, so a comma is always their decimal mark.</summary>
    private static double? DegreesIn(string cell, int most) =>
        double.TryParse(cell.Replace(',', '.').Replace('\u2212', '-'), NumberStyles.Float, CultureInfo.InvariantCulture, out var degrees)
            && Math.Abs(degrees) <= most ? degrees : null;

    private static (double, double)? Position(double? longitude, double? latitude) =>
        (longitude, latitude) is ({ } east, { } north) ? (east, north) : null;

    private CountSite Shared(CountSite site) => sites.TryAdd(site.ToString(), site) ? site : sites[site.ToString()];

    private CountSite? Titled(CountTable table, Caption caption)
    {
        if (!ofCaption.TryGetValue(caption, out var site))
        {
            site = mapping.Site is { } given ? new CountSite(given, "", null) : InTitles(caption) ?? InNames(table);
            ofCaption[caption] = site = site is null ? null : Shared(site);
        }

        return site;
    }

    private CountSite? InTitles(Caption lowest)
    {
        for (var caption = lowest; caption is not null; caption = caption.Earlier)
        {
            var site = ofCaption.GetValueOrDefault(caption) ?? Stated(caption)
                ?? caption.Lines.Select(matcher.Value.Mentioned).FirstOrDefault(found => found is not null)
                ?? caption.Lines.Where(StreetName.IsMeeting).Select(line => new CountSite("", line, null)).LastOrDefault();
            if (site is not null)
            {
                return site;
            }
        }

        return null;
    }

    /// <summary>A name that is no junction's and no meeting of streets may be the town's, and so says nothing.</summary>
    private CountSite? Stated(Caption caption)
    {
        var position = Position(
            DegreesIn(caption[CountColumn.Longitude], MostLongitude), DegreesIn(caption[CountColumn.Latitude], MostLatitude));
        var (id, name) = (caption[CountColumn.Id], caption.SiteName);

        // A survey's own number for a site may be another junction's id, which only the streets in its title can show.
        name = id.Length > 0 && name.Length == 0 ? caption.Lines.Select(StreetsIn).FirstOrDefault(found => found.Length > 0, "") : name;
        var mentioned = matcher.Value.Mentioned(name.Length > 0 ? name : id);
        return (id, name, position) switch
        {
            ("", _, null) or (_, "", null) when mentioned is not null => mentioned,
            ("", _, null) when !StreetName.IsMeeting(name) => null,
            _ => new CountSite(id, name, position),
        };
    }

    private string StreetsIn(string title) => matcher.Value.Mentioned(title)?.Name ?? "";

    private CountSite? InNames(CountTable table)
    {
        (string What, string? Name)[] names = [("sheet", table.Sheet.Name), ("file", Path.GetFileNameWithoutExtension(table.FileName))];
        foreach (var (what, name) in names)
        {
            if (name is not null && matcher.Value.Mentioned(name) is { } site)
            {
                var message = $"A table that does not name its site, such as this one, was placed by the name of its {what}.";
                remarks.Warn(WarningCodes.CountsAssumed, message, table.Notes.PlaceOf(table.Sheet.Header));
                return site;
            }

            if (name is not null && StreetName.IsMeeting(name))
            {
                return new CountSite("", name, null);
            }
        }

        return null;
    }
}
