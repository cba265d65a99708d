using System.Buffers.Binary;
using System.Globalization;
using System.Text.RegularExpressions;

namespace TrafficPlatform.Sumo.Tests;

public class TraciTests
{
    [Fact]
    public void Our_codes_are_those_of_SUMOs_own_client()
    {
        var sumo = Path.GetDirectoryName(TestEnvironment.Program("sumo"));
        string[] homes = [Environment.GetEnvironmentVariable("SUMO_HOME") ?? sumo, Path.Combine(sumo, ".."), Path.Combine(sumo, "..", "share", "sumo")];
        var file = homes.Select(home => Path.Combine(home, "tools", "traci", "constants.py")).FirstOrDefault(File.Exists);
        Assert.SkipWhen(file is null && Environment.GetEnvironmentVariable("CI") is null, "sumo-tools is not installed.");
        var theirs = Regex.Matches(File.ReadAllText(file), @"^(\w+) = 0x(\w+)", RegexOptions.Multiline)
            .ToLookup(line => line.Groups[1].Value.Replace("_", ""), line => int.Parse(line.Groups[2].Value, NumberStyles.HexNumber, CultureInfo.InvariantCulture));

        Enum[] ours = [.. Enum.GetValues<TraciCommand>().Cast<Enum>(), .. Enum.GetValues<TraciVariable>().Cast<Enum>(), .. Enum.GetValues<TraciType>().Cast<Enum>()];
        Assert.All(ours, code => Assert.Equal([Convert.ToInt32(code, CultureInfo.InvariantCulture)], theirs[code.ToString().ToUpperInvariant()]));
    }

    [Fact]
    public void Changes_travel_in_one_message_with_the_step()
    {
        var wire = new Replay([Convert.FromHexString("00000016" + "07C20000000000" + "07020000000000" + "00000000")]);
        using var traci = new TraciConnection(wire);
        traci.Set(TraciCommand.CmdSetTlVariable, TraciVariable.TlRedYellowGreenState, "c").Value("Gr");
        traci.Step(1, spansSteps: false);

        Assert.Equal("00000025" + "0000000013C2" + "20" + "0000000163" + "0C000000024772" + "000000000E02" + "3FF0000000000000", Convert.ToHexString(Assert.Single(wire.Sent)));
    }

    [Fact]
    public void An_old_SUMO_is_refused_by_name()
    {
        using var traci = new TraciConnection(new Replay([[.. Convert.FromHexString("0000001D" + "07000000000000" + "1200" + "00000012" + "00000008"), .. "SUMO 0.9"u8]]));

        Assert.Contains("SUMO 0.9 speaks TraCI 18", Assert.Throws<SumoException>(traci.CheckVersion).Message);
    }

    [Fact(Timeout = 600_000)]
    public Task Damaged_replies_end_in_an_error_of_ours() => Task.Run(() =>
    {
        using var town = TestTown.Cross(routes: """<flow id="f" from="w0" to="east" begin="0" end="20" period="1"/>""");
        using var work = new TemporaryFolder();
        var network = new Network(town.Import() with { CavShare = 0.5 });
        var options = new PlantOptions(1, SignalMode.Shipped);
        var setup = CitySetup.Prepare(network, options, work.Path);
        void Converse(Stream stream)
        {
            var simulation = new SumoSimulation(new TraciConnection(stream), setup, network, options);
            simulation.Start();
            for (var second = 0; second < 60; second++)
            {
                simulation.Step();
            }
        }

        RunFiles.Write(work.Path, setup, network.Scenario, options);
        using var reservation = SumoProcess.ReservePort(out var port);
        using var sumo = new SumoProcess("sumo", work.Path, ["-c", RunFiles.Config, "--remote-port", $"{port}"]);
        using var real = sumo.Connect(port);
        var recorded = new Replay([], real);
        Converse(recorded);

        var noticed = 0;
        for (var seed = 0; seed < 3000; seed++)
        {
            var replies = recorded.Replies.ToList();
            var index = seed % replies.Count;
            replies[index] = Mutations.OfBytes(replies[index], seed);
            if (seed % 4 > 0 && replies[index].Length >= 4)
            {
                BinaryPrimitives.WriteInt32BigEndian(replies[index], replies[index].Length);
            }

            var error = Record.Exception(() => Converse(new Replay(replies)));
            Assert.True(error is null or SumoException or EndOfStreamException, $"seed {seed}: {error}");
            noticed += error is null ? 0 : 1;
        }

        Assert.InRange(noticed, 1500, 3000);
    }, TestContext.Current.CancellationToken);

    /// <summary>Answers each message with the next reply, which it first takes from a real SUMO if it has one.</summary>
    private sealed class Replay(List<byte[]> replies, Stream sumo = null) : MemoryStream
    {
        private MemoryStream reply;

        public List<byte[]> Replies => replies;

        public List<byte[]> Sent { get; } = [];

        public override void Write(ReadOnlySpan<byte> buffer)
        {
            if (sumo is not null)
            {
                sumo.Write(buffer);
                var whole = new byte[4];
                sumo.ReadExactly(whole);
                Array.Resize(ref whole, BinaryPrimitives.ReadInt32BigEndian(whole));
                sumo.ReadExactly(whole.AsSpan(4));
                replies.Add(whole);
            }

            reply = new MemoryStream(replies.ElementAtOrDefault(Sent.Count) ?? []);
            Sent.Add(buffer.ToArray());
        }

        public override int Read(Span<byte> buffer) => reply.Read(buffer);
    }
}
