using System.IO.Compression;
using System.Text;
using ClosedXML.Excel;

namespace TrafficPlatform.Scenarios.Tests;

/// <summary>Workbooks, times of day, percentages and matrices.</summary>
public class EngineersTableTests
{
    private const string Header = "class,origin,destination,from_min,to_min,veh_per_hour";

    private static readonly Scenario Crossroads = Samples.Parse(Samples.Crossroads);

    [Theory]
    [InlineData("07:30,08:00|08:00,08:15", "0-30 30-45")]
    [InlineData("8:00,8:15|7:30:00,8:00:30", "30-45 0-30.5")]
    [InlineData("11:30 AM,12:00 PM|12 pm,1 p.m.", "0-30 30-90")]
    [InlineData("00:00,00:15|23:45,00:00", "15-30 0-15")]
    [InlineData("23:30,00:30|00:30,01:00", "0-60 60-90")]
    [InlineData("07:30,08:00|23:45,00:00", "0-30 975-990")]
    [InlineData("05:00,06:00|20:00,21:00", "0-60 900-960")]
    [InlineData("06:00,07:00|00:00,24:00", "360-420 0-1440")]
    public void Times_of_day_count_from_the_tables_start(string intervals, string minutes)
    {
        var rows = intervals.Split('|').Select(interval => $"\ncav,west,east,{interval},100");

        var read = Apply("Class,Origin,Destination,Start,End,veh/h" + string.Concat(rows));

        Assert.Equal(minutes, string.Join(' ', read.Demand.Select(flow => $"{flow.FromMin}-{flow.ToMin}")));
        Assert.Equal(intervals.Contains("24:00") ? [] : [WarningCodes.TableAssumed], Codes(read));
    }

    [Theory]
    [InlineData("cav_share", "25%")]
    [InlineData("cav_share", "0,25")]
    [InlineData("CAV (%)", "25")]
    [InlineData("CAV %", "25,0 %")]
    public void A_share_of_CAVs_splits_its_flow(string heading, string cell) => Assert.Equal(
        [(VehicleClass.Cav, 100.0), (VehicleClass.Hdv, 300.0)],
        Apply($"origin;destination;from_min;to_min;veh_per_hour;{heading}\nwest;east;0;10;400;{cell}").Demand
            .Select(flow => (flow.Class, flow.VehPerHour)));

    [Fact]
    public void A_percentage_is_a_share_in_a_setting_and_no_length()
    {
        Assert.Equal(0.3, ScenarioSettings.Apply(Crossroads, "cavShare", "30%").CavShare);
        Assert.Equal(0.25, Samples.Parse(Samples.Edited("factor: 0.5", "factor: 25 %")).Incidents[0].Factor);
        Assert.Contains("a finite number", Samples.Problems(Samples.Edited("lengthMetres: 110", "lengthMetres: 110%"))[0].Message);
    }

    [Theory]
    [InlineData("from/to,east,south\nwest,400,-\nnorth,50,150")]
    [InlineData("AM peak\n;East;South;Total\nwest;400;;400\nnorth;50,0;150;200\nTotal;450;150;600")]
    [InlineData("O\\D,east,south,total\nwest,100%,0,400\nnorth,25%,75%,200")]
    [InlineData("to/from,west,north\neast,400,50\nsouth,0,150")]
    public void A_matrix_gives_a_flow_for_each_cell_and_says_what_it_assumed(string text)
    {
        var read = Apply(text);

        Assert.Equal(
            [("west", "east", 400.0), ("north", "east", 50.0), ("north", "south", 150.0)],
            read.Demand.Select(flow => (flow.Origin, flow.Destination, flow.VehPerHour)));
        Assert.All(read.Demand, flow => Assert.Equal((VehicleClass.Hdv, 0, 60), (flow.Class, flow.FromMin, flow.ToMin)));
        Assert.Equal([WarningCodes.TableAssumed], Codes(read));
    }

    [Theory]
    [InlineData(Header + "\n# counted on Monday, in rain\n####\ncav,west,east,0,9,1", 1, false)]
    [InlineData("# " + Header + "\n" + Header + "\ncav,west,east,0,9,1", 1, false)]
    [InlineData("No.," + Header + "\n#1,cav,west,east,0,9,1\n#2,hdv,west,east,0,9,1", 2, false)]
    [InlineData(Header + "\n#hdv,west,east,0,9,1\ncav,west,east,0,9,1", 1, true)]
    [InlineData(Header + ",count\ncav,west,east,0,30,400,200\ncav,west,east,30,60,80,140", 2, false)]
    [InlineData(Header + ",notes\ncav,west,east,0,30,7,5", 1, true)]
    public void A_row_that_looks_like_data_is_read_or_reported(string text, int flows, bool warns)
    {
        var read = Apply(text);

        Assert.Equal(flows, read.Demand.Count);
        Assert.Equal(warns ? [WarningCodes.TablePartSkipped] : [], Codes(read));
    }

