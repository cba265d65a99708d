using System.Globalization;
using System.Text;
using ClosedXML.Excel;
using Files = System.Collections.Generic.IEnumerable<(string Name, byte[] Content)>;
using Rows = System.Collections.Generic.IEnumerable<object[]>;
using Tallies = System.Collections.Generic.IEnumerable<TrafficPlatform.Import.Tests.Tally>;

namespace TrafficPlatform.Import.Tests;

/// <summary>Writes one survey in each of the layouts that cities and counting firms use.</summary>
internal static class CountLayouts
{
    public const string Plain = "a column for each movement";

    public static IReadOnlyDictionary<string, Func<Tallies, Files>> All { get; } = new Dictionary<string, Func<Tallies, Files>>
    {
        [Plain] = all => Csv(Wide(all, each => [(each.Movement, each.Vehicles)])),
        ["LT, TH and RT"] = all => Csv(Wide(all, each => [(each.Movement + (each.Turn == 'T' ? "H" : "T"), each.Vehicles)]), ';'),
        ["turns in words"] = all => Csv(Wide(all, each => [($"{each.Bound} {each.TurnWord}", each.Vehicles)]), '\t'),
        ["headings that wrap"] = all => Csv(Wide(all, each => [($"\"{each.Bound}\n{each.TurnWord}\"", each.Vehicles)])),
        ["streets that wrap above their turns"] = all => all.GroupBy(each => each.Streets).SelectMany(site => Csv(
            Report(site, each => each.Vehicles, each => $"\"MAIN ST\nFrom {each.Leg}\""), name: site.Key)),
        ["columns by leg and class"] = all => Csv(Wide(
            all, each => [($"{each.Leg[0]}_appr_cars_{each.Turn}", each.Cars), ($"{each.Leg[0]}_appr_truck_{each.Turn}", each.Trucks)])),
        ["trucks beside their total"] = all => Csv(Wide(
            all, each => [($"{each.Movement} total", each.Vehicles), ($"{each.Movement} trucks", each.Trucks)])),
        ["turns on red"] = all => Csv(Wide(all, each => each.Turn != 'R' ? [(each.Movement, each.Vehicles)]
            : [(each.Movement, each.Vehicles - each.OnRed), ($"{each.Direction} RTOR", each.OnRed)])),
        ["empty cells for zeros"] = all => Csv(Wide(all, each => [(each.Movement, each.Vehicles == 0 ? "" : each.Vehicles)])),
        ["rows by class"] = all => Csv(
        [
            ["intersection", "start", "direction", "movement", "class", "volume"],
            .. from each in all
               from part in new[] { ("Lights", each.Cars), ("Trucks", each.Trucks), ("Bicycles", 3), ("Total", each.Vehicles) }
               select new object[] { each.Streets, Clock(each.Start), each.Bound, each.TurnWord, part.Item1, part.Item2 },
        ]),
        ["numbered rows, with hours and minutes"] = all => Csv(
        [
            ["_id", "location_name", "HH", "MM", "movement", "cars", "trucks"],
            .. all.Select((each, row) =>
                new object[] { row, each.Streets, each.Start.Hour, each.Start.Minute, each.Movement, each.Cars, each.Trucks }),
        ]),
        ["a detector's log"] = all => Csv(
        [
            ["read_date", "signal_id", "direction", "movement_type", "heavy_vehicle", "volume", "speed_average"],
            .. from each in all
               from part in new[] { (IsHeavy: false, Count: each.Cars), (IsHeavy: true, Count: each.Trucks) }
               select new object[]
                   { $"2026-04-14 {Clock(each.Start)}:00", each.Id, each.Bound, each.TurnWord, part.IsHeavy, part.Count, 31 },
        ]),
        ["a column for each time"] = all => Csv(all.GroupBy(each => each.Site).SelectMany(TimesAcross)),
        ["reports one below the other"] = all =>
            Csv(all.GroupBy(each => each.Site).SelectMany(site => Titled(site, each => each.Vehicles))),
        ["a sheet for each site"] = all =>
            Book(all.GroupBy(each => each.Id).Select(site => (site.Key, Report(site, each => each.Vehicles)))),
        ["a file for each site"] = all => all.GroupBy(each => each.Streets)
            .SelectMany(site => Csv(Report(site, each => each.Vehicles), name: site.Key)),
        ["a workbook for each site, with a sheet for each class"] = all => all.GroupBy(each => each.Site).SelectMany(site => Book(
            [
                ("Lights", Titled(site, each => each.Cars)), ("Articulated Trucks", Report(site, each => each.Trucks)),
                ("Pedestrians", Report(site, _ => 2)), ("All Vehicles", Report(site, each => each.Vehicles)),
            ],
            $"study-{site.Key}")),
    };

