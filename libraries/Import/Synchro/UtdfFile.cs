using System.Text.RegularExpressions;

namespace TrafficPlatform.Import;

/// <summary>A file in Synchro's Universal Traffic Data Format: sections of records, each a row of cells for one node.</summary>
internal sealed partial class UtdfFile
{
    public const string Network = "Network";
    public const string Nodes = "Nodes";
    public const string Links = "Links";
    public const string Lanes = "Lanes";
    public const string Timeplans = "Timeplans";
    public const string Phases = "Phases";

    /// <summary>The column of a section that has one value in each record.</summary>
    public const string Data = "DATA";

    private const string RecordColumn = "RECORDNAME";
    private const string NodeColumn = "INTID";

    private static readonly string[] Needed = [Network, Nodes, Links, Lanes, Timeplans, Phases];

    private readonly Dictionary<string, Section> sections = new(StringComparer.OrdinalIgnoreCase);
    private readonly Sheet sheet;

    /// <exception cref="InputException">It is not UTDF, or lacks a section.</exception>
    public UtdfFile(byte[] content, string name)
    {
        Name = name;
        (sheet, var firstSection) = Workbook.Is(content) ? ReadWorkbook(content) : ReadText(TextFile.Decode(content, name));
        var cells = sheet.Rows.SelectMany(row => row.Cells).Select(cell => cell.Trim(UtdfRecords.OverriddenMark))
            .Where(cell => cell.Length > 0).Distinct();
        Numbers = new SheetNumbers(cells.Where(cell => cell.All(letter => char.IsAsciiDigit(letter) || letter is '.' or ',')), Separator);
        ReadSections(firstSection);
        CheckSections();
        Array.ForEach(Needed, CheckWidths);
    }

    /// <summary>Those that say whose record a row is.</summary>
    public static IReadOnlyList<string> KeyColumns { get; } = [RecordColumn, NodeColumn];

    public string Name { get; }

    public char Separator => sheet.Separator;

    /// <summary>The sections that it has beyond those that are read.</summary>
    public IEnumerable<string> OtherSections => sections.Keys.Except(Needed, StringComparer.OrdinalIgnoreCase);

    public UtdfRecords Settings => Of(Network, "") ?? throw Problem(Network, sections[Network].Line, "The section is empty.");

    public SheetNumbers Numbers { get; }

    /// <summary>All the rows of a file that is a workbook.</summary>
    public IReadOnlyList<SheetRow> WorksheetRows { get; private set; } = [];

    /// <exception cref="InputException">It is a workbook that cannot be read.</exception>
    public static bool IsWorkbook(byte[] content, string name) =>
        Workbook.Is(content) && Workbook.Read(content, name).Exists(worksheet => FirstTitle(worksheet.Rows) is not null);

    /// <summary>The records of each node in a section, in the file's order.</summary>
    public IReadOnlyCollection<UtdfRecords> All(string section) => sections[section].ByNode.Values;

    public UtdfRecords? Of(string section, string node) => sections[section].ByNode.GetValueOrDefault(node);

    public InputException Problem(string section, int line, string message) =>
        new([new InputProblem(Name, $"[{Spelling.Printable(section)}], {sheet.LineWord} {line}", message)]);

    /// <summary>The refusal of a file in which something is missing that would have come after its last line.</summary>
    public InputException CutShort(string missing) => Problem(
        sections.MaxBy(section => section.Value.Line).Key,
        sheet.Rows.LastOrDefault(sheet.Header).Line,
        $"The file ends here. {missing} It may be cut short: write it again from Synchro as one combined UTDF file.");

    private static bool IsHeader(SheetRow row) => KeyColumns.Intersect(row.Cells, StringComparer.OrdinalIgnoreCase).Any();

    private static string? FirstTitle(List<SheetRow> rows) =>
        rows.Take(rows.FindIndex(IsHeader)).Select(row => TitleIn(row[0])).OfType<string>().LastOrDefault();

    private static string? TitleIn(string line) => Title().Match(line) is { Success: true } title ? title.Groups[1].Value : null;

    [GeneratedRegex("""\A[\s"]*\[(\w{1,40})\]""")]
    private static partial Regex Title();

    private InputException Foreign() => TextFile.Refuse(
        Name, $"This is not Synchro's combined UTDF file, which starts with [{Network}] and a row of {RecordColumn}, {Data}.", line: 1);

