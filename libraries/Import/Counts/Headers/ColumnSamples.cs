namespace TrafficPlatform.Import;

/// <summary>What the first rows under a header show of the columns that their headings leave in doubt.</summary>
internal sealed class ColumnSamples(IEnumerable<SheetRow> below)
{
    private const int FirstRows = 3;

    /// <summary>Enough to get past the first interval where each movement and class has a row.</summary>
    private const int MostRows = 500;

    private IEnumerable<SheetRow> Rows => below.Take(MostRows).Where(row => row.Cells.Any(HeaderRows.IsFigure));

    /// <summary>A column of dates has midnight in every row, and so is none of times.</summary>
    public bool AreTimes(int position) =>
        Rows.Take(FirstRows).Select(row => row[position]).ToList() is [_, ..] first && 2 * first.Count(CountTimes.IsClock) >= first.Count
        && Rows.Any(row => CountTimes.IsClock(row[position]) && !CountTimes.IsMidnight(row[position]));

    public bool AreYesOrNo(int position) => Rows.FirstOrDefault()?[position].ToLowerInvariant() is "true" or "false" or "yes" or "no";

    /// <summary>Whether a column changes while another stays the same, as a row's own number does beside the name of its site.</summary>
    public bool ChangesWithin(int position, int other) => Rows.Take(2).ToList() is [var first, var second]
        && first[other].Length > 0 && first[other] == second[other] && second[position].Length > 0 && first[position] != second[position];
}
