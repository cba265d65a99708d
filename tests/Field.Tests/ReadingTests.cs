using System.IO.Compression;
using System.Text;
using Parquet.Serialization;

namespace TrafficPlatform.Field.Tests;

public class ReadingTests
{
    private const string Row = "2024-05-13 15:00:01.5,7,82,3\n";

    [Theory]
    [InlineData(Script.Header + Row)]
    [InlineData("SignalID,Timestamp,EventCode,EventParam\r\n7,5/13/2024 3:00:01.500 PM,82,3\r\n")]
    [InlineData("locationIdentifier\ttimestamp\teventCode\teventParam\n7\t2024-05-13T15:00:01.5000000-07:00\t82\t3\n")]
    [InlineData("Export of signal 7\n\nDate;Time;Signal Id;Event Code;Event Parameter\n13.05.2024;15:00:01,5;7;82;3\n;;;;\n")]
    [InlineData(",TimeStamp,DeviceId,EventId,Parameter\n0,\"13/05/2024 15:00:01.5\",7.0,82.0,3.0\n")]
    [InlineData(Script.Header + "45425.625017361,7,82,3\n" + Script.Header + "2024-05-13 15:00:02,7,500,-1\n")]
    public void The_usual_names_and_times_are_read_without_a_word(string text)
    {
        var log = LogReader.Read(new([Script.File("events.csv", text)]));

        AssertIsTheOneEvent(log);
        Assert.Empty(log.Warnings);
    }

    [Theory]
    [InlineData("events.csv", "7,05-13-2024 15:00:01.5,82,3\n", "without a header")]
    [InlineData("7_2024_05_13_1500.csv", "Timestamp,Event Type,Parameter\n5/13/2024 15:00:01.5,82,3\n", "the id in their names")]
    [InlineData("DeviceId=7/data_0.csv", "TimeStamp,EventId,Parameter\n2024-05-13 15:00:01.5,82,3\n", "the id in their names")]
    [InlineData("events.csv", Script.Header + "1715612401500,7,82,3\n", "UTC")]
    [InlineData("events.csv", Script.Header + Row + "(1 row affected)\n", "were skipped")]
    public void What_is_guessed_or_skipped_is_said(string name, string text, string words)
    {
        var log = LogReader.Read(new([Script.File(name, text)]));

        AssertIsTheOneEvent(log);
        Assert.Contains(words, Assert.Single(log.Warnings).Message);
    }

    [Theory]
    [InlineData("", false, "2024-01-02", 1)]
    [InlineData("", true, "2024-02-01", 0)]
    [InlineData("13/02/2024 00:00:00,8,82,3\n", false, "2024-02-01", 0)]
    public void Day_and_month_go_by_the_option_or_a_later_date_and_else_by_a_warning(
        string later, bool isDayFirst, string day, int warnings)
    {
        var file = Script.File("events.csv", $"{Script.Header}01/02/2024 00:00:00,7,82,3\n{later}");

        var log = LogReader.Read(new([file]) { IsDayFirst = isDayFirst });

        Assert.Equal((day, warnings), (LogTime.Text(First(log).Time, "yyyy-MM-dd"), log.Warnings.Count));
    }

    [Theory]
    [InlineData(Script.Header + Row + "\n00:01.5,7,82,3\n", "events.csv: line 4: Expected a date and a time")]
    [InlineData(Script.Header + "2024-02-30 15:00:00,7,82,3\n", "line 2: '2024-02-30' is no date.")]
    [InlineData(Script.Header + Row + "2024-05-13 25:00:00.0,7,82,3\n", "line 3: '2024-05-13 25:00:00.0' has no valid time of day.")]
    [InlineData(Script.Header + Row + "2024-05-13 15:00:02.0,7,8", "line 3: The row has only 3 of 4 cells.")]
    [InlineData(Script.Header + "2024-05-13 15:00:02.0,7,green,2\n", "line 2: Expected a whole number as the event's code")]
    [InlineData(Script.Header + "2024-05-13 15:00:02.0,7,1,-2\n", "line 2: The parameter of event 1 has to lie between 0 and")]
    [InlineData(Script.Header + "2024-05-13 15:00:02.0,,1,2\n", "line 2: The signal's id is missing.")]
    [InlineData(Script.Header + Row + Row + Row + Row, "line 5: The log has more than the limit of 3 rows.")]
    [InlineData("TimeStamp,DeviceId,EventId\n", "line 1: There is no column Parameter.")]
    [InlineData("TimeStamp,DeviceId,Detector,Total\n" + Row, "There is no header of an event log.")]
    [InlineData(Script.Header, "events.csv: There are no events to measure.")]
    [InlineData("PAR1 and no more", "events.csv: The Parquet file is damaged")]
    [InlineData("", "events.csv: The file is empty.")]
    public void Bad_input_names_its_file_its_line_and_the_cause(string text, string message) => Assert.Contains(
        message, Assert.Throws<InputException>(() => LogReader.Read(new([Script.File("events.csv", text)]) { MostRows = 3 })).Message);

