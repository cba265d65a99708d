using static System.FormattableString;

namespace TrafficPlatform.Import;

/// <summary>Words the counts that found no place: each site, or the movements of a site that share a reason.</summary>
internal sealed class UnplacedCounts
{
    private const int MostWarnings = 100;

    public UnplacedCounts(CountSurvey survey, CountPlaces places)
    {
        // Zeros on a turn that is not there are no doubt.
        var doubts =
            from count in survey.Counts
            let place = places[count.Subject]
            where place.From is null && (place.IsSiteUnknown || places.HasTraffic(count.Subject) || count.Subject.Site is null)
            group count by (count.Subject.Site, place.Junction, place.Reason, place.IsSiteUnknown);
        foreach (var doubt in doubts)
        {
            var (site, junction, reason, isSiteUnknown) = doubt.Key;
            var labels = RunWarning.Some(doubt.Select(count => site is null ? Spelling.Quote(count.Subject.Label) : count.Subject.Label));
            var atSite = $"at site {Spelling.Quote($"{site}")}";
            var what = site is null ? $"of {labels}" : isSiteUnknown ? atSite : $"of {labels} {atSite}";
            var where = junction is null || junction == site?.ToString() ? "" : $", which is junction {Spelling.Quote(junction)},";
            var advice = isSiteUnknown ? " Give it its junction's id." : site is null ? "" : " Count them by link instead.";
            var vehicles = doubt.Sum(count => count.Vehicles);
            var message = Invariant($"The {vehicles:N0} vehicles in the counts {what}{where} were left out, because {reason}.{advice}");
            Vehicles.AddRange(vehicles > 0 ? [new(vehicles, $"{what}, because {reason}")] : []);
            Warnings.AddRange(Warnings.Count < MostWarnings ? [new(WarningCodes.CountsLeftOut, message, doubt.First().Source.Place)] : []);
        }
    }

    public List<RunWarning> Warnings { get; } = [];

    public List<LeftOutVehicles> Vehicles { get; } = [];
}
