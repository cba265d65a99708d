namespace TrafficPlatform.Import;

/// <summary>Reads the rows of one table of counts into cells, in any of its layouts. Problems go into the table's notes.</summary>
internal sealed class CountRows
{
    private const string NoSuchMovement = "*";

    /// <summary>An empty cell in these is the one above it, as where cells are merged.</summary>
    private static readonly CountColumn[] MergedLabels = [CountColumn.Date, CountColumn.Direction, CountColumn.Leg];

    private readonly CountTable table;
    private readonly CountColumns columns;
    private readonly TableSites sites;
    private readonly CountRemarks remarks;
    private readonly SheetNumbers numbers;
    private readonly CountTimes times;
    private readonly Dictionary<(string Labels, int Column), Meaning?> meanings = [];
    private readonly Dictionary<string, CountedClass> classes = new() { [""] = CountedClass.Unstated };
    private CountSite? siteAbove;

    public CountRows(CountTable table, TableSites sites, CountRemarks remarks)
    {
        (this.table, columns, this.sites, this.remarks) = (table, table.Columns, sites, remarks);
        IEnumerable<string> Counted(SheetRow row) => columns.Vehicles.Select(column => row[column.Position]);
        var rows = table.Notes.DataRows(row => Counted(row).Any(HeaderRows.IsFigure), !columns.Positions.Contains(0));
        var totals = new TotalRows(columns, new SheetNumbers(rows.SelectMany(Counted), table.Sheet.Separator));
        rows.ForEach(row => Keep(row, totals));
        numbers = new SheetNumbers(Rows.SelectMany(Counted), table.Sheet.Separator);
        times = new CountTimes(table.Sheet, Rows, columns, table.Notes, numbers);
        Rows.ForEach(Read);
    }

    /// <summary>The rows that count, without totals and notes.</summary>
    public List<SheetRow> Rows { get; } = [];

    public List<CountCell> Cells { get; } = [];

    /// <summary>The movements that some row marks as not existing.</summary>
    public HashSet<CountSubject> Starred { get; } = [];

    /// <summary>Whether nothing says where its rows were counted.</summary>
    public bool LacksSite { get; private set; }

    private void Keep(SheetRow row, TotalRows totals)
    {
        var (sheet, notes) = (table.Sheet, table.Notes);
        if (totals.IsTotal(row, Rows))
        {
            remarks.Warn(WarningCodes.TablePartSkipped, TotalRows.Skipped, notes.PlaceOf(row));
            return;
        }

        if (sheet.Name is null && row.Cells.Length <= columns.Positions.Max())
        {
            notes.Refuse(row, sheet.Header[row.Cells.Length], "The row ends before this column. The file may have been cut off.");
            return;
        }

        notes.CheckWidth(row);
        if (!columns.Positions.Any(column => notes.RefusesError(row, sheet.Header[column], row[column])))
        {
            Rows.Add(Rows is [.., var above] ? FilledDown(row, above) : row);
        }
    }

    private SheetRow FilledDown(SheetRow row, SheetRow above)
    {
        // A time, or a movement, is shared only by rows that differ in something else.
        CountColumn[] times = columns.SaysWhatIsCounted(row) ? [CountColumn.Start, CountColumn.End] : [];
        CountColumn[] movement = Cell(row, CountColumn.Class).Length > 0 ? [CountColumn.Movement] : [];
        var empty = MergedLabels.Concat(times).Concat(movement).Select(label => columns[label])
            .Where(position => row[position].Length == 0 && above[position].Length > 0).ToList();
        var width = Math.Max(row.Cells.Length, above.Cells.Length);
        return empty is [] ? row
            : row with { Cells = [.. Enumerable.Range(0, width).Select(at => empty.Contains(at) ? above[at] : row[at])] };
    }

    private void Read(SheetRow row)
    {
        if (times.Read(row) is not { } time)
        {
            return;
        }

        var (source, caption) = (new CountSource(table, row), table.Captions[row.Line]);
        time = time.Day.Length == 0 ? time with { Day = caption.Day } : time;
        var outer = ClassIn(Cell(row, CountColumn.Class)).Within(caption.Class)
            .Within(new(ClassGroup.Unstated, Cell(row, CountColumn.Lane)));
        if (LinkOf(row) is { } link)
        {
            foreach (var column in columns.Vehicles)
            {
                Add(new CountCell(link, time, null, source, column.Position) { Class = column.Meaning.Class.Within(outer) });
            }
        }
        else if (SiteOf(source) is { } site)
        {
            foreach (var column in columns.Vehicles)
            {
                if (MeaningOf(source, column) is { Direction: { } direction, Turn: { } turn } meaning)
                {
                    var cell = new CountCell(new(site, new(direction, turn)), time, null, source, column.Position);
                    Add(cell with { Class = meaning.Class.Within(outer), IsOnRed = meaning.IsOnRed });
                }
            }
        }
    }

    /// <summary>A class that is not known, such as "FHWA 9", is one more class of vehicles.</summary>
    private CountedClass ClassIn(string cell)
    {
        if (!classes.TryGetValue(cell, out var named))
        {
            var group = CountedClass.Of(Term.Of(cell)).Group;
            classes[cell] = named = group is ClassGroup.Unstated
                ? new CountedClass(ClassGroup.Other, cell.ToLowerInvariant()) { IsUnknown = true }
                : new CountedClass(group, cell.ToLowerInvariant());
        }

        return named;
    }

