namespace TrafficPlatform.Timing;

/// <summary>Sets of signals that can be joined. Each starts alone, and a set is known by one of its members.</summary>
internal sealed class Clusters(int signals)
{
    private readonly List<int>[] members = [.. Enumerable.Range(0, signals).Select(signal => new List<int> { signal })];

    public List<int> With(int signal) => members[signal];

    public int Of(int signal) => members[signal][0];

    /// <returns>The smaller of two signals' sets first.</returns>
    public (List<int> Smaller, List<int> Larger) BySize(int one, int other) =>
        members[one].Count <= members[other].Count ? (members[one], members[other]) : (members[other], members[one]);

    /// <summary>The joined set is known as the larger was.</summary>
    public void Join(int one, int other)
    {
        if (Of(one) != Of(other))
        {
            var (smaller, larger) = BySize(one, other);
            larger.AddRange(smaller);
            smaller.ForEach(signal => members[signal] = larger);
        }
    }
}
