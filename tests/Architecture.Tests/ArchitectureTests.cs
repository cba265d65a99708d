using System.Text.RegularExpressions;

namespace TrafficPlatform.Architecture.Tests;

public class ArchitectureTests
{
    /// <summary>It may fall. Before raising it, try to put the code where its only user is.</summary>
    private const int MostGrants = 27;

    private static readonly string[] Infrastructure = ["MassTransit", "RabbitMQ", "Redis", "Garnet", "AspNetCore", "Aspire"];

    /// <summary>The map in docs/architecture.md.</summary>
    private static readonly string[][] Layers =
    [
        ["Model"],
        ["Contracts", "Estimation", "Measures", "Routing", "Scenarios", "Sensing", "Signals", "Timing"],
        ["Capacity", "Optimization", "Simulation"],
        ["Sumo"],
        ["Control", "Field", "Import"],
        ["Retiming"],
        ["Reports"],
        ["Experiments"],
        ["ServiceDefaults"],
        ["Platform.Loop", "SolverHost"],
        ["Platform.Workers"],
        ["Platform"],
        ["Services.Estimation", "Services.Optimization", "Services.Routing", "Services.Simulation", "Web"],
        ["AppHost", "Cli"],
    ];

    public static TheoryData<string> Projects => [.. Project.All.Select(project => project.Name)];

    public static TheoryData<string> Algorithms => [.. Layers.Take(LayerOf("ServiceDefaults")).SelectMany(layer => layer)];

    public static TheoryData<string> Services =>
        [.. Project.All.Select(project => project.Name).Where(name => name.StartsWith("Services.", StringComparison.Ordinal))];

    [Fact]
    public void The_model_depends_on_nothing() => Assert.Equal(["Model"], Project.Named("Model").Carried);

    [Theory]
    [MemberData(nameof(Projects))]
    public void A_project_depends_only_on_earlier_layers(string name)
    {
        Assert.True(LayerOf(name) >= 0, $"{name} needs a layer, here and in docs/architecture.md.");
        Assert.DoesNotContain(Project.Named(name).References, other => LayerOf(other.Name) >= LayerOf(name));
    }

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void No_algorithm_library_knows_the_bus_the_store_or_the_web(string library)
    {
        var carried = Project.Named(library).Carried;

        Assert.Contains("Model", carried);
        Assert.DoesNotContain(carried, name => Infrastructure.Any(name.Contains));
    }

    [Theory]
    [MemberData(nameof(Services))]
    public void A_service_carries_no_code_for_files_reports_or_the_web(string service) =>
        Assert.Empty(Project.Named(service).Carried.Intersect(["Scenarios", "Import", "Reports", "Experiments", "Platform", "Web"]));

    [Theory]
    [InlineData("Services.Estimation")]
    [InlineData("Services.Routing")]
    [InlineData("Services.Optimization")]
    [InlineData("SolverHost")]
    public void Only_the_service_that_simulates_carries_plants_and_signals(string project) =>
        Assert.Empty(Project.Named(project).Carried.Intersect(["Simulation", "Sumo", "Signals", "Sensing", "Measures"]));

    [Theory]
    [InlineData("Services.Optimization")]
    [InlineData("SolverHost")]
    public void A_solver_is_hosted_without_the_storage_of_runs(string project) =>
        Assert.DoesNotContain("Platform.Loop", Project.Named(project).Carried);

    [Theory]
    [InlineData("Services.Estimation", false)]
    [InlineData("Services.Routing", false)]
    [InlineData("SolverHost", false)]
    [InlineData("Services.Optimization", true)]
    public void The_light_services_and_outside_solvers_carry_no_OR_Tools(string project, bool carries) =>
        Assert.Equal(carries, Project.Named(project).Carried.Contains("Google.OrTools"));

    [Fact]
    public void Internals_are_granted_only_upward_and_seldom()
    {
        var grants = Project.All.SelectMany(project => project.Friends, (owner, friend) => (Owner: owner, Friend: friend)).ToList();

        Assert.All(grants, grant => Assert.Contains(grant.Owner.Name, grant.Friend.Carried));
        Assert.InRange(grants.Count, 0, MostGrants);
    }

    [Fact]
    public void Internals_are_granted_only_in_project_files() => Assert.DoesNotContain(
        Project.All.SelectMany(project => Directory.EnumerateFiles(project.Folder, "*.cs", SearchOption.AllDirectories))
            .Where(file => !file.Split(Path.DirectorySeparatorChar).Contains("obj")),
        file => File.ReadAllText(file).Contains("InternalsVisibleTo", StringComparison.Ordinal));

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

    private static int LayerOf(string project) => Array.FindIndex(Layers, layer => layer.Contains(project));

    private static IEnumerable<FileInfo> PlatformFilesWith(string pattern) =>
        new DirectoryInfo(Path.Combine(TestEnvironment.RepositoryRoot, "libraries")).EnumerateDirectories("Platform*")
            .SelectMany(project => project.EnumerateFiles("*.cs", SearchOption.AllDirectories))
            .Where(file => Regex.IsMatch(File.ReadAllText(file.FullName), pattern));
}
