using TrafficPlatform.Import;
using TrafficPlatform.Platform;

namespace TrafficPlatform.Web.Dashboard;

/// <summary>The files of counts that a user has just uploaded, and what the page's fields say of how they are read.</summary>
public sealed class CountsDraft
{
    private static readonly ColumnMapping NoMapping = new();

    public IReadOnlyList<TableFile> Files { get; set; } = [];

    public string? Period { get; set; }

    public EmptyCells EmptyCells { get; set; }

    public ColumnMapping Mapping { get; set; } = NoMapping;

    /// <summary>The position in <see cref="Files"/> of the one that is previewed.</summary>
    public int Shown { get; set; }

    /// <summary>Null if that file is no table.</summary>
    public CountPreview? Preview { get; set; }

    public bool ShowsColumns { get; set; }

    /// <summary>Null if it says nothing.</summary>
    public ColumnMapping? GivenMapping => Mapping is { HeaderLine: null, Site: null, Columns.Count: 0 } ? null : Mapping;

    public string? GivenPeriod => string.IsNullOrWhiteSpace(Period) ? null : Period.Trim();

    /// <summary>Without files, and with the choices that some counts were fitted with.</summary>
    public static CountsDraft Of(FittedCounts? fitted) => new()
    {
        Period = fitted?.Period,
        EmptyCells = Enum.TryParse<EmptyCells>(fitted?.EmptyCells, ignoreCase: true, out var choice) ? choice : EmptyCells.Automatic,
    };

    /// <summary>A mapping belongs to the layout of its files, so new files start without one.</summary>
    public void Hold(IReadOnlyList<TableFile> files) =>
        (Files, Mapping, Shown, Preview, ShowsColumns) = (files, NoMapping, 0, null, false);

    /// <param name="word">Empty to leave the column to its heading.</param>
    public void Say(PreviewColumn column, string word)
    {
        var columns = Mapping.Columns.Where(each => !each.Key.Equals(column.Key, StringComparison.OrdinalIgnoreCase)).ToDictionary();
        if (word.Length > 0)
        {
            columns[column.Key] = word;
        }

        var goesByPosition = column.Key != column.Heading;
        Mapping = Mapping with { Columns = columns, HeaderLine = Mapping.HeaderLine ?? (goesByPosition ? Preview?.HeaderLine : null) };
    }

    public CountsRequest ToRequest() => new([.. Files.Select(file => new CountsFile(file.Name, new MemoryStream(file.Content)))])
    {
        Period = GivenPeriod,
        Columns = GivenMapping,
        EmptyCells = EmptyCells,
    };
}