    private (Sheet Sheet, string FirstSection) ReadText(string text)
    {
        var found = CsvSheet.Read(text, Name, IsHeader) ?? throw Foreign();
        var above = text.Split('\n', found.Header.Line).SkipLast(1);
        return (found, above.Select(TitleIn).OfType<string>().LastOrDefault() ?? throw Foreign());
    }

    private (Sheet Sheet, string FirstSection) ReadWorkbook(byte[] content)
    {
        var (name, rows) = Workbook.Read(content, Name).Find(worksheet => FirstTitle(worksheet.Rows) is not null);
        WorksheetRows = rows ?? throw Foreign();
        var header = rows.FindIndex(IsHeader);
        return (new Sheet(',', rows[header], rows[(header + 1)..], name), FirstTitle(rows)!);
    }

    private void ReadSections(string name)
    {
        var section = sections[name] = new Section(sheet.Header.Line) { Header = sheet.Header };
        foreach (var row in sheet.Rows)
        {
            if (TitleIn(row[0]) is { } title)
            {
                (name, section) = (title, new Section(row.Line));
                if (!sections.TryAdd(name, section))
                {
                    throw Problem(name, row.Line, "The file has this section twice.");
                }
            }
            else if (section.Header is null)
            {
                // A line of description lies between a section's title and its header.
                section.Header = IsHeader(row) ? row : null;
                if (section.Header is null && row.Filled > 1 && IsNeeded(name))
                {
                    throw Problem(name, row.Line, $"Expected the section's header, which has a column {RecordColumn} or {NodeColumn}.");
                }
            }
            else if (IsNeeded(name) && !row.HasCommentMark)
            {
                Add(name, section, section.Header, row);
            }
        }
    }

    /// <summary>Synchro writes the sections in order, so a file that is cut short lacks only the last ones.</summary>
    private void CheckSections()
    {
        string[] missing = [.. Needed.Where(section => !sections.ContainsKey(section))];
        if (missing.Length == 0)
        {
            return;
        }

        var names = string.Join(", ", missing.Select(section => $"[{section}]"));
        var lack = missing.Length == 1 ? $"It has no {names} section." : $"It lacks the sections {names}.";
        throw Needed.TakeLast(missing.Length).SequenceEqual(missing) ? CutShort(lack) : TextFile.Refuse(
            Name, $"{lack} Have Synchro write one combined UTDF file, which holds the roads as well as their lanes and timings.");
    }

    private void CheckWidths(string name)
    {
        if (sections[name] is { Header: { } header, Rows: var rows } && RowWidths.FirstMisfit(header, rows, isText: sheet.Name is null)
            is var (row, cause))
        {
            throw Problem(name, row.Line, cause);
        }
    }

    private static bool IsNeeded(string section) => Needed.Contains(section, StringComparer.OrdinalIgnoreCase);

    private void Add(string name, Section section, SheetRow header, SheetRow row)
    {
        var columns = section.Columns ??= ColumnsOf(name, header);
        var (record, node) = (row[columns.GetValueOrDefault(RecordColumn, -1)], row[columns.GetValueOrDefault(NodeColumn, -1)]);
        if (!name.Equals(Network, StringComparison.OrdinalIgnoreCase) && !UtdfRecords.IsNodeId(node))
        {
            throw Problem(name, row.Line, $"Expected a node's number under {NodeColumn}, but found {Spelling.Quote(node)}.");
        }

        if (!section.ByNode.TryGetValue(node, out var records))
        {
            section.ByNode[node] = records = new UtdfRecords(this, name, node, columns, row.Line);
        }

        records.Add(record, row);
        section.Rows.Add(row);
    }

    private Dictionary<string, int> ColumnsOf(string section, SheetRow header)
    {
        Dictionary<string, int> columns = [];
        foreach (var (position, heading) in header.Cells.Index().Where(cell => cell.Item.Length > 0))
        {
            if (!columns.TryAdd(heading.ToUpperInvariant(), position))
            {
                throw Problem(section, header.Line, $"The header has {Spelling.Quote(heading)} twice, so one of the two would be lost.");
            }
        }

        return columns;
    }

    private sealed record Section(int Line)
    {
        public SheetRow? Header { get; set; }

        public Dictionary<string, int>? Columns { get; set; }

        public List<SheetRow> Rows { get; } = [];

        public OrderedDictionary<string, UtdfRecords> ByNode { get; } = [];
    }
}
