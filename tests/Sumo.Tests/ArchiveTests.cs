using System.IO.Compression;
using System.Text;

namespace TrafficPlatform.Sumo.Tests;

/// <summary>Whatever an upload aims at here lies in the test's own temporary folder, beside the upload's.</summary>
public sealed class ArchiveTests : IDisposable
{
    private const string Inputs = """<net-file value="town.net.xml"/><route-files value="town.rou.xml"/><additional-files value="town.add.xml"/>""";

    private readonly TemporaryFolder server = new();
    private readonly Dictionary<string, byte[]> files = [];

    public ArchiveTests()
    {
        File.WriteAllText(Outside, """<routes><trip id="secret" depart="0" from="w0" to="east"/></routes>""");
        Put("town.net.xml", TestTown.CrossNet);
        Put("town.rou.xml", $"<routes>{TestTown.CrossDemand}</routes>");
        Put("town.add.xml", "<additional/>");
        Put("town.sumocfg", $"<configuration>{Inputs}</configuration>");
    }

    private string Outside => server.File("outside.xml");

    private string Upload => server.File("upload");

    public void Dispose() => server.Dispose();

    [Fact]
    public void A_zip_runs_like_the_files_in_it()
    {
        using var town = new TestTown(TestTown.CrossNet, TestTown.CrossDemand);
        files["town.net.xml"] = Gzip(files["town.net.xml"]);
        Put("more/demand.xml", Encoding.UTF8.GetString(files["town.rou.xml"]));
        Put("town.rou.xml", """<routes><include href="more/../more/demand.xml"/></routes>""");
        Put("__MACOSX/._town.sumocfg", "twin");
        var scenario = Import().Scenario;

        Assert.Equal("town", scenario.Name);
        Assert.Equal(new PlantRun(town.Import()).Totals, new PlantRun(scenario).Totals);
    }

    [Theory]
    [InlineData("../../escaped.xml")]
    [InlineData(@"a\..\..\..\escaped.xml")]
    [InlineData("{server}/escaped.xml")]
    [InlineData("C:escaped.xml")]
    public void An_entry_cannot_land_outside(string name)
    {
        Put(name.Replace("{server}", server.Path), "x");

        Assert.Contains("leads out of the zip", Refusal());
    }

    [Fact]
    public void A_symbolic_link_is_refused()
    {
        Put("link", Outside);

        Assert.Contains("symbolic link", Refusal(entry: entry => entry.ExternalAttributes = entry.Name == "link" ? 0xA1FF << 16 : 0));
    }

    [Theory]
    [InlineData("town.sumocfg", """<configuration><net-file value="town.net.xml"/><route-files value="{0}"/></configuration>""")]
    [InlineData("town.rou.xml", """<routes><include href="{0}"/></routes>""")]
    [InlineData("town.add.xml", """<additional><rerouter id="r" edges="w0" file="{0}"/></additional>""")]
    [InlineData("town.add.xml", """<additional><variableSpeedSign id="v" lanes="w0_0" file="{0}"/></additional>""")]
    [InlineData("town.add.xml", """<additional><calibrator id="c" edge="w0" pos="9" file="{0}"/></additional>""")]
    public void A_file_outside_is_never_read_and_the_refusal_does_not_tell_whether_it_exists(string file, string content)
    {
        foreach (var path in new[] { Outside, "../../outside.xml" })
        {
            Put(file, content.Replace("{0}", path));
            var whenPresent = Refusal();
            File.Move(Outside, Outside + ".away");
            Assert.Equal(whenPresent, Refusal());
            File.Move(Outside + ".away", Outside);
            Assert.Contains("is not in the zip", whenPresent);
            Assert.StartsWith(file, whenPresent);
        }
    }

    [Fact]
    public void An_entity_is_refused()
    {
        Put("town.rou.xml", $"""<!DOCTYPE routes [<!ENTITY x SYSTEM "{Outside}">]><routes>&x;</routes>""");

        Assert.Contains("DOCTYPE", Refusal());
    }

