using TrafficPlatform.Sumo;
using static System.FormattableString;

namespace TrafficPlatform.Import;

/// <summary>The traffic that some tables of counts give on a scenario's roads, with all that has to be said about it.</summary>
internal sealed class CountedDemand
{
    private readonly CountSurvey survey;
    private readonly CountPlaces places;
    private readonly List<TableCount> placed;

    /// <param name="city">The scenario's SUMO files, if it has any.</param>
    /// <exception cref="InputException">A table has problems, or none of the counts can be placed.</exception>
    public CountedDemand(Scenario scenario, City? city, ImportOptions options)
    {
        var matcher = new Lazy<SiteMatcher>(() => new SiteMatcher(new CarRoads(scenario, city, asOneJunction: true)));
        survey = new CountSurvey(options, scenario, matcher);
        places = new CountPlaces(survey, scenario, city, matcher);
        placed = [.. survey.Counts.Where(count => places[count.Subject].From is not null)];
        var unplaced = new UnplacedCounts(survey, places);
        if (placed.Count == 0)
        {
            var reasons = unplaced.Warnings.Select(doubt => new InputProblem(null, doubt.Place, doubt.Message));
            throw new InputException([new(options.Counts, null, "None of its counts could be placed."), .. reasons]);
        }

        List<Count> targets = [.. placed.Select(OnRoads), .. Banned()];
        var fit = RouteFit.Fit(Roads.Network.Scenario, targets, Roads.Whole);
        var routes = fit.Routes.Select(Roads.Driven);
        Flows = [.. routes.Zip(fit.Flows, (route, flow) => new RoutedFlow(route, flow.FromMin, flow.ToMin, flow.VehPerHour))];
        if (Flows.Sum(flow => flow.Vehicles) > DemandFlow.MostVehicles)
        {
            var excess = Invariant($"The counts come to more than the limit of {DemandFlow.MostVehicles:N0} vehicles.");
            throw TextFile.Refuse(options.Counts, excess);
        }

        var fitted = placed.Zip(fit.Counts).ToDictionary(pair => pair.First, pair => (double?)pair.Second.FittedVehPerHour);
        Report = new CountReport([.. survey.Counts.Select(count => Reported(count, fitted.GetValueOrDefault(count)))])
        {
            Reconciliation = Reconcile(fit, targets, unplaced),
        };
        DurationSeconds = (int)Math.Ceiling(60 * placed.Max(count => count.ToMin));
        WarnOfFit(fit);
        var uncounted = Uncounted().ToList();
        Warnings =
        [
            .. MainLosses(anySignalUncounted: uncounted.Count > 0), .. survey.Warnings, .. unplaced.Warnings, .. uncounted,
            .. EmptyTurns.Of(Roads, Sites, targets, fit.Routes),
        ];
    }

    public CarRoads Roads => places.Roads;

    public IReadOnlyList<RoutedFlow> Flows { get; }

    public int DurationSeconds { get; }

    /// <inheritdoc cref="AnalysisSettings.ClockStartMin"/>
    public double? ClockStartMin => survey.ClockStart % TimeSpan.MinutesPerDay;

    public CountReport Report { get; }

    public IReadOnlyList<RunWarning> Warnings { get; }

    public IEnumerable<string> Notes => survey.Remarks.Notes.Append(
        "Counts do not show where trips start and end, so other routes would fit too. Streets far from any count stay empty. "
            + "Nor do counts show the bursts within an interval, so the delay can be well below the street's.");

    /// <summary>The junctions that were counted by their turns.</summary>
    private HashSet<string?> Sites =>
        [.. placed.Where(count => count.Subject.Site is not null).Select(count => places[count.Subject].Junction)];

    private Count OnRoads(TableCount count) =>
        new(places[count.Subject].From!, places[count.Subject].To, count.FromMin, count.ToMin, count.Vehicles);

    /// <summary>
    /// A turn that the roads have and the table says does not exist gets no traffic, in every interval that is counted. Nor does a
    /// second way for a movement.
    /// </summary>
    private IEnumerable<Count> Banned()
    {
        var absent = survey.Absent.Select(subject => places[subject]).Where(place => place.From is not null).ToList();
        var parallel = absent.Concat(placed.Select(count => places[count.Subject])).SelectMany(place => place.Parallel).Distinct();
        List<(string From, string? To)> turns = [.. absent.Select(place => (place.From!, place.To)), .. parallel];
        return
            from interval in placed.Select(count => (count.FromMin, count.ToMin)).Distinct()
            from turn in turns
            select new Count(turn.From, turn.To, interval.FromMin, interval.ToMin, 0);
    }

