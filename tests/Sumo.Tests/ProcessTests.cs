using System.Diagnostics;

namespace TrafficPlatform.Sumo.Tests;

public class ProcessTests
{
    [Fact]
    public void A_file_that_SUMO_rejects_shows_its_own_error()
    {
        using var town = TestTown.Cross(more: """<busStop id="stop" lane="nowhere_0"/>""");

        Assert.Contains("nowhere_0", Assert.Throws<SumoException>(() => new PlantRun(town.Import())).Message);
    }

    [Fact]
    public void An_error_in_the_middle_of_a_run_is_shown_too()
    {
        using var town = TestTown.Cross(routes: """<trip id="fine" depart="0" from="w0" to="east"/><vehicle id="lost" depart="20"><route edges="w0 east"/></vehicle>""");

        Assert.Contains("Vehicle 'lost' has no valid route", Assert.Throws<SumoException>(() => new PlantRun(town.Import())).Message);
    }

    [Fact]
    public void A_killed_SUMO_is_reported_and_a_disposed_plant_leaves_none()
    {
        using var town = TestTown.Cross();
        using var killed = new SumoPlant(new Network(town.Import()), new PlantOptions(1));
        using (var sumo = Process.GetProcessById(killed.ProcessId))
        {
            sumo.Kill();
            sumo.WaitForExit();
        }

        Assert.Contains("sumo stopped with exit code", Assert.Throws<SumoException>(killed.Advance).Message);

        var abandoned = new SumoPlant(new Network(town.Import()), new PlantOptions(1));
        var id = abandoned.ProcessId;
        abandoned.Advance();
        abandoned.Dispose();
        Assert.Throws<ArgumentException>(() => Process.GetProcessById(id));
    }

    [Fact]
    public void SUMO_HOME_comes_before_the_PATH_and_without_either_the_message_says_how_to_install()
    {
        using var home = new TemporaryFolder();
        var name = OperatingSystem.IsWindows() ? "sumo.exe" : "sumo";
        var bin = Directory.CreateDirectory(home.File("bin")).FullName;
        Assert.Contains("apt install sumo", Assert.Throws<SumoException>(() => SumoProcess.Find("sumo", home.Path, home.Path)).Message);

        File.WriteAllText(home.File(name), "");
        Assert.Equal(home.File(name), SumoProcess.Find("sumo", home.Path, home.Path));
        File.WriteAllText(Path.Combine(bin, name), "");
        Assert.Equal(Path.Combine(bin, name), SumoProcess.Find("sumo", home.Path, home.Path));
    }

    [Fact]
    public void Nothing_is_written_into_the_users_folder()
    {
        using var town = TestTown.Cross(
            TestTown.CrossProgram + """<param key="file" value="loops.xml"/>""",
            """<vType id="DEFAULT_VEHTYPE"><param key="has.ssm.device" value="true"/></vType>""" + TestTown.CrossDemand,
            """<summary-output value="summary.xml"/><log value="log.txt"/><output-prefix value="x"/>""",
            """type="actuated" """,
            """<e1Detector id="d" lane="south_0" pos="9" freq="60" file="e1.xml"/><edgeData id="all" file="edges.xml"/><include href="more.add.xml"/>""");
        town.Write("more.add.xml", """<additional><timedEvent type="SaveTLSStates" source="c" dest="states.xml"/></additional>""");
        var before = Directory.GetFiles(town.Folder);
        var run = new PlantRun(town.Import());

        Assert.Equal(before, Directory.GetFiles(town.Folder));
        Assert.Equal(68, run.Totals.Vehicles.Arrived);
    }
}
