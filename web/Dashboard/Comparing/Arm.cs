using TrafficPlatform.Platform;

namespace TrafficPlatform.Web.Dashboard;

/// <summary>The runs of a comparison that differ only in their seed.</summary>
public sealed record Arm(string Name, string Colour, IReadOnlyList<RunInfo> Runs)
{
    /// <summary>Names each arm by its controller, and by whatever else tells it from the others.</summary>
    internal static Arm[] Of(IReadOnlyList<RunInfo> runs)
    {
        Func<RunInfo, string?>[] traits =
        [
            run => run.Scenario, run => run.Plant, run => run.CavShare is { } share ? $"{share:P0} CAVs" : null,
            run => run.UntilSeconds is { } until ? $"until {until} s" : null, Format.Label,
        ];
        var telling = traits.Where(trait => runs.Select(trait).Distinct().Count() > 1).ToArray();

        // Runs that still look alike may differ in settings, so a repeated seed starts a further arm.
        var named = runs
            .GroupBy(run => (Name: string.Join(", ", telling.Select(trait => trait(run)).OfType<string>().Prepend(run.Controller)), run.Seed))
            .SelectMany(alike => alike.Select((run, repeat) => (Run: run, Name: repeat == 0 ? alike.Key.Name : $"{alike.Key.Name} ({repeat + 1})")));
        var colour = 0;
        return
        [
            .. named.GroupBy(entry => entry.Name, entry => entry.Run)
                .OrderBy(arm => arm.Key != "fixed")
                .Select(arm => new Arm(arm.Key, Series.ColourAt(arm.Key == "fixed" ? 0 : ++colour), [.. arm])),
        ];
    }
}
