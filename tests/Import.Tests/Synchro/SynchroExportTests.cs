using System.Text;

namespace TrafficPlatform.Import.Tests;

public sealed class SynchroExportTests
{
    private static readonly string[] TimingRecords =
    [
        "Control Type", "Cycle Length", "Offset", "MaxGreen", "Start", "End", "Yield", "Yield170", "LocalStart", "LocalYield",
        "LocalYield170",
    ];

    [Theory]
    [MemberData(nameof(RingTimingTests.Files), MemberType = typeof(RingTimingTests))]
    public void AnyPlanComesBackFromItsFileAndKeepsTheFilesLimits(string name)
    {
        var file = RingTimingTests.Open(name);
        Assert.Equal(file.Bytes, SynchroExport.WithPlan(file.Bytes, "road.csv", file.Scenario));
        foreach (var mostAdded in new[] { 0, 20 })
        {
            var plan = AtRandom(file.Scenario, mostAdded);
            var written = new Utdf(Encoding.UTF8.GetString(SynchroExport.WithPlan(file.Bytes, "road.csv", plan)));

            var again = SynchroImporter.Import(written.Bytes, "road.csv", withVolumes: false).Scenario;
            Assert.Equal(Timings(plan), Timings(again));
            Assert.All(
                file.Text.Split('\n').Zip(written.Text.Split('\n')).Where(lines => lines.First != lines.Second),
                lines => Assert.Contains(lines.Second.Split(',')[0], TimingRecords));
            Assert.All(file.Phases.Zip(written.Phases), pair =>
            {
                var (before, after) = pair;
                var least = Math.Min(before.Green, Math.Max(before.Value("MinGreen"), before.Value("MinSplit") - before.Clearance));
                var offset = written.Number("Timeplans", "Offset", after.Node, "DATA");
                Assert.InRange(after.Green, least - 0.001, after.Cycle);
                Assert.Equal(0, after.Distance("End", after.Value("Yield") + before.Clearance));
                Assert.Equal(0, after.Distance("Start", after.Value("LocalStart") + offset));
                Assert.True(after.Value("MaxGreen") == after.Green || after.Value("MaxGreen") == before.Value("MaxGreen"));
            });
        }
    }

    // Moved by 51 s, phase 2 of node 1 starts at 45 s and phase 6 at 51 s. Both flash from 83.5 s, yield at 93.5 s and end at 99 s.
    [Theory]
    [InlineData(0, 0, 51)]
    [InlineData(3, 114, 45)]
    [InlineData(1, 42.5, 93.5)]
    [InlineData(2, 48, 99)]
    [InlineData(4, 32.5, 83.5)]
    public void TheOffsetRefersToWhatItDidBefore(int reference, double before, double after)
    {
        var file = Utdf.Example.With("Referenced To,1,", $"Referenced To,1,{reference}").With("Offset,1,", $"Offset,1,{before}");
        var timing = new Network(file.Scenario).Signals[0].Timing;
        var moved = timing with { OffsetSeconds = (timing.OffsetSeconds + 51) % timing.CycleSeconds };
        var plan = SignalTiming.Apply(file.Scenario, new Dictionary<string, SignalTiming> { ["1"] = moved });

        var written = new Utdf(Encoding.UTF8.GetString(SynchroExport.WithPlan(file.Bytes, "road.csv", plan)));

        Assert.Equal(after, written.Number("Timeplans", "Offset", "1", "DATA"));
    }

    [Theory]
    [MemberData(nameof(SynchroFileTests.Savings), MemberType = typeof(SynchroFileTests))]
    public void ACopyIsSavedAsItsOriginalWas(string saving)
    {
        var plan = AtRandom(Utdf.Example.Scenario, mostAdded: 10);
        var plain = Encoding.UTF8.GetString(SynchroExport.WithPlan(Utdf.Example.Bytes, "road.csv", plan));

        var written = SynchroExport.WithPlan(SynchroFileTests.Save(Utdf.Example.Text, saving), "road.csv", plan);

        if (saving == "workbook")
        {
            static IEnumerable<string> Lines(string text) => text.Split('\n').Select(line => line.TrimEnd('\r', ','));
            Assert.Equal(Lines(plain), Lines(Encoding.UTF8.GetString(written)));
        }
        else
        {
            Assert.Equal(SynchroFileTests.Save(plain, saving), written);
        }
    }

    [Fact]
    public void AFileThatHasChangedIsRefused()
    {
        var changed = Utdf.Example.With("MinGreen,1,", "MinGreen,1,11,10,5,7,5,10,5,7");

        var error = Assert.Throws<InputException>(
            () => SynchroExport.WithPlan(changed.Bytes, "road.csv", AtRandom(Utdf.Example.Scenario, mostAdded: 0)));

        Assert.Contains("Start D1 of node 1: The plan would give it less than the file's minimum.", error.Message);
    }

    private static SignalTiming[] Timings(Scenario scenario) => [.. new Network(scenario).Signals.Select(signal => signal.Timing)];

    private static Scenario AtRandom(Scenario scenario, int mostAdded)
    {
        var random = new Random(5);
        return SignalTiming.Apply(scenario, new Network(scenario).Signals.ToDictionary(signal => signal.Id, signal =>
        {
            int[] greens = [.. signal.MinGreenSeconds.Select(least => least + random.Next(mostAdded + 1))];
            var cycle = greens.Sum() + signal.LostSeconds;
            return new SignalTiming(cycle, random.Next(cycle), greens);
        }));
    }
}
