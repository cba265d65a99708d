namespace TrafficPlatform.Compatibility.Tests;

/// <summary>A folder of what one release wrote.</summary>
internal sealed record Release(string Folder)
{
    public const string Scenarios = "scenarios";
    public const string Corridor = $"{Scenarios}/corridor";
    public const string SynchroFile = $"{Corridor}/mill-road.csv";
    public const string States = "states";
    public const string Examples = "examples";
    public const string OpenApi = "openapi.json";

    public const string Experiment = "experiment";
    public const string ExperimentFile = $"{Experiment}/experiment.yaml";
    public const string HalfDone = $"{Experiment}/half-done";
    public const string Done = $"{Experiment}/done";

    public const string Commands = "commands";

    public const string RedisDump = "store/dump.rdb";
    public const string StoreLayout = "store/layout.txt";
    public const string RedisContents = "store/redis.json";
    public const string EmbeddedFolder = "store/embedded.zip";
    public const string EmbeddedContents = "store/embedded.json";
    public const string Backup = "store/backup.zip";
    public const string Measurement = "store/measurement.json";

    public static string Project { get; } = Path.Combine(TestEnvironment.RepositoryRoot, "tests", "Compatibility.Tests");

    private static string Root => Path.Combine(Project, "releases");

    public static IEnumerable<Release> All => Directory.GetDirectories(Root).Order().Select(folder => new Release(folder));

    public static TheoryData<string> Versions => [.. All.Select(release => release.Version)];

    public string Version => Path.GetFileName(Folder);

    public static Release Of(string version) => new(Path.Combine(Root, version));

    /// <summary>The releases that wrote a file or a folder which the first did not.</summary>
    public static TheoryData<string> With(string name) => [.. All.Where(release => release.Has(name)).Select(release => release.Version)];

    /// <summary>The file that holds a scenario as the release understood it, with every default filled in.</summary>
    public static string AsRead(string scenario) => $"as-read/{Path.GetFileNameWithoutExtension(scenario)}.json";

    /// <summary>A row for each release and each of its files or folders that match.</summary>
    public static TheoryData<string, string> Each(string folder, params string[] patterns) =>
    [
        .. from release in All
           from pattern in patterns
           from entry in Directory.GetFileSystemEntries(release.PathOf(folder), pattern).Order()
           select (release.Version, $"{folder}/{Path.GetFileName(entry)}"),
    ];

    public string PathOf(string name) => Path.Combine(Folder, name);

    public bool Has(string name) => Path.Exists(PathOf(name));

    public JsonNode ReadJson(string name) => Json.Read(PathOf(name));

    /// <summary>A folder to run commands in, so that no test writes among the release's files.</summary>
    public TemporaryFolder Copy(params string[] folders)
    {
        var copy = new TemporaryFolder();
        Array.ForEach(folders, folder => Folders.Copy(PathOf(folder), copy.File(folder)));
        return copy;
    }
}
