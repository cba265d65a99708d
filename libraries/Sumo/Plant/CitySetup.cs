using System.Xml.Linq;

namespace TrafficPlatform.Sumo;

/// <summary>Prepares an imported scenario to run from its own SUMO files, without SUMO writing beside them.</summary>
internal static class CitySetup
{
    public static SumoSetup Prepare(Network network, PlantOptions options, string folder)
    {
        var city = City.Read(network.Scenario.SumoConfig!);
        ScenarioEdits.Check(network.Scenario, city);
        var config = city.Config;
        Dictionary<string, string> settings = new(config.Options);
        foreach (var (option, files) in config.Files.Where(files => files.Value.Length > 0 && (options.Gui || files.Key != "gui-settings-file")))
        {
            settings[option] = string.Join(',', files.Select((file, index) => Stage(city, file, folder, $"{option}-{index}")));
        }

        var share = network.Scenario.CavShare ?? 0;
        var setup = new SumoSetup(
            settings,
            city.Map,
            [.. network.Signals.Select(signal => Describe(network, signal, city))],
            id => share > 0 && new SeededRandom(options.Seed, StreamOf(id)).NextDouble() < share)
        {
            BeginSeconds = config.BeginSeconds,
            StepSeconds = config.StepSeconds,
            HasEnd = config.EndSeconds is not null,
            ChangesRoutes = city.ChangesRoutes,
            AlwaysRed = city.AlwaysRed,
        };
        var programs = network.Signals.Select(signal => Replacement(signal, setup, city.Plans[signal.Id], options.Signals));
        new XElement("additional", programs).Save(Path.Combine(folder, "programs.add.xml"));
        setup.AddFile("programs.add.xml");
        return setup;
    }

    /// <summary>FNV-1a. A vehicle's draws follow from its id, and so not from the order in which a controller lets it start.</summary>
    public static long StreamOf(string id) => id.Aggregate(unchecked((long)0xCBF29CE484222325), (hash, letter) => (hash ^ letter) * 0x100000001B3);

    /// <summary>SUMO splits file names at commas and expands % and $ in them, so a file with an unusual path is copied.</summary>
    private static string Stage(City city, string file, string folder, string name)
    {
        if (city.FilesWithOutputs.Contains(file))
        {
            return OutputFilter.Copy(file, folder);
        }

        if (!File.Exists(file) || file.All(letter => char.IsAsciiLetterOrDigit(letter) || "/\\:._- ".Contains(letter)))
        {
            return file;
        }

        File.Copy(file, Path.Combine(folder, name));
        return name;
    }

    /// <summary>The shipped states and intergreens, with the scenario's greens and offset, which the user may have edited.</summary>
    private static SumoSignal Describe(Network network, NetworkSignal signal, City city)
    {
        var (plan, map) = (city.Plans[signal.Id], city.Map);
        var ways = network.Movements.Where(movement => movement.Junction == signal.Junction)
            .SelectMany(movement => map.Carrying(map.Links[movement.From][^1].Outgoing)
                .Where(way => way.Signal == signal.Id && map.LinkOf(way.To.Edge) == movement.To)
                .Select(way => (Index: way.Head, Head: new SignalHead(movement.Index, map.StopLineLane(way.From)))))
            .Distinct()
            .ToLookup(way => way.Index, way => way.Head);
        var own = Enumerable.Range(0, plan.Steps[0].State.Length).Select(index => ways[index].FirstOrDefault(new SignalHead(-1, 0)));
        var further = ways.SelectMany(heads => heads.Skip(1).Select(head => (Index: heads.Key, Head: head))).ToList();
        var bare = new SumoSignal(signal.Id, new SignalLayout([], signal.OffsetSeconds, [.. own, .. further.Select(way => way.Head)]), [.. further.Select(way => way.Index)]);
        var program = plan.Steps.Select(step => new SignalStep(bare.FromSumo(step.State), step.Phase < 0 ? step.Seconds : signal.FixedGreenSeconds[step.Phase], step.Phase));
        return bare with { Layout = bare.Layout with { Program = [.. program] } };
    }

    /// <summary>The program to load over the shipped one, if any.</summary>
    private static XElement? Replacement(NetworkSignal signal, SumoSetup setup, StagePlan plan, SignalMode mode)
    {
        var sumo = setup.Signals[signal.Index];
        var steps = sumo.Layout.Program;
        var edited = signal.OffsetSeconds != plan.OffsetSeconds || !steps.Select(step => step.Seconds).SequenceEqual(plan.Steps.Select(step => step.Seconds));
        if (mode == SignalMode.Actuated && (plan.Program.IsStatic || edited))
        {
            return ProgramWriter.Actuated(sumo, setup.BeginSeconds, step =>
            {
                var (min, max) = plan.Limits[step] ?? (0, Math.Max(ProgramWriter.DefaultMaxGreenSeconds, steps[step].Seconds));
                return (Math.Max(min, signal.MinGreenSeconds[steps[step].Phase]), max);
            });
        }

        return edited ? ProgramWriter.Static(sumo, setup.BeginSeconds, "traffic-edited") : null;
    }
}
