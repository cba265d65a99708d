using Spectre.Console;
using Spectre.Console.Rendering;
using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Cli;

/// <summary>The tool's table style. Cells are plain text, so nothing that a user named is read as markup.</summary>
internal static class Tables
{
    /// <summary>A table whose first column holds names, and the others numbers.</summary>
    public static Table Create(params IEnumerable<string> headers) => new Table().Border(TableBorder.Rounded).BorderColor(Color.Grey).AddColumns(
        [.. headers.Select((header, index) => new TableColumn(new Text(header, new Style(decoration: Decoration.Bold))) { Alignment = index == 0 ? Justify.Left : Justify.Right })]);

    public static Table Row(this Table table, params IEnumerable<string> cells) => table.AddRow(cells.Select(cell => Text(cell)));

    public static IRenderable WithNotes(string headline, IEnumerable<string> notes) =>
        new Rows(notes.Select(note => $"- {note}").Prepend(headline).Select(line => Text(line)));

    public static IRenderable Text(string text, Color? colour = null) => new Text(Spelling.Printable(text), new Style(colour));
}
