using System.IO.Compression;
using static TrafficPlatform.Compatibility.Tests.RecordedCommand;

namespace TrafficPlatform.Compatibility.Tests;

/// <summary>Has a release's own program write the folder that later versions are tested against.</summary>
internal sealed class Recorder(Tool tool, Release release)
{
    /// <summary>Edits to an imported scenario, of each kind that the SUMO plant applies.</summary>
    private const string CityEdits =
        "--cav-share 0.3 --min-green 7 --set sensors.missedHdvShare=0.1 --set vehicles.cavTimeGapSeconds=1.1";

    private static readonly string Inputs = Path.Combine(Release.Project, "inputs");

    private static readonly string[] ScenarioKinds = ["defaults", "every-key"];

    /// <summary>Keys that only an editor, or a scenario with its SUMO files at hand, has.</summary>
    private static readonly string[] UnrecordedKeys = ["$schema", "sumoConfig", "sumoHash", "heads"];

    private static readonly (string Name, string CommandLine, bool IsPinned)[] Commands =
    [
        ("run-defaults", $"run scenarios/defaults.yaml --controller fixed --out {Output}", true),
        ("run-every-key", $"run scenarios/every-key.json --controller fixed --seed 2 --out {Output}", true),
        ("run-demand-table", "run scenarios/every-key.yaml --demand scenarios/every-key.csv --controller fixed", true),
        ("run-solver", $"run scenarios/defaults.json --demand scenarios/defaults.csv --controller headway --out {Output}", false),
        ("run-corridor", $"run scenarios/corridor.json --controller fixed --until 600 --out {Output}", true),
        ("retime-corridor", $"retime scenarios/corridor.json --lock 1 --lock 2 --lock 3 --out {Output}", false),
        ("compare", $"compare scenarios/defaults.yaml --controllers fixed,lookahead --seeds 1-2 --out {Output}", false),
        ("plan-defaults", "plan scenarios/defaults.yaml --state states/defaults.json", false),
        ("plan-every-key", "plan scenarios/every-key.yaml --state states/every-key.json", false),
        ("validate", "validate scenarios/grid.json", false),
        ("sumo-imported", $"run scenarios/city.yaml --controller fixed --out {Output}", false),
        ("sumo-imported-and-edited", "run scenarios/city-edited.json --controller lookahead", false),
        ("sumo-defaults", "run scenarios/defaults.json --plant sumo --controller actuated", false),
        ("sumo-street", "run scenarios/street.json --plant sumo --controller fixed", false),
        ("sumo-every-key", "run scenarios/every-key.yaml --plant sumo --controller headway", false),
    ];

    /// <param name="source">A checkout of the release, for its examples.</param>
    /// <returns>The folder that was written.</returns>
    public static async Task<string> RecordAsync(Tool tool, string source)
    {
        var release = Release.Of(tool.ReleaseName);
        Assert.False(Directory.Exists(release.Folder), $"{release.Version} is recorded already, and a release's files never change.");
        var recorder = new Recorder(tool, release);
        recorder.CopyInputs();
        recorder.CopyExamples(source);
        recorder.WriteScenarios();
        recorder.ImportCity();
        recorder.RunCommands();
        recorder.RunExperiment();
        await recorder.DescribeAsync();
        await recorder.FillRedisAsync();
        await recorder.FillEmbeddedStoreAsync();
        return release.Folder;
    }

    /// <summary>Files that users write and the program only reads. The recorded commands show that the release accepts them.</summary>
    private void CopyInputs()
    {
        void Copy(string input, string name) => File.Copy(Path.Combine(Inputs, input), Folders.Prepare(release.PathOf(name)));
        Array.ForEach(ScenarioKinds, kind => Copy($"{kind}.state.json", $"{Release.States}/{kind}.json"));
        Copy("measurement.json", Release.Measurement);
        Copy("experiment.yaml", Release.ExperimentFile);
    }

    private void CopyExamples(string source)
    {
        var examples = Path.Combine(source, Release.Examples);
        Folders.Copy(examples, release.PathOf(Release.Examples), TrackedFiles(examples));
    }

    /// <summary>A link to a folder, such as that to the Python package, stands for the files in it.</summary>
    private static IEnumerable<string> TrackedFiles(string folder)
    {
        IEnumerable<string> FilesOf(string entry) => Path.Combine(folder, entry) is var path && Directory.Exists(path)
            ? TrackedFiles(path).Select(file => $"{entry}/{file}")
            : [entry];
        return Child.Run("git", ["ls-files"], folder).Split('\n', StringSplitOptions.RemoveEmptyEntries).SelectMany(FilesOf);
    }

    private void WriteScenarios()
    {
        using var work = new TemporaryFolder();
        Folders.Copy(Inputs, work.Path);
        foreach (var (kind, extension) in ScenarioKinds.SelectMany(kind => new[] { (kind, "yaml"), (kind, "json"), (kind, "csv") }))
        {
            tool.Run(work.Path, $"generate copy {kind}.yaml --out {Release.Scenarios}/{kind}.{extension}");
        }

        tool.Run(work.Path, $"generate grid --size 2x1 --out {Release.Scenarios}/grid.json");
        tool.Run(work.Path, $"generate copy street.yaml --out {Release.Scenarios}/street.json");
        tool.Run(work.Path, $"generate corridor --out {Release.Corridor}");
        tool.Run(work.Path, $"import {Release.SynchroFile} --out {Release.Scenarios}/corridor.json");
        File.Delete(work.File($"{Release.Scenarios}/corridor-geh.csv"));

        tool.Run(work.Path, "generate schema --out schema.json");
        var written = string.Concat(Directory.GetFiles(work.File(Release.Scenarios), "*.json").Select(File.ReadAllText));
        var unset = KeysOfSchema(Json.Read(work.File("schema.json"))).Except(UnrecordedKeys).Where(key => !written.Contains($"\"{key}\":"));
        Assert.False(unset.Any(), $"The scenarios in inputs leave these keys at their defaults: {string.Join(", ", unset)}.");
        Folders.Copy(work.File(Release.Scenarios), release.PathOf(Release.Scenarios));
    }

