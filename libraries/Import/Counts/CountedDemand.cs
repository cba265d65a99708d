using TrafficPlatform.Sumo;
using static System.FormattableString;

namespace TrafficPlatform.Import;

/// <summary>The traffic that a table of counts gives on a scenario's roads, with all that has to be said about it.</summary>
internal sealed class CountedDemand
{
    private const int MostDoubts = 100;

    private readonly CountTable table;
    private readonly CountPlaces places;

    /// <param name="city">The scenario's SUMO files, if it has any.</param>
    /// <exception cref="InputException">The table has problems, or none of its counts can be placed.</exception>
    public CountedDemand(Scenario scenario, City? city, string path, string? period)
    {
        table = new CountTable(TextFile.ReadBytes(path), path, scenario, period);
        Roads = new CarRoads(scenario, city, asOneJunction: !table.IsByLink);
        places = new CountPlaces(table, Roads);
        var placed = table.Counts.Where(count => places[count.Subject].From is not null).ToList();
        var doubts = Doubts();
        if (placed.Count == 0)
        {
            var reasons = doubts.Select(doubt => new InputProblem(null, doubt.Place, doubt.Message));
            throw new InputException([new(path, null, "None of its counts could be placed."), .. reasons]);
        }

        var fit = RouteFit.Fit(Roads.Network.Scenario, [.. placed.Select(OnRoads), .. Banned(placed)]);
        var routes = fit.Routes.Select(Roads.Driven);
        Flows = [.. routes.Zip(fit.Flows, (route, flow) => new RoutedFlow(route, flow.FromMin, flow.ToMin, flow.VehPerHour))];
        if (Flows.Sum(flow => flow.Vehicles) > DemandFlow.MostVehicles)
        {
            throw TextFile.Refuse(path, Invariant($"The counts come to more than the limit of {DemandFlow.MostVehicles:N0} vehicles."));
        }

        var fitted = placed.Zip(fit.Counts).ToDictionary(pair => pair.First, pair => (double?)pair.Second.FittedVehPerHour);
        Report = new CountReport([.. table.Counts.Select(count => Reported(count, fitted.GetValueOrDefault(count)))]);
        DurationSeconds = (int)Math.Ceiling(60 * placed.Max(count => count.ToMin));
        WarnOfFit(fit, placed);
        var uncounted = Uncounted(placed).ToList();
        Warnings = [.. table.Remarks.Warnings, .. MainLosses(uncounted), .. doubts, .. uncounted];
    }

    public CarRoads Roads { get; }

    public IReadOnlyList<RoutedFlow> Flows { get; }

    public int DurationSeconds { get; }

    public CountReport Report { get; }

    public IReadOnlyList<RunWarning> Warnings { get; }

    public IEnumerable<string> Notes => table.Notes.Append(
        "Counts do not show where trips start and end, so other routes would fit too. Streets far from any count stay empty. "
            + "Nor do counts show the bursts within an interval, so the delay can be well below the street's.");

    private Count OnRoads(TableCount count) =>
        new(places[count.Subject].From!, places[count.Subject].To, count.FromMin, count.ToMin, count.Vehicles);

    /// <summary>A turn that the roads have and the table says does not exist gets no traffic, in every interval that is counted.</summary>
    private IEnumerable<Count> Banned(List<TableCount> placed) =>
        from interval in placed.Select(count => (count.FromMin, count.ToMin)).Distinct()
        from place in table.Absent.Select(subject => places[subject])
        where place.From is not null
        select new Count(place.From!, place.To, interval.FromMin, interval.ToMin, 0);