    private static string Clock(TimeOnly time, string format = "HH:mm") => time.ToString(format, CultureInfo.InvariantCulture);

    private static Rows Wide(Tallies all, Func<Tally, (string Heading, object Cell)[]> columns)
    {
        var rows = all.GroupBy(each => (each.Id, each.Start)).ToList();
        return
        [
            ["INTID", "Time", .. rows[0].SelectMany(columns).Select(column => column.Heading)],
            .. rows.Select(row => (object[])[row.Key.Id, Clock(row.Key.Start), .. row.SelectMany(columns).Select(column => column.Cell)]),
        ];
    }

    private static Rows TimesAcross(Tallies site) =>
    [
        ["Site", "Approach", "Movement", .. site.Select(each => $"{Clock(each.Start)}-{Clock(each.End)}").Distinct(), "Total"],
        .. site.GroupBy(each => (each.Id, each.Leg, each.TurnWord)).Select(row => (object[])
            [row.Key.Id, $"From {row.Key.Leg}", row.Key.TurnWord, .. row.Select(each => each.Vehicles), row.Sum(each => each.Vehicles)]),
    ];

    private static Rows Titled(Tallies site, Func<Tally, int> count) =>
        [["Study Name", site.First().Streets], ["Start Date", "04/14/2026"], [], .. Report(site, count)];

    /// <summary>Each direction stands above its turns, with pedestrians, and with totals to the right and below.</summary>
    private static Rows Report(Tallies site, Func<Tally, int> count, Func<Tally, string>? above = null)
    {
        var approaches = site.Where(each => each.Start == site.First().Start).GroupBy(each => each.Bound).ToList();
        var headings = approaches.SelectMany(turns => turns.Select(each => each.TurnWord).Append("Peds").Append("App Total"));
        object[] Row(string label, Tallies tallies) =>
        [
            label,
            .. tallies.GroupBy(each => each.Bound).SelectMany(
                approach => approach.GroupBy(each => each.Turn).Select(turn => turn.Sum(count)).Append(7).Append(approach.Sum(count))),
            tallies.Sum(count),
        ];
        return
        [
            ["", .. approaches.SelectMany(approach => new[] { above?.Invoke(approach.First()) ?? approach.Key, "", "", "", "" })],
            ["Period Beginning At", .. headings, "Int Total"],
            .. site.GroupBy(each => each.Start).Select(row => Row(Clock(row.Key, "h:mm tt"), row)),
            Row("Grand Total", site),
        ];
    }

    private static Files Csv(Rows rows, char separator = ',', string name = "counts") =>
        [($"{name}.csv", Encoding.UTF8.GetBytes(string.Concat(rows.Select(row => $"{string.Join(separator, row)}\r\n"))))];

    private static Files Book(IEnumerable<(string Name, Rows Rows)> sheets, string name = "counts")
    {
        using var book = new XLWorkbook();
        foreach (var sheet in sheets)
        {
            book.AddWorksheet(sheet.Name).Cell(1, 1).InsertData(sheet.Rows);
        }

        using var content = new MemoryStream();
        book.SaveAs(content);
        return [($"{name}.xlsx", content.ToArray())];
    }
}
