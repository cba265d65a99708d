namespace TrafficPlatform.Platform;

/// <summary>What to look for among the stored runs. Whatever is null or empty matches every run.</summary>
/// <param name="Text">Words that each have to occur in its controller, scenario, label, changes, plant or id, in any case.</param>
internal sealed record RunSearch(string? Text, RunStatus? Status, string? Controller)
{
    private readonly string[] words = (Text ?? "").Split(' ', StringSplitOptions.RemoveEmptyEntries);

    public bool IsEmpty => words.Length == 0 && Status is null && string.IsNullOrEmpty(Controller);

    /// <returns>Null if there is no such status.</returns>
    public static RunStatus? StatusNamed(string? name) =>
        Enum.GetValues<RunStatus>().Cast<RunStatus?>()
            .FirstOrDefault(status => $"{status}".Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>Reads the whole list, unless there is nothing to look for.</summary>
    public async Task<Page<RunInfo>> ListAsync(RunService runs, int offset, int limit, string? group)
    {
        if (IsEmpty)
        {
            return await runs.ListAsync(offset, limit, group);
        }

        Paging.Check(offset, limit);
        List<RunInfo> found = [];
        for (var (read, total) = (0, 1); read < total; read += Paging.MaxLimit)
        {
            var page = await runs.ListAsync(read, Paging.MaxLimit, group);
            found.AddRange(page.Items.Where(Matches));
            total = page.Total;
        }

        // A run that is submitted meanwhile pushes another onto the next page too.
        found = [.. found.DistinctBy(run => run.Id)];
        return new([.. found.Skip(offset).Take(limit)], found.Count, offset, limit);
    }

    private bool Matches(RunInfo run)
    {
        var described = string.Join(' ', RunNames.Controller(run), run.Scenario, run.Label, RunNames.Details(run), run.Plant);
        return (Status ?? run.Status) == run.Status && (string.IsNullOrEmpty(Controller) || Controller == run.Controller)
            && words.All(word => word == run.Id || described.Contains(word, StringComparison.OrdinalIgnoreCase));
    }
}
