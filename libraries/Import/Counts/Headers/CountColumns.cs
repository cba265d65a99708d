namespace TrafficPlatform.Import;

/// <summary>What a column of a table of counts says about the numbers in its row.</summary>
internal enum CountColumn
{
    Id,
    Name,
    Longitude,
    Latitude,
    Date,
    Hour,
    Minute,
    Start,
    End,
    FromMin,
    ToMin,
    FromLink,
    ToLink,
    Direction,
    Leg,
    Movement,
    Class,
    Lane,
}

/// <summary>A column of numbers of vehicles.</summary>
/// <param name="Meaning">What its heading says. Each row may add to that.</param>
internal sealed record VehicleColumn(int Position, List<Term> Terms, Meaning Meaning);

/// <summary>Tells the columns of a table of counts by the headings that cities, vendors and people give them, or by a mapping.</summary>
internal sealed class CountColumns
{
    /// <summary>Eight directions with six turns and several classes each have fewer.</summary>
    public const int MostColumns = 1000;

    /// <summary>Where a table has several of one column's headings, the earliest here counts. The first is a mapping's word.</summary>
    private static readonly (CountColumn Column, string[] Headings)[] Known =
    [
        Role(CountColumn.Id, "intid junction_id junction node_id node intersection_id site_id site location_id signal_id "
            + "intersection_no intersection_number site_no site_number id"),
        Role(CountColumn.Name, "location_name intersection_name intersection site_name junction_name location name study_name"),
        Role(CountColumn.Longitude, "longitude lon lng long"),
        Role(CountColumn.Latitude, "latitude lat"),
        Role(CountColumn.Date, "date count_date start_date survey_date day"),
        Role(CountColumn.Hour, "hour hh hr"),
        Role(CountColumn.Minute, "minute mm"),
        Role(CountColumn.FromMin, "from_min start_min begin_min"),
        Role(CountColumn.ToMin, "to_min end_min"),
        Role(CountColumn.FromLink, "from_link from_edge link edge from_leg from"),
        Role(CountColumn.ToLink, "to_link to_edge to_leg to"),
        Role(CountColumn.Start, "start_time time_start start begin begin_time time date_time timestamp interval_start period_start "
            + "period_beginning time_period time_interval interval period from"),
        Role(CountColumn.End, "end_time time_end end until interval_end period_end period_ending time_ending ending to"),
        Role(CountColumn.Direction, "direction dir bound approach_direction"),
        Role(CountColumn.Leg, "leg approach arm"),
        Role(CountColumn.Movement, "movement turn turning_movement movement_type turn_type mvmt"),
        Role(CountColumn.Class, "class vehicle_class veh_class classification vehicle_type veh_type mode category lane_type type"),
        Role(CountColumn.Lane, "lane"),
    ];

    private static readonly Dictionary<string, CountColumn> Roles =
        Known.SelectMany(role => role.Headings.Select(heading => (Spelling.Fold(heading), role.Column)))
            .DistinctBy(each => each.Item1).ToDictionary();

    /// <summary>Words in the headings of numbers that are no counts.</summary>
    private static readonly HashSet<string> OtherMeasures =
    [
        .. "id no number code year month week day hour minute seconds duration".Split(' '),
        .. "speed temp temperature weather occupancy lanes factor rolling".Split(' '),
    ];

    private readonly ColumnHeading[] headings;
    private readonly HashSet<int> mapped;
    private readonly Dictionary<CountColumn, int> positions = [];

