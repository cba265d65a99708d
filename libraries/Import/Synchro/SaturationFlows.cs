namespace TrafficPlatform.Import;

/// <summary>The saturation flow of a lane group: the file's, or else an estimate by the Highway Capacity Manual's main factors.</summary>
internal sealed class SaturationFlows(UtdfFile file, SynchroNotes notes)
{
    private const double LeastVehPerHour = 100, MostVehPerHour = 3000;
    private const double UsualIdealVehPerHour = 1900, UsualHeavyShare = 0.02;
    private const double FarTurnFactor = 0.95, NearTurnFactor = 0.85;

    /// <summary>The lanes of a group are not used evenly.</summary>
    private const double SeveralLanesFactor = 0.95;

    /// <returns>For each of its lanes.</returns>
    public double Of(UtdfRecords records, string column, TurnKind kind, int lanes)
    {
        var flow = records.Number("SatFlow", column, 0, double.MaxValue) / lanes is > 0 and var stated
            ? stated
            : Estimate(records, column, kind, lanes);
        return Math.Round(Math.Clamp(flow, LeastVehPerHour, MostVehPerHour));
    }

    /// <summary>A heavy vehicle takes the time of two cars.</summary>
    private double Estimate(UtdfRecords records, string column, TurnKind kind, int lanes)
    {
        notes.EstimatedFlow(records.Node);
        var ideal = records.Number("IdealFlow", column, 0, double.MaxValue)
            ?? file.Settings.Number("DefFlow", UtdfFile.Data, 0, double.MaxValue);
        var heavyShare = (records.Number("HeavyVehicles", column, 0, 100) / 100) ?? file.Settings.Number("HV", UtdfFile.Data, 0, 1);
        var turnFactor = kind switch { TurnKind.Through => 1, TurnKind.Near => NearTurnFactor, _ => FarTurnFactor };
        var laneFactor = lanes > 1 ? SeveralLanesFactor : 1;
        return (ideal is > 0 ? ideal.Value : UsualIdealVehPerHour) / (1 + (heavyShare ?? UsualHeavyShare)) * turnFactor * laneFactor;
    }
}