    private static IEnumerable<string> KeysOfSchema(JsonNode schema) => schema switch
    {
        JsonObject members => members
            .SelectMany(member => KeysOfSchema(member.Value))
            .Concat(members["properties"]?.AsObject().Select(property => property.Key) ?? []),
        JsonArray items => items.SelectMany(KeysOfSchema),
        _ => [],
    };

    private void ImportCity()
    {
        using var work = new TemporaryFolder();
        Folders.Copy(Path.Combine(Inputs, "city"), work.Path);
        const string Conversion = "-n city.nod.xml -e city.edg.xml -o city.net.xml -X never --no-turnarounds --crossings.guess";
        Child.Run(TestEnvironment.Program("netconvert"), Conversion.Split(' '), work.Path);

        var scenarios = release.PathOf(Release.Scenarios);
        Folders.Copy(work.Path, Path.Combine(scenarios, "city"), ["city.sumocfg", "city.net.xml", "city.rou.xml"]);
        tool.Run(scenarios, "import city/city.sumocfg --out city.yaml");
        tool.Run(scenarios, "import city/city.sumocfg --out city.json");
        tool.Run(scenarios, $"generate copy city.yaml {CityEdits} --out city-edited.json");
    }

    private void RunCommands()
    {
        foreach (var (name, commandLine, isPinned) in Commands)
        {
            using var work = release.Copy(Release.Scenarios, Release.States);
            var command = new RecordedCommand(commandLine, isPinned, tool.Run(work.Path, commandLine), Folders.Files(work.File(Output)));
            var folder = release.PathOf($"{Release.Commands}/{name}");
            Json.Write(Path.Combine(folder, FileName), command);
            Folders.Copy(work.File(Output), Path.Combine(folder, Output), command.KeptFiles());
        }
    }

    /// <summary>Runs go in order of seed, so the first seed alone leaves the outcomes that an interruption half-way does.</summary>
    private void RunExperiment()
    {
        using var work = release.Copy(Release.Scenarios, Release.Experiment);
        var (file, commandLine) = (work.File(Release.ExperimentFile), $"experiment {Release.ExperimentFile} --out {Output}");
        var definition = File.ReadAllText(file);
        File.WriteAllText(file, definition.Replace("seeds: 1-2", "seeds: 1"));
        tool.Run(work.Path, commandLine);
        Folders.Copy(work.File(Output), release.PathOf(Release.HalfDone));

        File.WriteAllText(file, definition);
        tool.Run(work.Path, commandLine);
        Folders.Copy(work.File(Output), release.PathOf(Release.Done), ["runs.csv", "summary.csv", "cycles.csv"]);
    }

    /// <summary>The API's description, and the scenarios with the release's defaults filled in, which only the API shows.</summary>
    private async Task DescribeAsync()
    {
        using var data = new TemporaryFolder();
        using var server = await Server.StartAsync(tool, data.Path);
        var description = await server.GetAsync(Server.OpenApi);
        description.AsObject().Remove("servers");
        Json.Write(release.PathOf(Release.OpenApi), description);

        foreach (var file in Directory.GetFiles(release.PathOf(Release.Scenarios), "*.json"))
        {
            // A server refuses a scenario that names a path.
            var scenario = Json.Read(file);
            scenario.AsObject().Remove("sumoConfig");
            scenario.AsObject().Remove("synchroFile");
            Json.Write(data.File("upload.json"), scenario);
            var upload = await server.UploadAsync(data.File("upload.json"));
            Json.Write(release.PathOf(Release.AsRead(file)), await server.GetAsync($"{Server.Scenarios}/{upload}"));
        }
    }

    private async Task FillRedisAsync()
    {
        using var data = new TemporaryFolder();
        using var redis = new Redis();
        using var server = await Server.StartAsync(tool, data.Path, redis, StoreFiller.WorkerRoom);
        Json.Write(release.PathOf(Release.RedisContents), await new StoreFiller(server, release).FillAsync());

        // The layout is read while leases are held. The dump has none, so opening it does not depend on the clock.
        await File.WriteAllLinesAsync(release.PathOf(Release.StoreLayout), await StoreLayout.ReadAsync(redis));
        server.Stop();
        await redis.DumpAsync(release.PathOf(Release.RedisDump));
    }

    private async Task FillEmbeddedStoreAsync()
    {
        using var data = new TemporaryFolder();
        using var server = await Server.StartAsync(tool, data.Path, room: StoreFiller.WorkerRoom);
        Json.Write(release.PathOf(Release.EmbeddedContents), await new StoreFiller(server, release).FillAsync());
        server.Stop();
        tool.Run(release.Folder, $"backup {Release.Backup} --data {data.Path}");
        await ZipFile.CreateFromDirectoryAsync(data.Path, release.PathOf(Release.EmbeddedFolder), CompressionLevel.SmallestSize, false);
    }
}