    public CountColumns(ColumnHeading[] written, ColumnMapping mapping, ColumnSamples samples)
    {
        Written = written;
        string?[] words = [.. written.Select((heading, position) => mapping.WordFor(position, heading))];
        mapped = [.. Enumerable.Range(0, words.Length).Where(position => words[position] is not null)];
        headings = [.. written.Zip(words, (heading, word) => word is null ? heading : new ColumnHeading([word], word, Term.Of(word)))];
        var meanings = Array.ConvertAll(headings, each => each.Terms.Exists(HeaderRows.IsOfCounts) ? Meaning.Of(each.Terms) : null);
        var hasTurnColumns = meanings.Any(meaning => meaning?.Turn is not null);
        var namesSites = Find(CountColumn.Id) >= 0 || Find(CountColumn.Name) >= 0;
        var namesTurns = hasTurnColumns || (namesSites && Find(CountColumn.Movement) >= 0);
        foreach (var (column, _) in Known)
        {
            // Beside compass movements, 'from' and 'to' are times.
            if (Find(column) is >= 0 and var position && !(namesTurns && column is CountColumn.FromLink or CountColumn.ToLink))
            {
                positions[column] = position;
            }
        }

        SettleTimes(samples);
        SettleLabels(samples, meanings);
        var rowsNameTurns = !hasTurnColumns && (Has(CountColumn.Movement) || IsByLink);
        var rowsNameDirections = rowsNameTurns || Has(CountColumn.Direction) || Has(CountColumn.Leg);
        var vehicles =
            from position in Enumerable.Range(0, headings.Length).Except(positions.Values)
            let meaning = meanings[position]
            where meaning is { Class.Group: not ClassGroup.NotVehicles } && !IsOfNoVehicles(position)
            where (meaning.Turn is not null || rowsNameTurns) && (meaning.Direction is not null || rowsNameDirections)
            select new VehicleColumn(position, headings[position].Terms, Told(meaning, position));
        Vehicles = [.. vehicles];
    }

    /// <summary>The words by which a mapping names the columns that say where, when and what was counted.</summary>
    public static IEnumerable<string> RoleWords => Known.Select(role => role.Headings[0]);

    /// <summary>The headings as the file has them.</summary>
    public IReadOnlyList<ColumnHeading> Written { get; }

    public IReadOnlyList<VehicleColumn> Vehicles { get; }

    /// <summary>The column that only its content shows to hold the times, if there is one.</summary>
    public int? GuessedTimes { get; private set; }

    public IEnumerable<int> Labels => positions.Values;

    public IEnumerable<int> Positions => Labels.Concat(Vehicles.Select(column => column.Position));

    public bool IsByLink => Has(CountColumn.FromLink);

    /// <summary>Whether there is enough to take these headings for a header of counts.</summary>
    public bool AreOfCounts => Vehicles.Count > 1 || (Vehicles.Count == 1 && positions.Count > 0);

    /// <summary>A heading that is read and says the same as an earlier one, or null.</summary>
    public string? Repeated
    {
        get
        {
            static object Counted(Meaning meaning) => (meaning.Direction, meaning.Turn, meaning.IsOnRed, meaning.Class);
            var twice = Vehicles.GroupBy(column => Counted(column.Meaning)).SelectMany(same => same.Skip(1)).Select(each => each.Position);
            bool StandsTwice(int position) =>
                headings.Count(other => Spelling.Fold(other.Text) == Spelling.Fold(headings[position].Text)) > 1;
            return twice.Concat(Labels.Where(StandsTwice)).Select(position => Written[position].Text).FirstOrDefault();
        }
    }

    /// <summary>Its position, or -1.</summary>
    public int this[CountColumn column] => positions.GetValueOrDefault(column, -1);

    public static CountColumn? RoleOf(string heading) => Roles.TryGetValue(Spelling.Fold(heading), out var role) ? role : null;

    public bool Has(CountColumn column) => positions.ContainsKey(column);

    /// <summary>Whether a row names a direction, a movement or a class of its own, so that several rows may share a time.</summary>
    public bool SaysWhatIsCounted(SheetRow row) =>
        new[] { CountColumn.Direction, CountColumn.Leg, CountColumn.Movement, CountColumn.Class }
            .Any(label => row[this[label]].Length > 0);

    /// <summary>What a mapping would call a column, or null if it is not read.</summary>
    public string? WordFor(int position)
    {
        var role = Known.Where(known => this[known.Column] == position).Select(known => known.Headings[0]).FirstOrDefault();
        if (mapped.Contains(position) || Vehicles.FirstOrDefault(column => column.Position == position)?.Meaning is not { } meaning)
        {
            return mapped.Contains(position) ? headings[position].Text : role;
        }

        var who = meaning.Class.Group == ClassGroup.All ? "total" : meaning.Class.Name;
        string[] parts = [$"{meaning.Direction}{meaning.Turn}", meaning.IsOnRed ? "on red" : "", who];
        return string.Join(' ', parts.Where(part => part.Length > 0)) is [_, ..] word ? word : ColumnMapping.Count;
    }

