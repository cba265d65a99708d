using System.Xml.Linq;

namespace TrafficPlatform.Control.Tests;

public class ArchitectureTests
{
    private static readonly string[] Infrastructure = ["MassTransit", "RabbitMQ", "Redis", "Garnet", "AspNetCore", "Aspire"];

    [Fact]
    public void The_model_depends_on_nothing() => Assert.Empty(Dependencies(ProjectIn("libraries/Model")));

    [Theory]
    [InlineData("Scenarios")]
    [InlineData("Estimation")]
    [InlineData("Routing")]
    [InlineData("Optimization")]
    [InlineData("Signals")]
    [InlineData("Simulation")]
    [InlineData("Sumo")]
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

    [Fact]
    public void The_solution_holds_every_project()
    {
        var solution = File.ReadAllText(Path.Combine(TestEnvironment.RepositoryRoot, "TrafficPlatform.sln"));

        Assert.All(
            Directory.EnumerateFiles(TestEnvironment.RepositoryRoot, "*.csproj", SearchOption.AllDirectories),
            project => Assert.Contains(Path.GetFileName(project), solution));
    }

    private static string ProjectIn(string folder) => Directory.GetFiles(Path.Combine(TestEnvironment.RepositoryRoot, folder), "*.csproj").Single();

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
