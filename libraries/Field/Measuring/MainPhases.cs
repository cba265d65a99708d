namespace TrafficPlatform.Field;

/// <summary>Finds the phases of the main street, which are the coordinated ones if any are. A log does not name them.</summary>
internal static class MainPhases
{
    /// <summary>Phases 2 and 6 are the main ones by custom, so they win against one that has a little more green.</summary>
    private const double CustomWeight = 1.25;

    /// <summary>The phase with the most green, and the longest of those that mostly run beside it.</summary>
    public static List<PhaseHistory> Of(SignalHistory signal)
    {
        var longest = signal.Phases
            .OrderByDescending(phase => Greens(phase).Sum(green => green.Length) * (phase.Number is 2 or 6 ? CustomWeight : 1)).ToList();
        return [.. longest.Take(1), .. longest.Skip(1).Where(phase => RunsBeside(phase, longest[0])).Take(1)];
    }

    private static IEnumerable<Green> Greens(PhaseHistory phase) => phase.Greens.Where(green => green.IsWhole);

    private static bool RunsBeside(PhaseHistory phase, PhaseHistory other)
    {
        var others = Greens(other).OrderBy(green => green.Start).ToList();
        var starts = others.ConvertAll(green => green.Start);
        bool IsShared(Green green)
        {
            var middle = green.Start + (green.Length / 2);
            var place = starts.BinarySearch(middle) is var found and >= 0 ? found : ~starts.BinarySearch(middle) - 1;
            return place >= 0 && middle < others[place].Yellow;
        }

        return 2 * Greens(phase).Count(IsShared) > Greens(phase).Count();
    }
}
