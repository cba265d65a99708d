namespace TrafficPlatform.Import;

/// <summary>Reads what a capacity analysis needs about a turn. A value that the analysis would assume anyway is left out.</summary>
internal sealed class TurnConditions(SynchroTurn turn, Approach approach, SynchroMap map)
{
    private const double UsualIdealVehPerHour = 1900, UsualWidthMetres = 3.7;

    /// <summary>A stated saturation flow that is this near to what its own factors give says nothing beyond them.</summary>
    private const double RoundingShare = 0.015;

    /// <summary>The factors of the Highway Capacity Manual 2000, by which Synchro works out the record SatFlow.</summary>
    private const double WidthForWholeFlowMetres = 9.1, CentralFactor = 0.9, BusBlocksSeconds = 14.4, FarLoss = 0.05, NearLoss = 0.15;

    /// <summary>Likewise how evenly one, two, three and more lanes are used.</summary>
    private static readonly double[] ThroughUse = [1, 0.95, 0.91, 0.86], FarUse = [1, 0.97, 0.94], NearUse = [1, 0.88, 0.76];

    private readonly UtdfRecords records = turn.Records;

    /// <param name="withVolume">False at a node that was not counted.</param>
    public MovementConditions Read(bool withVolume)
    {
        var stated = new MovementConditions
        {
            VehPerHour = withVolume ? Math.Round(turn.VehPerHour, 2) : null,
            PeakHourFactor = withVolume ? Unless(1, Number("PHF", turn.Column, PeakQuarter.LeastFactor, 1)) : null,
            IdealVehPerHour = Number("IdealFlow", turn.Host, 100, 5000) ?? UsualIdealVehPerHour,
            HeavyPercent = Unless(0, Number("HeavyVehicles", turn.Column, 0, 100)),
            GradePercent = Unless(0, Number("Grade", $"{approach.Link.Heading}T", -15, 15) ?? approach.GradePercent),
            LaneWidthMetres = Unless(UsualWidthMetres, WidthMetres()),
            IsCentral = records.Columns.Except(UtdfFile.KeyColumns).Any(column => records.Text("CBD", column) == "1") ? true : null,
            BusesPerHour = Unless(0, Number("BusStops", turn.Column, 0, 250)),
            PedestriansPerHour = Unless(0, Number("Peds", turn.Column, 0, 5000)),
            BicyclesPerHour = Unless(0, Number("Bicycles", turn.Column, 0, 5000)),
            ExtraLostSeconds = Unless(0, Number("Lost Time Adjust", turn.Host, -20, 20)),
        };
        if (LocalFactor(stated) is not { } factor)
        {
            return stated;
        }

        // The stated flow of a turn round the kerb already allows for those whom it gives way to.
        return turn.Kind == TurnKind.Near
            ? stated with { LocalFactor = factor, PedestriansPerHour = null, BicyclesPerHour = null }
            : stated with { LocalFactor = factor };
    }

    private static double? Unless(double usual, double? value) => value == usual ? null : value;

    /// <summary>No simulation depends on these, so one beyond its range is brought into it.</summary>
    private double? Number(string record, string column, double least, double most) =>
        records.Number(record, column, double.MinValue, double.MaxValue) is { } value && (value > 0 || least <= 0)
            ? Math.Clamp(value, least, most)
            : null;

    private double? WidthMetres() =>
        Number("Width", turn.Host, 1, int.MaxValue) is { } width ? Math.Clamp(map.Metres(width), 1, 20) : null;

    /// <summary>What the lane group's stated saturation flow has beyond the file's factors, as for parking or after a survey.</summary>
    private double? LocalFactor(MovementConditions stated)
    {
        var sharing = Array.FindAll(approach.Turns, other => other.Host == turn.Host);
        if (records.Number("SatFlow", turn.Host, 0, double.MaxValue) is not > 0
            || Array.Find(sharing, other => other.Column == turn.Host) is not { } host)
        {
            return null;
        }

        var (lanes, total) = (host.OwnLanes.Length, sharing.Sum(other => other.VehPerHour));
        double Mean(Func<SynchroTurn, double> value) =>
            total > 0 ? sharing.Sum(other => value(other) * other.VehPerHour) / total : value(host);
        var use = host.Kind switch { TurnKind.Through => ThroughUse, TurnKind.Near => NearUse, _ => FarUse };
        double[] factors =
        [
            use[Math.Min(lanes, use.Length) - 1],
            1 + (((stated.LaneWidthMetres ?? UsualWidthMetres) - UsualWidthMetres) / WidthForWholeFlowMetres),
            100 / (100 + Mean(other => Number("HeavyVehicles", other.Column, 0, 100) ?? 0)),
            1 - ((stated.GradePercent ?? 0) / 200),
            stated.IsCentral is true ? CentralFactor : 1,
            Math.Max(RoundingShare, 1 - (BusBlocksSeconds * (Number("BusStops", turn.Host, 0, 250) ?? 0) / 3600 / lanes)),
            1 - Mean(other => other.Kind is TurnKind.Far or TurnKind.UTurn ? FarLoss : 0),
            1 - Mean(other => other.Kind == TurnKind.Near ? NearLoss : 0),
        ];
        var ratio = host.SaturationVehPerHour / factors.Aggregate(stated.IdealVehPerHour!.Value, (flow, factor) => flow * factor);
        return Math.Abs(ratio - 1) > RoundingShare ? Math.Round(Math.Clamp(ratio, 0.05, 5), 3) : null;
    }
}
