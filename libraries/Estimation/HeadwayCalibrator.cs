using TrafficPlatform.Model;

namespace TrafficPlatform.Estimation;

/// <summary>Learns the discharge headway of each class, and which links discharge far more slowly than the rest.</summary>
internal static class HeadwayCalibrator
{
    private const double ClassDiscount = 0.9;

    /// <summary>Short, because lost capacity comes and goes within minutes.</summary>
    private const double LinkDiscount = 0.5;

    private const double PriorCount = 5;
    private const double PriorSeconds = 4;

    /// <summary>A link below this share of normal capacity is obstructed, and says nothing about drivers.</summary>
    private const double ObstructedBelow = 0.65;

    public static HeadwayMemory Update(Network network, HeadwayMemory? previous, IReadOnlyList<DischargeSample> samples)
    {
        var control = network.Control;
        previous ??= new HeadwayMemory(
            control.CavHeadwaySeconds, PriorCount, control.HdvHeadwaySeconds, PriorCount, new double[network.Links.Count], new double[network.Links.Count]);
        var links = samples.Where(sample => sample.Count > 0 && sample.TotalSeconds > 0).GroupBy(sample => network.IndexOf(sample.Link)).ToArray();

        // Judged against the median link, so that a wrong starting value does not make every link look obstructed.
        var paces = links.Select(link => Expected(previous, link) / link.Sum(sample => sample.TotalSeconds)).ToArray();
        var typical = paces.Order().ElementAtOrDefault(paces.Length / 2);
        var clear = links.Where((_, index) => control.CalibrateHeadways && paces[index] >= ObstructedBelow * typical).SelectMany(link => link).ToArray();
        var (cavSeconds, cavCount) = Learn(previous.CavSeconds, previous.CavCount, clear.Where(sample => sample.Class == VehicleClass.Cav));
        var (hdvSeconds, hdvCount) = Learn(previous.HdvSeconds, previous.HdvCount, clear.Where(sample => sample.Class == VehicleClass.Hdv));

        var next = new HeadwayMemory(cavSeconds, cavCount, hdvSeconds, hdvCount, Fade(previous.ExpectedSeconds), Fade(previous.MeasuredSeconds));
        foreach (var link in links)
        {
            next.ExpectedSeconds[link.Key] += Expected(next, link);
            next.MeasuredSeconds[link.Key] += link.Sum(sample => sample.TotalSeconds);
        }

        return next;
    }

    public static Dictionary<string, double> CapacityFactors(Network network, HeadwayMemory memory) =>
        network.Links
            .Select((link, index) => (link.Id, Factor: (memory.ExpectedSeconds[index] + PriorSeconds) / (memory.MeasuredSeconds[index] + PriorSeconds)))
            .Where(link => link.Factor < ObstructedBelow)
            .ToDictionary();

    private static (double Seconds, double Count) Learn(double seconds, double count, IEnumerable<DischargeSample> samples)
    {
        var (total, weight) = (seconds * count * ClassDiscount, count * ClassDiscount);
        var seen = false;
        foreach (var sample in samples)
        {
            (total, weight, seen) = (total + sample.TotalSeconds, weight + sample.Count, true);
        }

        return seen ? (total / weight, weight) : (seconds, count);
    }

    private static double Expected(HeadwayMemory memory, IEnumerable<DischargeSample> samples) =>
        samples.Sum(sample => sample.Count * (sample.Class == VehicleClass.Cav ? memory.CavSeconds : memory.HdvSeconds));

    private static double[] Fade(double[] values) => [.. values.Select(value => value * LinkDiscount)];
}