    [Fact]
    public void A_workbook_is_read_by_its_values_and_formats()
    {
        var bytes = Book(book =>
        {
            book.AddWorksheet("Read me").Cell("A1").Value = "Counts of Monday";
            var sheet = book.AddWorksheet("AM");
            sheet.Cell("B3").InsertData(new[] { "Origin", "Destination", "From", "To", "veh/h", "CAV %" }, transpose: true);
            sheet.Cell("B4").InsertData(new object[] { "west", "east", new TimeSpan(7, 30, 0), 1 / 3.0, 1.234, 0.5 }, transpose: true);
            sheet.Cell("E4").Style.NumberFormat.Format = "hh:mm";
            sheet.Cell("F4").Style.NumberFormat.Format = "0";
            sheet.Cell("G4").Style.NumberFormat.Format = "0.0%";
            sheet.Row(4).Hide();
            sheet.CopyTo("PM");
        });

        var read = DemandTable.Apply(Crossroads, bytes, "d.xlsx");

        Assert.Equal(
            [(VehicleClass.Cav, 0.0, 30.0, 0.617), (VehicleClass.Hdv, 0.0, 30.0, 0.617)],
            read.Demand.Select(flow => (flow.Class, flow.FromMin, flow.ToMin, flow.VehPerHour)));
        Assert.Contains("d.xlsx, sheet 'AM', row 3: Only this sheet was read, and not 'PM'.", read.Warnings[0].ToString());
        Assert.Contains("row 4: Hidden rows, such as this one, were read too.", read.Warnings[1].ToString());
    }

    [Theory]
    [InlineData("error", "destination: '#N/A' is a spreadsheet's error value.")]
    [InlineData("formula", "destination: There is no link '=B2'.")]
    public void A_cell_without_a_value_is_never_an_empty_one(string kind, string expected)
    {
        var bytes = Book(book =>
        {
            var sheet = book.AddWorksheet("S");
            sheet.Cell("A1").InsertData(new[] { Header.Split(','), ["cav", "west", "", "0", "9", "1"] });
            _ = kind == "error" ? sheet.Cell("C2").SetValue(XLError.NoValueAvailable) : sheet.Cell("C2").SetFormulaA1("B2");
        });

        Assert.StartsWith($"d.xlsx: sheet 'S', row 2, {expected}", Refusal(bytes));
    }

    [Fact]
    public void A_written_workbook_gives_its_flows_back()
    {
        var grid = BundledScenarios.Get("paper-grid");

        Assert.Equal(grid.Demand, DemandTable.Read(DemandTable.ToWorkbook(grid.Demand), "d.xlsx", grid));
    }

    [Fact]
    public void A_workbook_that_is_damaged_old_or_huge_is_refused_by_name()
    {
        var bytes = DemandTable.ToWorkbook(Crossroads.Demand);
        using var padded = new MemoryStream();
        padded.Write(bytes);
        using (var zip = new ZipArchive(padded, ZipArchiveMode.Update, leaveOpen: true))
        using (var entry = zip.CreateEntry("xl/media/zeros").Open())
        {
            entry.Write(new byte[40 << 20]);
        }

        Assert.StartsWith("d.xlsx: The workbook cannot be read.", Refusal(bytes[..(bytes.Length / 2)]));
        Assert.StartsWith("d.xlsx: This workbook is .xls", Refusal([0xD0, 0xCF, 0x11, 0xE0, 0, 0]));
        Assert.StartsWith("d.xlsx: The workbook is past the limit of 32 MB", Refusal(padded.ToArray()));
    }

    [Fact]
    public void A_tables_warnings_are_saved_with_the_scenario_and_go_with_the_table()
    {
        var saved = Samples.Parse(ScenarioFile.ToText(Apply("from/to,east\nwest,400"), "a.yaml"));
        var replaced = DemandTable.Apply(saved, Encoding.UTF8.GetBytes(DemandTable.ToCsv(saved.Demand)), "e.csv");

        Assert.Equal([WarningCodes.TableAssumed], Codes(saved));
        Assert.Empty(replaced.Warnings);
    }

    private static Scenario Apply(string text) => DemandTable.Apply(Crossroads, Encoding.UTF8.GetBytes(text), "d.csv");

    private static IEnumerable<string> Codes(Scenario scenario) => scenario.Warnings.Select(warning => warning.Code);

    private static string Refusal(byte[] bytes) =>
        Assert.Throws<InputException>(() => DemandTable.Apply(Crossroads, bytes, "d.xlsx")).Message;

    private static byte[] Book(Action<XLWorkbook> fill)
    {
        using var book = new XLWorkbook();
        fill(book);
        using var content = new MemoryStream();
        book.SaveAs(content);
        return content.ToArray();
    }
}
