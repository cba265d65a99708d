namespace TrafficPlatform.Import;

/// <summary>What reading some files of counts has skipped, assumed and left out.</summary>
internal sealed class CountRemarks
{
    /// <summary>Of one code. Files that share a layout would otherwise repeat each other without end.</summary>
    private const int MostWarnings = 40;

    public List<RunWarning> Warnings { get; } = [];

    public List<string> Notes { get; } = [];

    /// <summary>Vehicles that stand in the files, and were left out before any count was placed.</summary>
    public List<LeftOutVehicles> LeftOut { get; } = [];

    /// <summary>Those of <see cref="LeftOut"/> that were not understood, and so are missing from some road.</summary>
    public List<LeftOutVehicles> NotUnderstood { get; } = [];

    /// <summary>The sum of those cells that are numbers of vehicles.</summary>
    public static double Sum(IEnumerable<string> cells, char separator)
    {
        var figures = cells.Where(HeaderRows.IsFigure).ToList();
        var numbers = new SheetNumbers(figures, separator);
        return figures.Sum(cell => numbers.Read(cell, out var number) is null && number is > 0 and <= int.MaxValue ? number : 0);
    }

    /// <summary>A message that has been given before, for another place, is not repeated.</summary>
    public void Warn(string code, string message, string place)
    {
        if (Warnings.Count(warning => warning.Code == code) < MostWarnings && !Warnings.Exists(warning => warning.Message == message))
        {
            Warnings.Add(new RunWarning(code, message, place));
        }
    }

    public void Note(string note) => Notes.AddRange(Notes.Contains(note) ? [] : [note]);

    /// <param name="reason">Words that follow the number of vehicles.</param>
    public void Drop(double vehicles, string reason) => LeftOut.AddRange(vehicles > 0 ? [new(vehicles, reason)] : []);

    /// <inheritdoc cref="Drop"/>
    public void Unread(double vehicles, string reason)
    {
        Drop(vehicles, reason);
        NotUnderstood.AddRange(vehicles > 0 ? [new(vehicles, reason)] : []);
    }
}
