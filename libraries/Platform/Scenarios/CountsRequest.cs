using TrafficPlatform.Import;

namespace TrafficPlatform.Platform;

/// <param name="Name">Used in messages, and as the site of a table that names none.</param>
public sealed record CountsFile(string Name, Stream Content);

/// <summary>Files of counts that are read together, and how they are read.</summary>
public sealed record CountsRequest(IReadOnlyList<CountsFile> Files)
{
    public const int MostFiles = 100;

    /// <inheritdoc cref="ImportOptions.Period"/>
    public string? Period { get; init; }

    /// <summary>Null if the headings show what each column holds.</summary>
    public ColumnMapping? Columns { get; init; }

    public EmptyCells EmptyCells { get; init; }
}
