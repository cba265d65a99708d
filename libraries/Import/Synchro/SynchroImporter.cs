namespace TrafficPlatform.Import;

/// <summary>Reads a network, its volumes and its plans from Synchro's combined UTDF file.</summary>
internal static class SynchroImporter
{
    public const int PeriodMinutes = 60;

    /// <summary>Synchro's default of 25 ft from front to front in a queue.</summary>
    private const double UsualSpacingMetres = 7.6;

    private const double LeastSpacingMetres = 3, MostSpacingMetres = 20;

    /// <summary>The part of that spacing which is the gap. Only their sum matters to the traffic.</summary>
    private const double GapShare = 1.0 / 3;

    /// <summary>About how fast a flowing queue crosses the stop line, as a share of the limit.</summary>
    private const double DischargeSpeedShare = 0.8;

    private const double QuickestReactionSeconds = 0.8, SlowestReactionSeconds = 3;

    /// <param name="withVolumes">False if the demand is going to come from elsewhere.</param>
    /// <param name="hasPeak">Whether the volumes get a <see cref="PeakQuarter"/>.</param>
    /// <exception cref="InputException">The file is damaged, or is not UTDF.</exception>
    public static ImportResult Import(
        byte[] content, string fileName, bool withVolumes = true, bool isLeftHand = false, bool hasPeak = false)
    {
        var file = new UtdfFile(content, fileName);
        var notes = new SynchroNotes(file) { HasPeak = hasPeak };
        var (map, plans) = (new SynchroMap(file, isLeftHand, notes), SynchroPlan.ReadAll(file));
        var parts = new SynchroJunctions(file, map, plans, notes);
        var name = Spelling.Printable(Path.GetFileNameWithoutExtension(fileName)).Trim();
        var scenario = new Scenario
        {
            Version = Scenario.DesignVersion,
            Name = name.Length > 0 ? name : "synchro",
            Description = "Imported from Synchro.",
            DurationSeconds = PeriodMinutes * 60,
            LeftHand = isLeftHand,
            Junctions = parts.Junctions,
            Links = parts.Links,
            Analysis = new AnalysisSettings { UsesFeet = map.UsesFeet, FittedTrips = 0 },
            Warnings =
            [
                .. Workbook.Is(content) ? [] : TextFile.EncodingWarnings(content, fileName), .. DrivingSide.Doubts(map, fileName),
                .. notes.Warnings,
            ],
        };
        scenario = Valid(Locked(WithDrivers(scenario, file, map), plans.Where(plan => plan.IsLocked).Select(plan => plan.Id)), fileName);
        if (!withVolumes || parts.Volumes(PeriodMinutes).ToList() is not [_, ..] volumes)
        {
            return new ImportResult(scenario, [.. notes.Notes]);
        }

        Count Counted(ReportedCount volume) =>
            new(volume.FromLink!, volume.ToLink, volume.FromMin, volume.ToMin, volume.CountedVehPerHour * PeriodMinutes / 60);
        double FactorOf(ReportedCount volume) =>
            file.Of(UtdfFile.Lanes, volume.Site!)?.Number("PHF", volume.Movement!, PeakQuarter.LeastFactor, 1) ?? 1;
        var counts = volumes.ConvertAll(Counted);
        var (flows, carried) = hasPeak ? PeakQuarter.Fit(scenario, counts, volumes.Select(FactorOf)) : FitEvenly(scenario, counts);
        var analysis = scenario.Analysis! with { FittedTrips = AnalysisSettings.TripsOf(flows) };
        scenario = WithoutVolumes(scenario with { Demand = flows, Analysis = analysis }, [.. parts.SignalsWithoutVolumes()]);
        var fitted = volumes.Zip(carried, (volume, vehPerHour) => volume with { FittedVehPerHour = vehPerHour });
        var report = new CountReport([.. fitted, .. parts.LeftOutVolumes()]);
        var network = new Network(scenario);
        var losses = MainCounts.AtSignals(report.Counts, junction => network.Signals.Select(signal => signal.Id).Intersect([junction]));
        scenario = scenario with { Warnings = [.. losses, .. VolumeChecks.Of(network, report), .. scenario.Warnings] };
        return new ImportResult(Valid(scenario, fileName), [.. notes.Notes]) { Counts = report };
    }

    private static (DemandFlow[] Flows, double[] VehPerHour) FitEvenly(Scenario scenario, List<Count> counts)
    {
        var fit = RouteFit.Fit(scenario, counts);
        return ([.. fit.Flows], [.. fit.Counts.Select(count => count.FittedVehPerHour)]);
    }

    private static Scenario Valid(Scenario scenario, string fileName) => ScenarioValidator.Problems(scenario) is [_, ..] problems
        ? throw new InputException([.. problems.Select(problem => problem with { File = fileName })])
        : scenario;

    private static Scenario Locked(Scenario scenario, IEnumerable<string> ids)
    {
        var signals = scenario.Junctions.Where(junction => junction.Signal is not null).Select(junction => junction.Id);
        var locked = scenario.Control.LockedSignals.Union(ids).Intersect(signals);
        return scenario with { Control = scenario.Control with { LockedSignals = [.. locked] } };
    }

    /// <summary>A plan would take the green from side streets whose traffic nobody has counted, so such signals are locked.</summary>
    private static Scenario WithoutVolumes(Scenario scenario, string[] signals)
    {
        var warning = new RunWarning(
            WarningCodes.VolumesMissing,
            $"The file has no volumes at {signals.Length:N0} signals, which carry only traffic between their neighbours. They are in "
                + $"control.lockedSignals, so that retiming leaves them as they are: {RunWarning.Some(signals, SynchroNotes.ListedNames)}.",
            "demand");
        return signals.Length == 0 ? scenario : Locked(scenario, signals) with { Warnings = [.. scenario.Warnings, warning] };
    }

    /// <summary>Drivers, and the headway that controllers expect of them, follow the file's typical through lane.</summary>
    private static Scenario WithDrivers(Scenario scenario, UtdfFile file, SynchroMap map)
    {
        var stated = file.Settings.Number("vehLength", UtdfFile.Data, 0, int.MaxValue);
        var spacing = Math.Clamp(stated is { } units ? map.Metres(units) : UsualSpacingMetres, LeastSpacingMetres, MostSpacingMetres);
        var gap = Math.Round(GapShare * spacing, 1);
        var vehicles = new VehicleSettings { LengthMetres = Math.Round(spacing - gap, 1), StandstillGapMetres = gap };
        var through = (
            from approach in map.Approaches
            from turn in approach.Turns
            where turn.Kind == TurnKind.Through
            select (Flow: turn.SaturationVehPerHour, Speed: approach.Link.SpeedKmh / 3.6)).ToList();
        if (through.Count == 0)
        {
            return scenario with { Vehicles = vehicles };
        }

        double Median(IEnumerable<double> values) => values.Order().ElementAt(through.Count / 2);
        var (flow, speed) = (Median(through.Select(lane => lane.Flow)), Median(through.Select(lane => lane.Speed)));
        var headway = Math.Round(3600 / flow, 2);
        var reaction = Math.Clamp(headway - (spacing / (DischargeSpeedShare * speed)), QuickestReactionSeconds, SlowestReactionSeconds);
        return scenario with
        {
            Vehicles = vehicles with { HdvReactionSeconds = Math.Round(reaction, 2) },
            Control = scenario.Control with
            {
                HdvHeadwaySeconds = headway,
                CavHeadwaySeconds = Math.Min(headway, scenario.Control.CavHeadwaySeconds),
                SaturationFlow = flow,
            },
        };
    }
}
