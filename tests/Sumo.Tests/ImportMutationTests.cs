namespace TrafficPlatform.Sumo.Tests;

public class ImportMutationTests
{
    private const string Routes = """
        <vTypeDistribution id="mix"><vType id="car" length="4" probability="2"/><vType id="bus" vClass="bus"/></vTypeDistribution>
        <vTypeDistribution id="again" vTypes="car bus" probabilities="1 2"/><route id="r" edges="w0 w1 west east"/>
        <routeDistribution id="d"><route refId="r" probability="2"/><route id="q" edges="south north"/></routeDistribution>
        <taz id="z" edges="w0"><tazSink id="east" weight="2"/></taz><trip id="t" type="mix" depart="3" fromTaz="z" toJunction="e"/>
        <vehicle id="v" depart="4"><routeDistribution><route edges="south east"/></routeDistribution></vehicle>
        <interval begin="0" end="90"><flow id="f" route="d" type="again" period="7"/></interval><flow id="g" from="w0" to="north" begin="9" number="4" vehsPerHour="60"/>
        """;

    [Theory(Timeout = 600_000)]
    [InlineData("town.net.xml")]
    [InlineData("town.rou.xml")]
    [InlineData("town.add.xml")]
    [InlineData("town.sumocfg")]
    public Task A_damaged_file_gives_a_network_or_an_input_problem(string name) => Task.Run(() =>
    {
        using var town = TestTown.Cross(
            TestTown.CrossProgram.Replace("\"20\"", "\"20\" minDur=\"6\" maxDur=\"30\" next=\"4\""), Routes, """<begin value="1"/><end value="99"/><scale value="2"/><step-length value="0.5"/>""");
        var valid = File.ReadAllText(town.Path(name));
        var refused = 0;
        for (var seed = 0; seed < 500; seed++)
        {
            File.WriteAllBytes(town.Path(name), seed % 5 == 0 ? Mutations.OfBytes(System.Text.Encoding.UTF8.GetBytes(valid), seed) : System.Text.Encoding.UTF8.GetBytes(Mutations.OfXml(valid, seed)));
            File.SetLastWriteTimeUtc(town.Path(name), DateTime.UnixEpoch.AddDays(seed));
            var error = Record.Exception(() => new Network(town.Import()));
            Assert.True(error is null or InputException, $"seed {seed}: {error}");
            refused += error is null ? 0 : 1;
        }

        Assert.InRange(refused, 50, 480);
    }, TestContext.Current.CancellationToken);
}
