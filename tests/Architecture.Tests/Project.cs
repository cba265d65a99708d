using System.Xml.Linq;

namespace TrafficPlatform.Architecture.Tests;

/// <summary>A project of the product, as its file describes it. Its name is that of its assembly, without the product's.</summary>
internal sealed class Project(string file)
{
    private const string Prefix = "TrafficPlatform.";

    private static readonly string[] Folders = ["libraries", "ServiceDefaults", "services", "web", "cli", "AppHost"];

    private readonly XDocument document = XDocument.Load(file);

    public static IReadOnlyList<Project> All { get; } =
    [
        .. Folders.Select(folder => Path.Combine(TestEnvironment.RepositoryRoot, folder))
            .SelectMany(folder => Directory.GetDirectories(folder).Append(folder))
            .SelectMany(folder => Directory.GetFiles(folder, "*.csproj"))
            .Select(path => new Project(path)),
    ];

    public string Name => NameOf(Path.GetFileNameWithoutExtension(file));

    public string Folder => Path.GetDirectoryName(file);

    /// <summary>Whether it is one of the packages that users program against.</summary>
    public bool IsPackage => Has("IsPackable") && !Has("PackAsTool");

    public IEnumerable<Project> References =>
        Items("ProjectReference").Select(path => Named(NameOf(Path.GetFileNameWithoutExtension(path))));

    /// <summary>Itself, and the projects, packages and frameworks that it reaches.</summary>
    public IReadOnlyList<string> Carried => field ??=
        [.. References.SelectMany(other => other.Carried).Union([Name, .. Items("PackageReference"), .. Items("FrameworkReference")])];

    /// <summary>The projects of the product that see its internals.</summary>
    public IEnumerable<Project> Friends => Items("InternalsVisibleTo")
        .Where(assembly => !assembly.EndsWith(".Tests", StringComparison.Ordinal))
        .Select(assembly => Named(NameOf(assembly)));

    public static Project Named(string name) => All.Single(project => project.Name == name);

    public override string ToString() => Name;

    private static string NameOf(string assembly) => assembly == "traffic" ? "Cli" : assembly[Prefix.Length..];

    private bool Has(string property) => document.Descendants(property).Any(value => value.Value == "true");

    private IEnumerable<string> Items(string kind) =>
        document.Descendants(kind).SelectMany(item => item.Attribute("Include").Value.Split(';'));
}
