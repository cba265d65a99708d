using Microsoft.VisualBasic.FileIO;

namespace TrafficPlatform.Compatibility.Tests;

/// <summary>A CSV file.</summary>
/// <param name="Rows">An object for each row, without its empty cells, so that tables can be compared as JSON is.</param>
internal sealed record Table(string[] Columns, JsonArray Rows)
{
    public static Table Read(string path)
    {
        using var reader = new TextFieldParser(path) { Delimiters = [","] };
        var table = new Table(reader.ReadFields(), []);
        while (reader.ReadFields() is { } cells)
        {
            var filled = table.Columns.Zip(cells).Where(cell => cell.Second.Length > 0);
            table.Rows.Add(new JsonObject(filled.Select(cell => KeyValuePair.Create(cell.First, Cell(cell.Second)))));
        }

        return table;
    }

    private static JsonNode Cell(string text) => double.TryParse(text, out var number) ? number : text;
}
