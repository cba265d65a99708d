namespace TrafficPlatform.Testing;

/// <summary>A crossing in SUMO whose busy road gets half of a long cycle, so any retiming beats it. It does not begin at 0.</summary>
internal static class OneWayCity
{
    public const string Signal = "C";

    /// <returns>The path of the configuration.</returns>
    public static string Write(string folder)
    {
        TestEnvironment.Program("sumo");
        Directory.CreateDirectory(folder);
        File.Copy(TestEnvironment.Case("server-drops-scale", "c.net.xml"), Path.Combine(folder, "c.net.xml"));
        File.WriteAllText(Path.Combine(folder, "c.rou.xml"), """
            <routes>
              <flow id="busy" from="west" to="east" begin="1013" end="1213" probability="0.25"/>
              <flow id="quiet" from="north" to="south" begin="1013" end="1213" probability="0.03"/>
            </routes>
            """);
        File.WriteAllText(Path.Combine(folder, "c.sumocfg"), """
            <configuration>
              <net-file value="c.net.xml"/><route-files value="c.rou.xml"/><begin value="1013"/><end value="1253"/>
            </configuration>
            """);
        return Path.Combine(folder, "c.sumocfg");
    }
}
