using System.Text;

namespace TrafficPlatform.Sumo;

/// <summary>Looks up SUMO's ids as they lie in a reply, without making a string of each every second.</summary>
internal sealed class IdTable<T>
    where T : class
{
    private readonly Dictionary<byte[], T>.AlternateLookup<ReadOnlySpan<byte>> items =
        new Dictionary<byte[], T>(new Comparer()).GetAlternateLookup<ReadOnlySpan<byte>>();

    public IdTable(IEnumerable<(string Id, T Item)> initial)
    {
        foreach (var (id, item) in initial)
        {
            Set(Encoding.UTF8.GetBytes(id), item);
        }
    }

    public T? Find(ReadOnlySpan<byte> id) => items.TryGetValue(id, out var item) ? item : null;

    public void Set(ReadOnlySpan<byte> id, T item) => items[id] = item;

    public void Remove(ReadOnlySpan<byte> id) => items.Remove(id);

    private sealed class Comparer : IEqualityComparer<byte[]>, IAlternateEqualityComparer<ReadOnlySpan<byte>, byte[]>
    {
        public bool Equals(byte[]? x, byte[]? y) => x.AsSpan().SequenceEqual(y);

        public bool Equals(ReadOnlySpan<byte> alternate, byte[] other) => alternate.SequenceEqual(other);

        public int GetHashCode(byte[] id) => GetHashCode(id.AsSpan());

        public int GetHashCode(ReadOnlySpan<byte> alternate)
        {
            var hash = default(HashCode);
            hash.AddBytes(alternate);
            return hash.ToHashCode();
        }

        public byte[] Create(ReadOnlySpan<byte> alternate) => alternate.ToArray();
    }
}