    /// <returns>Null unless the row counts by link. Beside a site, 'from' and 'to' may be legs such as N and E.</returns>
    private CountSubject? LinkOf(SheetRow row)
    {
        var (from, to) = (Cell(row, CountColumn.FromLink), Cell(row, CountColumn.ToLink));
        var areLegs = table.Notes.Link(from) is null && Meaning.Of(Term.Of(Legs(row))) is { Direction: not null, Turn: not null };
        return columns.IsByLink && !areLegs ? new(null, null, from, Sheet.IsBlank(to) && table.Notes.Link(to) is null ? "" : to) : null;
    }

    private string Legs(SheetRow row) =>
        columns.IsByLink ? $"from {Cell(row, CountColumn.FromLink)} to {Cell(row, CountColumn.ToLink)}" : "";

    private CountSite? SiteOf(CountSource source)
    {
        siteAbove = sites.Of(source, siteAbove);
        if (siteAbove is null && TableSites.AreInColumns(columns))
        {
            source.Refuse("", "The row does not say where it was counted. It needs an INTID, a location_name, or a position.");
            return null;
        }

        LacksSite |= siteAbove is null;
        return siteAbove ?? sites.Unknown(table);
    }

    /// <returns>Null if the row is refused. One without a movement is a total, or counts no vehicles.</returns>
    private Meaning? MeaningOf(CountSource source, VehicleColumn column)
    {
        var (row, own) = (source.Row, column.Meaning);
        var direction = own.Direction is null ? Cell(row, CountColumn.Direction) : "";
        var leg = own.Direction is null ? Cell(row, CountColumn.Leg) : "";
        var turn = own.Turn is null ? $"{Cell(row, CountColumn.Movement)} {Legs(row)}" : "";
        var labels = string.Join(' ', new[] { leg, direction, turn }.Where(label => label.Length > 0)).Trim();
        if (!meanings.TryGetValue((labels, column.Position), out var meaning))
        {
            // Beside a direction, the approach may be a street's name.
            var legTerms = Term.Of(leg) is var terms && (Term.AreKnown(terms) || direction.Length == 0) ? Term.AsLegs(terms) : [];
            List<Term> named = [.. Term.Of(direction), .. Term.Of(turn)];
            var hasDirection = named.Exists(term => term.StatesDirection);
            named.InsertRange(0, hasDirection ? [] : legTerms);
            meanings[(labels, column.Position)] = meaning = Joined(named, column);
            Remark(meaning, source);
        }

        if (meaning is null)
        {
            var label = new[] { CountColumn.Movement, CountColumn.Direction, CountColumn.Leg }.FirstOrDefault(columns.Has);
            source.Refuse(Cell(table.Sheet.Header, label), $"Expected a movement such as NBL, but found {Spelling.Quote(labels)}.");
        }

        return meaning;
    }

    private static Meaning? Joined(List<Term> ofRow, VehicleColumn column)
    {
        var rowClass = CountedClass.Of(ofRow);
        var meaning = Meaning.Of([.. ofRow, .. column.Terms.Where(term => term.Kind is not (TermKind.Volume or TermKind.Filler))]);
        return meaning is { Direction: not null, Turn: not null } ? meaning with { Class = column.Meaning.Class.Within(rowClass) }
            : rowClass.Group is ClassGroup.All or ClassGroup.NotVehicles ? new Meaning(null, null, IsOnRed: false, rowClass)
            : null;
    }

    private void Remark(Meaning? meaning, CountSource source)
    {
        if (meaning is { IsDirectionGuessed: true })
        {
            const string Message = "A bare point of the compass, such as 'North', was read as the direction of travel. If it names "
                + "the leg that traffic comes from, write 'From north'.";
            remarks.Warn(WarningCodes.CountsAssumed, Message, source.Place);
        }

        if (meaning is { NamesLeg: true })
        {
            remarks.Note("A leg was read as where traffic comes from, so the north leg, or n_appr, is southbound traffic.");
        }

        if (meaning is { Turn: null })
        {
            remarks.Note("Rows of totals, pedestrians or bicycles were not read.");
        }
    }

    private void Add(CountCell cell)
    {
        var text = cell.Source.Row[cell.Column];
        if (cell.Class.Group == ClassGroup.NotVehicles)
        {
            remarks.Note("Counts of pedestrians and bicycles were not read.");
        }
        else if (text == NoSuchMovement)
        {
            Starred.Add(cell.Subject);
        }
        else
        {
            Cells.Add(Sheet.IsBlank(text)
                ? cell with { IsMissing = text.Any(char.IsLetter) } : cell with { Vehicles = Vehicles(cell, text) });
        }
    }

    private double Vehicles(CountCell cell, string text)
    {
        var problem = numbers.Read(text, out var vehicles)
            ?? (vehicles < 0 ? $"{Spelling.Quote(text)} is negative. Leave a missing count empty." : null);
        if (problem is not null)
        {
            cell.Source.Refuse(cell.Heading, problem);
        }

        return vehicles;
    }

    private string Cell(SheetRow row, CountColumn column) => row[columns[column]];
}