    [Fact]
    public async Task A_zip_may_hold_Parquet_gzip_its_detector_table_and_other_files()
    {
        using MemoryStream packed = new(), gzipped = new();
        using (var gzip = new GZipStream(gzipped, CompressionMode.Compress))
        {
            gzip.Write(Encoding.Unicode.GetBytes(Script.Header + "2024-05-13 15:00:09,7,81,3\n"));
        }

        (string Name, byte[] Content)[] files =
        [
            ("day/a.parquet", await ParquetAsync(new ParquetRow())), ("day/b.csv.gz", gzipped.ToArray()),
            ("config.csv", Encoding.UTF8.GetBytes(Script.Table)), ("map.png", [0x89, 0, 1, 0]),
        ];
        using (var zip = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            foreach (var (name, content) in files)
            {
                using var entry = zip.CreateEntry(name).Open();
                entry.Write(content);
            }
        }

        var log = LogReader.Read(new([LogFile.Of("logs.zip", packed.ToArray())]));

        Assert.Equal((2, 4), (Assert.Single(log.Signals).Count, log.Detectors.Count));
        Assert.Equal(LogTime.Of(Script.Start) + 1500, First(log).Time);
        Assert.EndsWith("were not read: map.png.", Assert.Single(log.Warnings).Message);
    }

    [Fact]
    public async Task An_empty_cell_of_a_Parquet_file_is_refused_by_its_row()
    {
        var file = LogFile.Of("a.parquet", await ParquetAsync(new(), new(), new() { EventParam = null }));

        var refusal = Assert.Throws<InputException>(() => LogReader.Read(new([file])));

        Assert.Equal("a.parquet: row 3: The column 'EventParam' is empty here.", refusal.Message);
    }

    [Fact]
    public void A_detector_table_may_have_other_names_and_says_what_it_does_not_know()
    {
        List<RunWarning> warnings = [];
        var text = "Signal ID;Channel;Phase;Detection Type;Direction;Movement\n7;3;2;Advanced Count;;\n7;4;;Lane-by-lane count;NB;Left\n"
            + "7;5;2;Speed;;\n";

        var table = DetectorTable.Read(Encoding.UTF8.GetBytes(text), "d.csv", warnings);

        Assert.Equal(
            [
                new("7", 3, 2, DetectorFunction.Advance), new("7", 4, 0, DetectorFunction.StopbarCount) { Movement = "NB Left" },
                new LoggedDetector("7", 5, 2, DetectorFunction.Other),
            ],
            table);
        Assert.Equal("d.csv, line 4", Assert.Single(warnings).Place);
    }

    [Fact]
    public void Every_bad_row_of_a_detector_table_is_named() => Assert.Equal(
        ["d.csv: line 6: Expected the number of a phase, but found 'two'.",
            "d.csv: line 7: Expected the number of a channel, but found nothing."],
        Assert.Throws<InputException>(
            () => DetectorTable.Read(Encoding.UTF8.GetBytes($"{Script.Table}7,two,Advance,9\n7,2,Advance,\n"), "d.csv", []))
            .Problems.Select(problem => problem.ToString()));

    private static LoggedEvent First(EventLog log) => new Workspace().Load(log.Signals.First())[0];

    private static void AssertIsTheOneEvent(EventLog log)
    {
        Assert.Equal(("7", 1), Assert.Single(log.Signals.Select(signal => (signal.Id, signal.Count))));
        Assert.Equal(new LoggedEvent(LogTime.Of(Script.Start) + 1500, EventCode.DetectorOn, 3), First(log));
    }

    private static async Task<byte[]> ParquetAsync(params ParquetRow[] rows)
    {
        using var content = new MemoryStream();
        await ParquetSerializer.SerializeAsync(rows, content);
        return content.ToArray();
    }

    private sealed class ParquetRow
    {
        public string SignalId { get; set; } = "7";

        public DateTime Timestamp { get; set; } = Script.Start.AddSeconds(1.5);

        public short EventCode { get; set; } = 82;

        public double? EventParam { get; set; } = 3;
    }
}
