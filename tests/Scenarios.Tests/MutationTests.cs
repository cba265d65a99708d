using System.Text;

namespace TrafficPlatform.Scenarios.Tests;

/// <summary>A damaged file is either refused with an <see cref="InputException"/>, or is fit to run.</summary>
public class MutationTests
{
    private static readonly string[] Fragments =
    [
        "", "\"", "'", ",", ";", ":", "- ", "\n", "\t", "{", "}", "[", "]", "&a ", "*a", "<<: ", "!!", "? ", "|", ">", "#", "%", "\\", "\\U", "\\ud800",
        "---\n", "null", "0", "1", "-1", "99", "1e999", "2147483647", "NaN", "west", "centre", "\0", "\uFEFF",
    ];

    [Theory]
    [InlineData("a.yaml")]
    [InlineData("a.json")]
    [InlineData("a.csv")]
    public void No_mutation_crashes_a_reader_or_yields_a_broken_network(string file)
    {
        var clean = Samples.Parse(Samples.Crossroads);
        var text = file switch { "a.yaml" => Samples.Crossroads, "a.json" => ScenarioFile.ToJson(clean), _ => DemandTable.ToCsv(clean.Demand) };
        var (accepted, refused) = (0, 0);
        for (var seed = 0; seed < 5000; seed++)
        {
            var bytes = Mutate(text, seed);
            Scenario scenario = null;
            var error = Record.Exception(() => scenario = file == "a.csv" ? clean with { Demand = DemandTable.Read(bytes, file, clean) } : ScenarioFile.Parse(bytes, file));
            Assert.True(error is null or InputException, $"Seed {seed}: {error}");
            if (error is not null)
            {
                refused++;
                continue;
            }

            accepted++;
            var network = new Network(scenario);
            Assert.All(network.Signals, signal => Assert.Equal(signal.CycleSeconds, SignalLayout.Of(network, signal).Program.Sum(step => step.Seconds)));
            Assert.All(network.Demand, flow => Assert.True(flow.Destination < 0 || network.ReachableFrom(flow.Origin)[flow.Destination]));
        }

        Assert.True(accepted > 50 && refused > 50, $"{accepted} accepted and {refused} refused: the mutations test only one side.");
    }

    private static byte[] Mutate(string text, int seed)
    {
        var random = new SeededRandom(seed, 0);
        List<byte> bytes = [.. Encoding.UTF8.GetBytes(text)];
        for (var edits = 1 + random.NextIndex(3); edits > 0 && bytes.Count > 0; edits--)
        {
            var at = random.NextIndex(bytes.Count);
            var length = Math.Min(bytes.Count - at, random.NextIndex(random.NextIndex(4) == 0 ? 80 : 3));
            byte[] inserted = random.NextIndex(8) switch
            {
                0 => [(byte)random.NextIndex(256)],
                1 => [.. bytes.Skip(random.NextIndex(bytes.Count)).Take(40)],
                _ => Encoding.UTF8.GetBytes(Fragments[random.NextIndex(Fragments.Length)]),
            };
            bytes.RemoveRange(at, length);
            bytes.InsertRange(at, inserted);
        }

        return [.. bytes];
    }
}
