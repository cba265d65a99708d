using System.Collections.Concurrent;
using System.Diagnostics;
using System.Xml.Linq;

namespace TrafficPlatform.Sumo.Tests;

/// <summary>A small SUMO scenario in a folder of its own, built with SUMO's own tools.</summary>
internal sealed class TestTown : IDisposable
{
    /// <summary>A signalled crossing of two one-way roads. The road from the west is three edges, of which the last is 1 m long.</summary>
    public const string CrossNodes = """
        <node id="w" x="-400" y="0"/><node id="w1" x="-200" y="0"/><node id="w2" x="-20" y="0"/><node id="c" x="0" y="0" type="traffic_light"/>
        <node id="e" x="300" y="0"/><node id="s" x="0" y="-300"/><node id="n" x="0" y="300"/>
        """;

    public const string CrossEdges = """
        <edge id="w0" from="w" to="w1"/><edge id="w1" from="w1" to="w2"/><edge id="west" from="w2" to="c" length="1"/>
        <edge id="east" from="c" to="e"/><edge id="south" from="s" to="c"/><edge id="north" from="c" to="n"/>
        """;

    /// <summary>Heads 0 and 1 are the south's, and 2 and 3 the west's.</summary>
    public const string CrossProgram = """
        <phase duration="30" state="GGrr"/><phase duration="3" state="yyrr"/><phase duration="2" state="rrrr"/>
        <phase duration="20" state="rrGG"/><phase duration="3" state="rryy"/><phase duration="2" state="rrrr"/>
        """;

    public const string CrossDemand = """
        <flow id="we" from="w0" to="east" begin="0" end="300" period="8"/><flow id="sn" from="south" to="north" begin="0" end="300" period="10"/>
        """;

    /// <summary>From "in" to "out" by an upper road, a longer lower one, or a busway. "gate" is 0.5 m long.</summary>
    private const string ForkNodes = """
        <node id="a" x="-300" y="0"/><node id="f" x="0" y="0"/><node id="u" x="200" y="60"/><node id="l" x="200" y="-120"/><node id="m" x="400" y="0"/>
        <node id="g" x="430" y="0"/><node id="z" x="700" y="0"/><node id="side" x="430" y="100"/>
        """;

    private const string ForkEdges = """
        <edge id="in" from="a" to="f" numLanes="2"/><edge id="up1" from="f" to="u"/><edge id="up" from="u" to="m"/>
        <edge id="low1" from="f" to="l"/><edge id="low" from="l" to="m"/><edge id="busway" from="f" to="m" allow="bus"/>
        <edge id="gate" from="m" to="g" length="0.5"/><edge id="out" from="g" to="z"/><edge id="side" from="g" to="side"/>
        """;

    private static readonly ConcurrentDictionary<string, string> Nets = [];

    private readonly TemporaryFolder folder = new();

    public TestTown(string net, string routes, string additional = "", string options = "")
    {
        Write("town.net.xml", net);
        Write("town.rou.xml", $"<routes>{routes}</routes>");
        Write("town.add.xml", $"<additional>{additional}</additional>");
        Write("town.sumocfg", $"""<configuration><net-file value="town.net.xml"/><route-files value="town.rou.xml"/><additional-files value="town.add.xml"/>{options}</configuration>""");
    }

    public string Folder => folder.Path;

    public string Config => folder.File("town.sumocfg");

    public static string CrossNet => Convert(CrossNodes, CrossEdges);

    public static string ForkNet => Convert(ForkNodes, ForkEdges);

    public static TestTown Cross(string phases = CrossProgram, string routes = CrossDemand, string options = "", string program = """type="static" offset="0" """, string more = "") =>
        new(CrossNet, routes, $"""<tlLogic id="c" programID="test" {program}>{phases}</tlLogic>{more}""", options);

    public static string Convert(string nodes, string edges, params string[] options) => Nets.GetOrAdd(nodes + edges + string.Concat(options), _ =>
    {
        using var work = new TemporaryFolder();
        File.WriteAllText(work.File("n.xml"), $"<nodes>{nodes}</nodes>");
        File.WriteAllText(work.File("e.xml"), $"<edges>{edges}</edges>");
        Run("netconvert", work.Path, ["-n", "n.xml", "-e", "e.xml", "-o", "net.xml", "-X", "never", "--no-turnarounds", .. options]);
        return File.ReadAllText(work.File("net.xml"));
    });

    public static string Generate(params string[] options) => Nets.GetOrAdd(string.Concat(options), _ =>
    {
        using var work = new TemporaryFolder();
        Run("netgenerate", work.Path, ["-o", "net.xml", .. options]);
        return File.ReadAllText(work.File("net.xml"));
    });

    public static string Run(string program, string workingFolder, params string[] arguments)
    {
        using var process = Process.Start(new ProcessStartInfo(TestEnvironment.Program(program), arguments)
        {
            WorkingDirectory = workingFolder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        });
        var errors = process.StandardError.ReadToEndAsync();
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, output + errors.Result);
        return output;
    }

    /// <summary>The mean delay that SUMO gives when it runs a configuration by itself.</summary>
    public static double DelayAlone(string config, int seed)
    {
        using var work = new TemporaryFolder();
        Run(
            "sumo", work.Path, "-c", config, "--seed", $"{seed}", "-X", "never", "--xml-validation.routes", "never", "--no-step-log", "-W",
            "--tripinfo-output", work.File("trips.xml"), "--tripinfo-output.write-unfinished", "--tripinfo-output.write-undeparted");
        return XElement.Load(work.File("trips.xml")).Elements("tripinfo").Average(trip => (double)trip.Attribute("timeLoss") + Math.Max(0, (double)trip.Attribute("departDelay")));
    }

    public string Path(string name) => folder.File(name);

    public void Write(string name, string text) => File.WriteAllText(folder.File(name), text);

    public Scenario Import() => SumoImporter.Import(Config).Scenario;

    public void Dispose() => folder.Dispose();
}
