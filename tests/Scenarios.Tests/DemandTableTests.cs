using System.Text;

namespace TrafficPlatform.Scenarios.Tests;

public class DemandTableTests
{
    private const string Header = "class,origin,destination,from_min,to_min,veh_per_hour\n";
    private const string Semicolons = "class;origin;destination;from_min;to_min;veh_per_hour\n";

    private static readonly Scenario Crossroads = Samples.Parse(Samples.Crossroads);

    private static readonly DemandFlow[] Expected =
    [
        new() { Class = VehicleClass.Cav, Origin = "west", Destination = "east", ToMin = 7.5, VehPerHour = 1200 },
        new() { Class = VehicleClass.Hdv, Origin = "Höfe", FromMin = 5, ToMin = 20, VehPerHour = 80 },
    ];

    private static IReadOnlyList<DemandFlow> Read(string text, Scenario scenario = null) =>
        DemandTable.Read(Encoding.UTF8.GetBytes(text), "d.csv", scenario ?? Crossroads);

    [Theory]
    [InlineData(Header + "cav,west,east,0,7.5,1200\nhdv,Höfe,,5,20,80")]
    [InlineData(Header + "\"cav\",\"west\",\"east\",0,7.5,\"1,200\"\r\nhdv,Höfe,NA,5,20,80\r\n")]
    [InlineData(Semicolons + "cav;west;east;0;7,5;1.200\nhdv;Höfe;;5;20;80")]
    [InlineData("sep=;\n" + Semicolons + "cav;west;east;0;7,5;1\u00A0200\n;;;;;\nhdv;Höfe;;5;20;80")]
    [InlineData("Demand, Monday\n\n" + Header + "# 5\" of snow\n CAV , West ,east, 0,7.5,1.2e3\n\nHDV,Höfe,,5,20,80,,")]
    [InlineData("Veh per hour\tNote\tClass\tOrigin\tDestination\tFrom (min)\tTo (min)\n1200\t\"two\nlines\"\tcav\twest\teast\t0\t7.5\n80\t\thdv\tHöfe\t\t5\t20")]
    public void Tables_as_people_save_them_give_the_same_flows(string text) => Assert.Equal(Expected, Read(text));

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("windows-1252", false)]
    public void Encodings_give_the_same_flows(string encoding, bool mark) =>
        Assert.Equal(Expected, DemandTable.Read(Samples.Encode(DemandTable.ToCsv(Expected), encoding, mark), "d.csv", Crossroads));

    [Fact]
    public void An_id_that_a_data_frame_turned_into_a_decimal_is_recognised() =>
        Assert.Equal("12", Read(Header + "cav,1,12.0,0,20,216", BundledScenarios.Get("paper-grid")).Single().Destination);

    [Fact]
    public void The_papers_table_is_the_bundled_demand()
    {
        var grid = BundledScenarios.Get("paper-grid");

        Assert.Equal(grid.Demand, DemandTable.Read(TestEnvironment.Data("reference", "paper-grid", "demand.csv"), grid));
    }

    [Theory]
    [InlineData(Semicolons + "cav;west;east;0;10;1.200", "line 2, veh_per_hour: '1.200' is ambiguous. Write 1200 for thousands, or 1.2000 for decimals.")]
    [InlineData(Header + "cav,west,east,0,7,5,100", "line 2: The row has more cells")]
    [InlineData(Header + "cav,west,east,0,0:20,100", "line 2, to_min: Expected a number, but found '0:20'.")]
    [InlineData(Header + "cav,west,east,0,20", "line 2, veh_per_hour: Expected a number, but found an empty cell.")]
    [InlineData(Header + "cav,west,east,0,20,-1", "line 2, veh_per_hour: -1 is out of range")]
    [InlineData("Title\n" + Header + "\ncav,wets,east,0,20,1", "line 4, origin: There is no link 'wets'. Did you mean 'west'?")]
    [InlineData(Header + "cav,west,south,0,20,1", "line 2, destination: Link 'south' is unreachable")]
    [InlineData(Header + "cav,\"west,east,0,20,1\ncav,west,east,0,20,1", "line 2: A quotation mark")]
    [InlineData("class,origin,destinaton,from_min,to_min,veh_per_hour\n", "line 1: Unknown column 'destinaton'. Did you mean 'destination'?")]
    [InlineData("class,origin,exit,from_min,to_min,veh_per_hour\n", "line 1: The column 'destination' is missing.")]
    [InlineData(Header + "cav,west,east,0,20,1\nTotal,,,0,20,1", "line 3, class: Expected one of hdv, cav, but found 'Total'.")]
    [InlineData(Header, "line 1: The table has a header but no rows.")]
    [InlineData("cav,west,east,0,20,1", "There is no header row.")]
    [InlineData("PK\u0003\u0004", "This is a zip")]
    [InlineData(Header + "cav,west,#NV,0,20,1", "line 2, destination: '#NV' is a spreadsheet's error value.")]
    [InlineData(Header + "cav,west,east,0,20,#DIV/0!", "line 2, veh_per_hour: '#DIV/0!' is a spreadsheet's error value.")]
    [InlineData(Header + "#BEZUG!,west,east,0,20,1", "line 2, class: '#BEZUG!' is a spreadsheet's error value.")]
    [InlineData(Header + "cav,west,east,7:30,8:00,1\ncav,west,east,30,8:15,1", "line 3, from_min: The table has times of day")]
    [InlineData(Header + "cav,west,east,8:00,7:30,1", "line 2, to_min: The end (7:30) must come after the start (8:00).")]
    [InlineData("class,origin,start,to_min,vph,destination\ncav,west,730,800,1", "line 2, from_min: Write a time of day")]
    [InlineData("origin,destination,from_min,to_min,vph,cav_share\nwest,,0,9,1,30", "line 2, cav_share: Expected a share")]
    [InlineData(Header + "cav,west,east,0,20,30%", "line 2, veh_per_hour: Expected a number")]
    [InlineData("from/to,east,south\nnorth,40%,60%", "line 2: Percentages need the row's vehicles per hour")]
    [InlineData("from/to,east,south,total\nnorth,40%,40%,100", "line 2: The row's percentages add up to 80")]
    [InlineData("from/to,east,south\nwest,1,2", "line 2, column 'south': Link 'south' is unreachable")]
    [InlineData("from/to,east,suoth\nnorth,1,2", "line 1: There is no link 'suoth'. Did you mean 'south'?")]
    [InlineData("from/to,east,south\nnorth,1,#REF!", "line 2, column 'south': '#REF!' is a spreadsheet's error value.")]
    [InlineData("from/to,east,south\nnorth,1,2\nnorth,3,4", "line 3: Link 'north' comes twice.")]
    public void A_fault_is_named_once_with_its_line_and_column(string text, string expected) =>
        Assert.StartsWith($"d.csv: {expected}", Assert.Single(Assert.Throws<InputException>(() => Read(text)).Problems).ToString());

    [Fact]
    public void Exports_neutralise_formulas_and_leave_numbers_alone() => Assert.Equal(
        "'=1+1,'@A1,' +2,'-2+3,-23,-1.5,\"a;=b\",\"say \"\"x\"\"\",,cav\n",
        CsvExport.Row("=1+1", "@A1", " +2", "-2+3", "-23", -1.5, "a;=b", "say \"x\"", null, VehicleClass.Cav));
}
