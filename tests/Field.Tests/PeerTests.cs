using System.Globalization;

namespace TrafficPlatform.Field.Tests;

/// <summary>Three hours of two real controllers, against what the atspm package makes of them.</summary>
public class PeerTests
{
    /// <summary>That package keeps its means in single precision.</summary>
    private const double Tolerance = 1e-4;

    [Theory]
    [InlineData("terminations", 4)]
    [InlineData("actuations", 3)]
    [InlineData("arrival_on_green", 3)]
    [InlineData("split_failures", 3)]
    [InlineData("ped_delay", 3)]
    public void Every_bin_agrees(string table, int keyColumns)
    {
        var folder = TestEnvironment.Data("field", "logs");
        var source = new LogSource([.. LogFile.At(Path.Combine(folder, "events.parquet"))])
        {
            Detectors = LogFile.At(Path.Combine(folder, "detectors.csv")).Single(),
        };
        var expected = File.ReadAllLines(Path.Combine(folder, "expected", $"{table}.csv"));

        var found = LogTables.All[table](MeasuredLog.Read(source)).Split('\n')[..^1];

        Assert.Equal((expected[0], expected.Length), (found[0], found.Length));
        Assert.All(expected.Zip(found, (one, other) => (Peer: one.Split(','), Own: other.Split(','))).Skip(1), row =>
        {
            Assert.Equal(row.Peer[..keyColumns], row.Own[..keyColumns]);
            Assert.Equal(Numbers(row.Peer), Numbers(row.Own), (one, other) => Math.Abs(one - other) < Tolerance);
        });

        IEnumerable<double> Numbers(string[] cells) =>
            cells[keyColumns..].Select(cell => double.Parse(cell, CultureInfo.InvariantCulture));
    }
}