    /// <summary>Whether a column is not read, although its numbers may be vehicles that no other column holds.</summary>
    public bool MayHoldVehicles(int position)
    {
        if (Positions.Contains(position) || IsOfNoVehicles(position) || headings[position].Text == ColumnMapping.Ignore)
        {
            return false;
        }

        var terms = headings[position].Terms;
        var namesTurn = terms.Exists(term => term.Kind == TermKind.Turn);
        var isSubtotal = !namesTurn && (terms.Exists(term => term.Kind == TermKind.Total) || IsCountedByTurn(Meaning.Of(terms)));
        if (isSubtotal || (!namesTurn && terms.Exists(term => OtherMeasures.Contains(term.Value))))
        {
            return false;
        }

        // Columns that describe the site or the survey stand before the times and the counts.
        var firstCount = Vehicles.Min(column => column.Position);
        var lastLabel = Labels.Where(label => label < firstCount).DefaultIfEmpty(-1).Max();
        return position > lastLabel || namesTurn || terms.Exists(term => term.StatesDirection || term.IsClass);
    }

    private static (CountColumn, string[]) Role(CountColumn column, string headings) => (column, headings.Split(' '));

    /// <summary>Without a heading for times, a column that holds some stands in, or else the hour and the minute do.</summary>
    private void SettleTimes(ColumnSamples samples)
    {
        if (!Has(CountColumn.Start) && !Has(CountColumn.End) && !Has(CountColumn.FromMin))
        {
            var free = Enumerable.Range(0, headings.Length).Except(mapped).Except(Labels);
            var candidates = free.Append(this[CountColumn.Date]).Append(this[CountColumn.Hour]).Where(position => position >= 0);
            GuessedTimes = candidates.Where(samples.AreTimes).Select(position => (int?)position).FirstOrDefault();
            if (GuessedTimes is not { } times)
            {
                if (Has(CountColumn.Hour))
                {
                    positions[CountColumn.Start] = this[CountColumn.Hour];
                }

                return;
            }

            var areEnds = Term.Words(headings[times].Text).Exists(word => word is "end" or "ending");
            positions[areEnds ? CountColumn.End : CountColumn.Start] = times;
            if (this[CountColumn.Date] == times)
            {
                positions.Remove(CountColumn.Date);
            }
        }

        positions.Remove(CountColumn.Hour);
        positions.Remove(CountColumn.Minute);
    }

    /// <summary>A bare "id" may number the rows, and "heavy vehicle" may say yes or no.</summary>
    private void SettleLabels(ColumnSamples samples, Meaning?[] meanings)
    {
        var id = this[CountColumn.Id];
        if (id >= 0 && Spelling.Fold(headings[id].Text) == "id"
            && (samples.ChangesWithin(id, this[CountColumn.Name]) || samples.ChangesWithin(id, this[CountColumn.Longitude])))
        {
            positions.Remove(CountColumn.Id);
        }

        foreach (var position in Enumerable.Range(0, meanings.Length)
            .Where(at => meanings[at] is { Turn: null } && samples.AreYesOrNo(at)))
        {
            positions.TryAdd(CountColumn.Class, position);
        }
    }

    private bool IsCountedByTurn(Meaning? approach) =>
        approach?.Direction is { } direction && Vehicles.Any(column => column.Meaning.Direction == direction);

    /// <summary>People, bicycles, or a share such as that of trucks.</summary>
    private bool IsOfNoVehicles(int position) => headings[position].Terms.Exists(term => term.Kind == TermKind.NotVehicles);

    /// <summary>Columns that a mapping gives the same movement are added up.</summary>
    private Meaning Told(Meaning meaning, int position) =>
        mapped.Contains(position) ? meaning with { Class = meaning.Class with { Name = ColumnMapping.KeyOf(position) } } : meaning;

    /// <summary>The first free column with a heading of this kind, and one that the mapping names before any other. Else -1.</summary>
    private int Find(CountColumn column)
    {
        bool IsHeaded(int position, string heading) => headings[position].Cells is [.., var lowest] cells
            && Spelling.Fold(RoleOf(string.Concat(cells)) is null ? lowest : string.Concat(cells)) == Spelling.Fold(heading);
        var found =
            from heading in Known.First(role => role.Column == column).Headings
            from position in Enumerable.Range(0, headings.Length)
            where !positions.ContainsValue(position) && IsHeaded(position, heading)
            orderby !mapped.Contains(position)
            select position;
        return found.FirstOrDefault(-1);
    }
}