    [Theory]
    [InlineData("""<e1Detector id="d" lane="south_0" pos="9" freq="60" file="{0}"/>""")]
    [InlineData("""<calibrator id="c" edge="w0" pos="9" output="{0}"/>""")]
    [InlineData("""<edgeData id="all" file="{0}"/>""")]
    [InlineData("""<timedEvent type="SaveTLSStates" source="c" dest="{0}"/>""")]
    [InlineData("""<vType id="DEFAULT_VEHTYPE"><param key="has.ssm.device" value="true"/><param key="device.ssm.file" value="{0}"/></vType>""")]
    [InlineData("""<tlLogic id="c" type="actuated" programID="a"><param key="file" value="{0}"/>"""
        + """<phase duration="9" minDur="5" maxDur="20" state="GGrr"/></tlLogic>""")]
    public void An_output_is_not_written_even_by_SUMO_alone(string element)
    {
        var target = server.File("written.xml");
        Put("town.add.xml", $"<additional>{element.Replace("{0}", target)}</additional>");
        TestTown.DelayAlone(Import().Scenario.SumoConfig, 1);

        Assert.False(File.Exists(target));
    }

    [Theory]
    [InlineData("""<vType id="t" emissionClass="PHEMlight/../../outside"/>""")]
    [InlineData("""<vType id="t"><param key="device.future.table" value="outside"/></vType>""")]
    [InlineData("""<poi id="outside" x="0" y="0"/>""")]
    [InlineData("""<busStop id="b" lane="w0_0" imgFile="outside.png"/>""")]
    [InlineData("""<location projParameter="+proj=utm +nadgrids=outside"/>""")]
    [InlineData("""<taz id="z" xmlns:xsi="urn:x" xsi:noNamespaceSchemaLocation="outside.xsd"/>""")]
    public void Other_ways_to_name_a_file_are_taken_out(string element)
    {
        Put("town.add.xml", $"<additional>{element}</additional>");
        Import();

        Assert.All(Directory.GetFiles(Upload), file => Assert.DoesNotContain("outside", File.ReadAllText(file)));
    }

    [Fact]
    public void An_upload_keeps_the_options_that_change_traffic_and_reach_no_file()
    {
        Put("town.sumocfg", $"""
            <configuration>{Inputs}<end value="120"/><scale value="9"/><ignore-route-errors value="true"/><threads value="64"/>
            <device.rerouting.threads value="64"/><pedestrian.model value="remote"/><default.carfollowmodel value="../outside"/>
            <summary-output value="{server.File("summary.xml")}"/></configuration>
            """);

        var (scenario, notes) = Import();

        var config = SumoConfig.Read(scenario.SumoConfig);
        Assert.Equal(
            new Dictionary<string, string> { ["end"] = "120", ["scale"] = "9", ["ignore-route-errors"] = "true" }, config.Options);
        Assert.Equal([SumoConfig.Net, SumoConfig.Routes, SumoConfig.Additional], config.Files.Keys);
        Assert.Empty(config.Ignored);
        Assert.Contains("device.rerouting.threads, pedestrian.model, default.carfollowmodel.", Assert.Single(scenario.Warnings).Message);
        Assert.EndsWith("threads, summary-output.", notes[0]);
    }

    [Theory]
    [InlineData("""<load-state value="../../outside.xml"/>""", "is not in the zip")]
    [InlineData("""<weight-files value="../../outside.xml"/>""", "is not in the zip")]
    [InlineData("""<scale value="1e6"/>""", "scale: In an upload it has to be at most 100.")]
    public void An_option_that_cannot_be_kept_as_it_is_is_refused(string option, string expected)
    {
        Put("town.sumocfg", $"<configuration>{Inputs}{option}</configuration>");

        Assert.Contains(expected, Refusal());
    }

    [Fact]
    public void A_parameter_is_kept_unless_it_may_reach_a_file()
    {
        Put("town.add.xml", """
            <additional><vType id="t">
            <param key="has.driverstate.device" value="true"/><param key="junctionModel.ignoreTypes" value="a b"/>
            <param key="device.future.table" value="x"/><param key="model.data" value="/x"/></vType></additional>
            """);

        var warning = Assert.Single(Import().Scenario.Warnings);

        Assert.Contains(": device.future.table, model.data.", warning.Message);
        var copy = File.ReadAllText(Directory.GetFiles(Upload, "*.xml").Single(file => File.ReadAllText(file).Contains("<additional")));
        Assert.Equal(2, copy.Split("<param").Length - 1);
    }

