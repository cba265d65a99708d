namespace TrafficPlatform.Distributed.Tests;

/// <param name="Started">In clock ticks since boot, which tells a process from a later one with its id.</param>
internal sealed record ProcessEntry(int Id, int Parent, string Name, string Started, string[] Arguments)
{
    public bool IsSame(ProcessEntry other) => (Id, Started) == (other.Id, other.Started);
}

/// <summary>Linux's list of living processes.</summary>
internal static class ProcessTable
{
    public static List<ProcessEntry> Read() =>
        [.. Directory.GetDirectories("/proc").Where(folder => Path.GetFileName(folder).All(char.IsDigit)).Select(Read).OfType<ProcessEntry>()];

    /// <summary>A process and all below it. Aspire's orchestrator leaves that tree, but names the process that it watches.</summary>
    public static List<ProcessEntry> StartedBy(int root)
    {
        var all = Read();
        HashSet<int> found = [root];
        while (all.Find(process => !found.Contains(process.Id) && (found.Contains(process.Parent) || found.Any(id => Watches(process, id)))) is { } next)
        {
            found.Add(next.Id);
        }

        return all.FindAll(process => found.Contains(process.Id));
    }

    private static bool Watches(ProcessEntry process, int id) => process.Name == "dcp" && process.Arguments.SkipWhile(argument => argument != "--monitor").ElementAtOrDefault(1) == $"{id}";

    private static ProcessEntry Read(string folder)
    {
        try
        {
            var stat = File.ReadAllText($"{folder}/stat");
            var (name, fields) = (stat[(stat.IndexOf('(') + 1)..stat.LastIndexOf(')')], stat[(stat.LastIndexOf(')') + 2)..].Split(' '));
            var arguments = name == "dcp" ? File.ReadAllText($"{folder}/cmdline").Split('\0') : [];
            return fields[0] == "Z" ? null : new(int.Parse(Path.GetFileName(folder), null), int.Parse(fields[1], null), name, fields[19], arguments);
        }
        catch (IOException)
        {
            return null;
        }
    }
}
