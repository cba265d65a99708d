using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace TrafficPlatform.Control.Tests;

public class ArchitectureTests
{
    private static readonly string[] Infrastructure = ["MassTransit", "RabbitMQ", "Redis", "Garnet", "AspNetCore", "Aspire"];

    /// <summary>The libraries that every service carries.</summary>
    private static readonly string[] Shared = ["Model", "Contracts", "ServiceDefaults"];

    [Fact]
    public void The_model_depends_on_nothing() => Assert.Empty(Dependencies(ProjectIn("libraries/Model")));

    [Theory]
    [InlineData("Scenarios")]
    [InlineData("Estimation")]
    [InlineData("Routing")]
    [InlineData("Optimization")]
    [InlineData("Timing")]
    [InlineData("Signals")]
    [InlineData("Simulation")]
    [InlineData("Sumo")]
    [InlineData("Import")]
    [InlineData("Control")]
    [InlineData("Experiments")]
    [InlineData("Contracts")]
    public void No_algorithm_library_knows_the_bus_the_store_or_the_web(string library)
    {
        var dependencies = Dependencies(ProjectIn($"libraries/{library}")).ToArray();

        Assert.Contains("TrafficPlatform.Model", dependencies);
        Assert.DoesNotContain(dependencies, name => Infrastructure.Any(name.Contains));
    }

    [Theory]
    [InlineData("Estimation")]
    [InlineData("Routing")]
    [InlineData("Optimization")]
    [InlineData("Simulation")]
    public void No_service_references_another(string service) =>
        Assert.DoesNotContain(Dependencies(ProjectIn($"services/{service}")), name => name.StartsWith("TrafficPlatform.Services.", StringComparison.Ordinal));

    [Theory]
    [InlineData("services/Estimation", "Platform.Loop Estimation Routing")]
    [InlineData("services/Routing", "Platform.Loop Estimation Routing")]
    [InlineData("services/Optimization", "SolverHost Optimization Timing")]
    [InlineData(
        "services/Simulation", "Platform.Loop Platform.Workers Control Estimation Routing Optimization Timing Signals Simulation Sumo")]
    public void A_service_carries_only_its_own_libraries(string service, string libraries) => Assert.Equal(
        Shared.Concat(libraries.Split(' ')).Select(library => $"TrafficPlatform.{library}").Order(),
        Dependencies(ProjectIn(service)).Where(name => name.StartsWith("TrafficPlatform.", StringComparison.Ordinal)).Distinct().Order());

    [Theory]
    [InlineData("services/Estimation", false)]
    [InlineData("services/Routing", false)]
    [InlineData("libraries/SolverHost", false)]
    [InlineData("services/Optimization", true)]
    public void The_light_services_and_outside_solvers_carry_no_OR_Tools(string project, bool carries) =>
        Assert.Equal(carries, Dependencies(ProjectIn(project)).Contains("Google.OrTools"));

    [Fact]
    public void Only_the_stores_speak_to_Redis() => Assert.Equal(
        ["ReleasedConstructors.cs"],
        PlatformFilesWith(@"StackExchange\.Redis|\.Add\(""[A-Z]+""|\.Commit(If)?Async\(|\bPacked\.|\.Unpack(All)?<")
            .Where(file => file.Directory.Name != "Storage")
            .Select(file => file.Name));

    [Fact]
    public void Only_the_wiring_asks_the_service_provider() => Assert.Equal(
        ["ReleasedConstructors.cs", "Wiring.cs"],
        PlatformFilesWith(@"IServiceProvider|ActivatorUtilities|Get(Required)?Services?\b").Select(file => file.Name).Order());

    [Fact]
    public void The_solution_holds_every_project()
    {
        var solution = File.ReadAllText(Path.Combine(TestEnvironment.RepositoryRoot, "TrafficPlatform.sln"));

        Assert.All(
            Directory.EnumerateFiles(TestEnvironment.RepositoryRoot, "*.csproj", SearchOption.AllDirectories)
                .Where(project => !project.Split(Path.DirectorySeparatorChar).Contains("releases")),
            project => Assert.Contains(Path.GetFileName(project), solution));
    }

    private static string ProjectIn(string folder) => Directory.GetFiles(Path.Combine(TestEnvironment.RepositoryRoot, folder), "*.csproj").Single();

    private static IEnumerable<FileInfo> PlatformFilesWith(string pattern) =>
        new DirectoryInfo(Path.Combine(TestEnvironment.RepositoryRoot, "libraries")).EnumerateDirectories("Platform*")
            .SelectMany(project => project.EnumerateFiles("*.cs", SearchOption.AllDirectories))
            .Where(file => Regex.IsMatch(File.ReadAllText(file.FullName), pattern));

    /// <summary>Packages, frameworks and projects, also those reached through other projects.</summary>
    private static IEnumerable<string> Dependencies(string project) =>
        XDocument.Load(project).Descendants().Where(item => item.Name.LocalName.EndsWith("Reference", StringComparison.Ordinal)).SelectMany(item =>
        {
            var name = item.Attribute("Include")!.Value;
            return item.Name.LocalName == "ProjectReference"
                ? Dependencies(Path.Combine(Path.GetDirectoryName(project)!, name.Replace('\\', '/'))).Append(Path.GetFileNameWithoutExtension(name))
                : [name];
        });
}