    /// <summary>One for each site, or for the movements of a site that share a reason. Zeros on a missing turn are none.</summary>
    private List<RunWarning> Doubts()
    {
        var doubts =
            from count in table.Counts.DistinctBy(count => count.Subject)
            let place = places[count.Subject]
            where place.From is null && (place.IsSiteUnknown || places.HasTraffic(count.Subject) || table.IsByLink)
            group count by (count.Subject.Site, place);
        return
        [
            .. doubts.Take(MostDoubts).Select(doubt =>
            {
                var (site, place) = doubt.Key;
                var movements = RunWarning.Some(
                    doubt.Select(count => count.Subject.Label).Select(label => site is null ? Spelling.Quote(label) : label));
                var what = site is null ? $"of {movements}" : place.IsSiteUnknown ? $"at site {Spelling.Quote($"{site}")}"
                    : $"of {movements} at site {Spelling.Quote($"{site}")}, which is junction {Spelling.Quote(place.Junction!)},";
                var advice = place.IsSiteUnknown ? " Give it its junction's id." : site is null ? "" : " Count them by link instead.";
                var vehicles = doubt.Sum(first => table.Counts.Where(count => count.Subject == first.Subject).Sum(count => count.Vehicles));
                var message = Invariant($"The {vehicles:N0} vehicles in the counts {what} were left out, because {place.Reason}.{advice}");
                return new RunWarning(WarningCodes.CountsLeftOut, message, table.Remarks.PlaceOf(doubt.First().Row));
            }),
        ];
    }

    /// <summary>A site that was not found harms no signal if every signal has counts of its own.</summary>
    private IEnumerable<RunWarning> MainLosses(List<RunWarning> uncounted)
    {
        var signals = Roads.Whole.Signals.Select(signal => signal.Id).ToHashSet();
        var homeless = Report.Counts.Where(count => count is { Junction: null, LeftOutBecause: not null })
            .Where(count => count.Site is null ? signals.Count > 0 : uncounted.Count > 0).ToList();
        return MainCounts.AtSignals(Report.Counts, junction => signals.Intersect([junction]))
            .Concat(MainCounts.Anywhere(homeless, Report.Counts));
    }

    /// <summary>A signal is taken as counted if anything is that arrives at it.</summary>
    private IEnumerable<RunWarning> Uncounted(List<TableCount> placed)
    {
        var counted = placed.Select(count => Roads.Whole.Links[Roads.Whole.IndexOf(places[count.Subject].From!)].To);
        if (Roads.Whole.Signals.Select(signal => signal.Id).Except(counted).ToList() is [_, ..] signals)
        {
            var message = Invariant($"Signals without counts carry only traffic between their neighbours: {signals.Count:N0}, which are ")
                + $"{RunWarning.Some(signals)}. Retiming would take the green from their side streets, so count them or lock them.";
            yield return new RunWarning(WarningCodes.VolumesMissing, message, "demand");
        }
    }

    private ReportedCount Reported(TableCount count, double? fittedVehPerHour)
    {
        var (subject, place) = (count.Subject, places[count.Subject]);
        return new(count.Row.Line, subject.Site?.ToString(), subject.Label, count.FromMin, count.ToMin, OnRoads(count).VehPerHour)
        {
            Start = table.ClockStart is { } start ? CountTimes.Format(start + count.FromMin) : null,
            Junction = place.Junction,
            FromLink = place.From,
            ToLink = place.To,
            MatchedBy = place.From is null ? null : place.Reason,
            FittedVehPerHour = fittedVehPerHour,
            LeftOutBecause = place.From is null ? place.Reason : null,
        };
    }

    private void WarnOfFit(FittedDemand fit, List<TableCount> placed)
    {
        if (fit.FilledGaps > 0)
        {
            var message = Invariant($"Gaps in the counts were filled from those before and after: {fit.FilledGaps:N0}.");
            table.Warn(WarningCodes.CountsAssumed, message);
        }

        var covered = 0.0;
        foreach (var count in placed.OrderBy(count => count.FromMin))
        {
            if (count.FromMin - covered > CountPeriods.LongestBridgeMinutes)
            {
                table.Warn(WarningCodes.CountsAssumed, Invariant($"Nothing was counted from minute {covered:0} to {count.FromMin:0} ")
                    + "of the run, so that time has no traffic. Choose a period to keep one stretch of the day.");
            }

            covered = Math.Max(covered, count.ToMin);
        }

        if (Report.MatchedShare < CountReport.WantedShare)
        {
            table.Warn(WarningCodes.CountsMissed, Invariant($"{Report.Summary} A model should match {100 * CountReport.WantedShare} %. ")
                + "Look for counts that contradict each other.");
        }
    }
}
