namespace TrafficPlatform.Import;

/// <summary>Draws items in proportion to their weights.</summary>
internal sealed class WeightedDraw<T>
{
    private readonly List<T> items = [];
    private readonly List<double> sums = [];

    public WeightedDraw(IEnumerable<(T Item, double Weight)> weighted)
    {
        foreach (var (item, weight) in weighted.Where(each => each.Weight > 0))
        {
            items.Add(item);
            sums.Add(Total += weight);
        }
    }

    public double Total { get; }

    public bool IsEmpty => items.Count == 0;

    public T Next(ref SeededRandom random) =>
        items[sums.BinarySearch(random.NextDouble() * Total) is var found && found < 0 ? ~found : found];
}