    private CountReconciliation Reconcile(FittedDemand fit, List<Count> targets, UnplacedCounts unplaced)
    {
        var links = Roads.Network.Links;
        var sites = Sites;
        var counted = targets.Select(count => (count.From, count.To)).ToHashSet();
        int UncountedTurns(int[] route) => route.Zip(route.Skip(1))
            .Count(turn => sites.Contains(links[turn.First].To) && !counted.Contains((links[turn.First].Id, links[turn.Second].Id)));
        var leftOut = survey.Remarks.LeftOut.Concat(unplaced.Vehicles).GroupBy(part => part.Reason)
            .Select(same => new LeftOutVehicles(same.Sum(part => part.Vehicles), same.Key)).OrderByDescending(part => part.Vehicles);
        return new CountReconciliation(survey.VehiclesInFiles, placed.Sum(count => count.Vehicles), [.. leftOut])
        {
            Unread = survey.Remarks.NotUnderstood.Sum(part => part.Vehicles),
            FilledIn = fit.FilledVehicles,
            OnUncountedTurns = fit.Routes.Zip(Flows, (route, flow) => UncountedTurns(route) * flow.Vehicles).Sum(),
            Carried = fit.Counts.Sum(each => each.FittedVehPerHour * (each.Count.ToMin - each.Count.FromMin) / 60),
            Trips = Flows.Sum(flow => flow.Vehicles),
        };
    }

    /// <summary>A site that was not found harms no signal if every signal has counts of its own.</summary>
    private IEnumerable<RunWarning> MainLosses(bool anySignalUncounted)
    {
        var homeless = Report.Counts.Where(count => count is { Junction: null, LeftOutBecause: not null })
            .Where(count => count.Site is null || anySignalUncounted);

        // Columns that were not understood are summed over the whole of their files, and so are weighed at the share that was kept.
        var unread = survey.Remarks.NotUnderstood;
        var (kept, unreadVehicles) = (Report.Counts.Sum(count => count.Vehicles), unread.Sum(part => part.Vehicles));
        var keptShare = survey.VehiclesInFiles > unreadVehicles ? kept / (survey.VehiclesInFiles - unreadVehicles) : 1;
        var anywhere = MainCounts.Anywhere(
            homeless, unread.ConvertAll(part => part with { Vehicles = keptShare * part.Vehicles }), kept + (keptShare * unreadVehicles));
        return MainCounts.AtSignals(Report.Counts, Roads.SignalsAt).Concat(Roads.Whole.Signals.Count > 0 ? anywhere : []);
    }

    /// <summary>A signal is taken as counted if anything is that arrives at it.</summary>
    private IEnumerable<RunWarning> Uncounted()
    {
        var counted = placed.Select(count => Roads.Network.Links[Roads.Network.IndexOf(places[count.Subject].From!)].To)
            .OfType<string>().Distinct().SelectMany(Roads.SignalsAt);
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
        return new(count.Source.Row.Line, subject.Site?.ToString(), subject.Label, count.FromMin, count.ToMin, OnRoads(count).VehPerHour)
        {
            Source = survey.HasSeveralSheets ? count.Source.Place : null,
            Start = survey.ClockStart is { } start ? CountTimes.Format(start + count.FromMin) : null,
            Junction = place.Junction,
            FromLink = place.From,
            ToLink = place.To,
            MatchedBy = place.From is null ? null : place.Reason,
            FittedVehPerHour = fittedVehPerHour,
            LeftOutBecause = place.From is null ? place.Reason : null,
        };
    }

    private void WarnOfFit(FittedDemand fit)
    {
        if (fit.FilledGaps > 0)
        {
            survey.Warn(WarningCodes.CountsAssumed, Invariant($"Gaps in the counts were filled with {fit.FilledVehicles:N0} vehicles. ")
                + Invariant($"Intervals that were filled from those before and after: {fit.FilledGaps:N0}."));
        }

        var covered = 0.0;
        foreach (var count in placed.OrderBy(count => count.FromMin))
        {
            if (count.FromMin - covered > CountPeriods.LongestBridgeMinutes)
            {
                survey.Warn(WarningCodes.CountsAssumed, Invariant($"Nothing was counted from minute {covered:0} to {count.FromMin:0} ")
                    + "of the run, so that time has no traffic. Choose a period to keep one stretch of the day.");
            }

            covered = Math.Max(covered, count.ToMin);
        }

        if (Report.MatchedShare < CountReport.WantedShare)
        {
            survey.Warn(WarningCodes.CountsMissed, Invariant($"{Report.Summary} A model should match {100 * CountReport.WantedShare} %. ")
                + "Look for counts that contradict each other.");
        }
    }
}