    [Fact]
    public void A_tiny_step_is_refused()
    {
        Put("town.sumocfg", $"""<configuration>{Inputs}<step-length value="0.001"/></configuration>""");

        Assert.Contains("at least 0.1 s", Refusal());
    }

    [Fact]
    public void Size_count_and_depth_have_limits()
    {
        Assert.Contains("larger than the limit of 500 bytes", Refusal(new SumoArchiveLimits { ZipBytes = 500 }));
        Assert.Contains("the limit is 3", Refusal(new SumoArchiveLimits { Files = 3 }));

        Put("a/b/c/d.txt", "");
        Assert.Contains("more than 2 folders deep", Refusal(new SumoArchiveLimits { FolderDepth = 2 }));

        Put("town.add.xml", string.Concat(Enumerable.Repeat("<a>", 40).Concat(Enumerable.Repeat("</a>", 40))));
        Assert.Contains("nested more than 32 deep", Refusal());
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Unpacked_size_has_a_limit_that_a_gzip_inside_cannot_dodge(bool gzip)
    {
        files["zeros"] = gzip ? Gzip(new byte[2_000_000]) : new byte[2_000_000];

        Assert.Contains("unpacks to more than", Refusal(new SumoArchiveLimits { UnpackedBytes = 1_000_000 }));
    }

    [Theory]
    [InlineData(1000, 0)]
    [InlineData(20, 100_000)]
    public void Includes_cannot_multiply_a_small_file(int times, int padding)
    {
        Put("leaf.xml", $"<additional>{new string(' ', padding)}</additional>");
        Put("town.add.xml", $"<additional>{string.Concat(Enumerable.Repeat("""<include href="leaf.xml"/>""", times))}</additional>");

        Assert.Contains("as often as it is named", Refusal(new SumoArchiveLimits { UnpackedBytes = 1_000_000, Files = 50 }));
    }

    [Fact]
    public void Includes_cannot_go_round_in_a_circle()
    {
        Put("town.add.xml", """<additional><include href="town.add.xml"/></additional>""");

        Assert.Contains("circle", Refusal());
    }

    [Fact]
    public void A_zip_needs_exactly_one_configuration()
    {
        Put("other.sumocfg", "");

        Assert.Contains("it holds 2", Refusal());
        Assert.Contains("cannot be unpacked", Assert.Throws<InputException>(() => SumoArchive.Import(new MemoryStream("not a zip"u8.ToArray()), Upload)).Message);
    }

    [Fact]
    public void A_damaged_zip_is_imported_or_refused()
    {
        var zip = Zip(null);
        for (var seed = 0; seed < 300; seed++)
        {
            var folder = server.File($"upload{seed}");
            Assert.True(Record.Exception(() => SumoArchive.Import(new MemoryStream(Mutations.OfBytes(zip, seed)), folder)) is null or InputException, $"seed {seed}");
        }
    }

    private static byte[] Gzip(byte[] content)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(content);
        }

        return packed.ToArray();
    }

    private void Put(string name, string text) => files[name] = Encoding.UTF8.GetBytes(text);

    private byte[] Zip(Action<ZipArchiveEntry> change)
    {
        using var packed = new MemoryStream();
        using (var zip = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            foreach (var (name, content) in files)
            {
                var entry = zip.CreateEntry(name);
                change?.Invoke(entry);
                using var stream = entry.Open();
                stream.Write(content);
            }
        }

        return packed.ToArray();
    }

    private SumoImport Import(SumoArchiveLimits limits = null, Action<ZipArchiveEntry> entry = null) => SumoArchive.Import(new MemoryStream(Zip(entry)), Upload, limits);

    /// <summary>A refusal leaves nothing behind, inside or outside the upload's folder, and does not give that folder away.</summary>
    private string Refusal(SumoArchiveLimits limits = null, Action<ZipArchiveEntry> entry = null)
    {
        var message = Assert.Throws<InputException>(() => Import(limits, entry)).Message;
        Assert.StartsWith(Outside, Assert.Single(Directory.GetFiles(server.Path, "*", SearchOption.AllDirectories)));
        Assert.DoesNotContain(Upload, message);
        return message;
    }
}
