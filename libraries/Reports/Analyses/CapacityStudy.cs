using System.Globalization;
using TrafficPlatform.Capacity;
using TrafficPlatform.Model;
using TrafficPlatform.Scenarios;
using static System.FormattableString;

namespace TrafficPlatform.Reports;

/// <summary>What a user changes for one analysis, as it is typed in a command, an address or a form.</summary>
/// <param name="Volumes">Each such as <c>12:NBL=250</c>.</param>
/// <param name="Splits">Each such as <c>12:4=35</c>. They are made in this order.</param>
/// <param name="CavShare">Null for the scenario's own.</param>
internal sealed record CapacityChanges(IReadOnlyList<string> Volumes, IReadOnlyList<string> Splits, double? CavShare)
{
    public static CapacityChanges None { get; } = new([], [], null);

    public bool AreNone => this is { Volumes: [], Splits: [], CavShare: null };
}

/// <summary>The capacity analysis of one scenario, which can be asked again with changes at little cost.</summary>
internal sealed class CapacityStudy
{
    private const int MostChanges = 200;
    private const double LongestSplitSeconds = 3600;

    private readonly CapacityAnalyser analyser;

    /// <param name="fromMin">The start of the 15 minutes to analyse. Null for the busiest.</param>
    /// <exception cref="InputException">The scenario does not last until then.</exception>
    public CapacityStudy(Scenario scenario, double? fromMin)
    {
        var (network, endSeconds) = (new Network(scenario), TurnVolumes.EndSecondsOf(scenario));
        if (fromMin is { } minute && !(minute >= 0 && 60 * minute < endSeconds))
        {
            throw Refuse(
                "Start of the analysis", Invariant($"Give a minute from 0 to before {endSeconds / 60:0.#}, when the scenario ends."));
        }

        var toSeconds = Math.Min(endSeconds, (60 * fromMin) + TurnVolumes.QuarterSeconds ?? endSeconds);
        analyser = new CapacityAnalyser(network, TurnVolumes.AtPeak(network, 60 * fromMin ?? 0, toSeconds));
    }

    /// <summary>False for counted volumes, which are the same whenever the analysis starts.</summary>
    public bool FollowsDemand => !analyser.Volumes.AreCounted;

    /// <summary>A number that somebody has typed, with a decimal point or a comma. Null if it is none, or is negative.</summary>
    public static double? Number(string? text)
    {
        const NumberStyles Plain = NumberStyles.AllowDecimalPoint | NumberStyles.AllowLeadingWhite | NumberStyles.AllowTrailingWhite;

        // In 1,200 the comma may as well part the thousands.
        var isAmbiguous = text?.Trim() is [.., not '0', ',', _, _, _] or [_, _, .., ',', _, _, _];
        return !isAmbiguous && double.TryParse(text?.Replace(',', '.'), Plain, CultureInfo.InvariantCulture, out var number)
            && double.IsFinite(number)
            ? number
            : null;
    }

    /// <exception cref="InputException">A change cannot be read, names nothing that is there, or breaks a minimum.</exception>
    public CapacityAnalysis Analyse(CapacityChanges changes)
    {
        if (changes.Volumes.Count + changes.Splits.Count > MostChanges)
        {
            throw new InputException($"One analysis takes at most {MostChanges} changes. Make the others in the scenario.");
        }

        return changes.CavShare is not (null or (>= 0 and <= 1))
            ? throw Refuse("Share of CAVs", "Give a share from 0 to 1.")
            : analyser.Analyse([.. changes.Volumes.Select(VolumeOf)], [.. changes.Splits.Select(SplitOf)], changes.CavShare);
    }

    private static InputException Refuse(string place, string message) => new([new InputProblem(null, place, message)]);

    private static TurnVolume VolumeOf(string text)
    {
        var (site, turn, value) = Parts(text, "A volume is written as JUNCTION:TURN=VEH_PER_HOUR, such as 12:NBL=250");
        return Number(value) is <= MovementConditions.MostVehPerHour and var vehPerHour
            ? new TurnVolume(site, turn, vehPerHour)
            : throw Refuse($"Volume of {turn} at {site}", Invariant($"Give a number from 0 to {MovementConditions.MostVehPerHour}."));
    }

    private static (string Junction, int Phase, double Seconds) SplitOf(string text)
    {
        var (junction, phase, value) = Parts(text, "A split is written as JUNCTION:PHASE=SECONDS, such as 12:4=35");
        var place = $"Split of phase {phase} at {junction}";
        return !int.TryParse(phase, CultureInfo.InvariantCulture, out var number) ? throw Refuse(place, "Name the phase by its number.")
            : Number(value) is > 0 and <= LongestSplitSeconds and var seconds ? (junction, number, seconds)
            : throw Refuse(place, Invariant($"Give seconds above 0, up to {LongestSplitSeconds}."));
    }

    /// <summary>The last of each sign counts, since an id may have them too.</summary>
    private static (string Site, string Item, string Value) Parts(string text, string form)
    {
        var equals = text.LastIndexOf('=');
        var colon = equals < 0 ? -1 : text.LastIndexOf(':', equals);
        return colon > 0
            ? (text[..colon], text[(colon + 1)..equals].Trim(), text[(equals + 1)..])
            : throw new InputException($"{form}, but got {Spelling.Quote(text)}.");
    }
}
