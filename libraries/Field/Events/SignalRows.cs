using System.Runtime.CompilerServices;

namespace TrafficPlatform.Field;

/// <summary>One signal's events in the order in which they were read.</summary>
internal sealed class SignalRows(string id)
{
    /// <summary>Events lie in blocks, since a growing list would need twice the memory.</summary>
    private const int FirstBlock = 256, LargestBlock = 32_768;

    private readonly List<LoggedEvent[]> full = [];
    private LoggedEvent[] block = new LoggedEvent[FirstBlock];
    private int inFull, used;

    public string Id => id;

    public int Count => inFull + used;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(LoggedEvent logged)
    {
        if (used == block.Length)
        {
            StartBlock();
        }

        block[used++] = logged;
    }

    /// <summary>Gives up its events, so that their memory is free for their measures. Call it once.</summary>
    /// <returns>The part of the buffer that now holds them.</returns>
    public Span<LoggedEvent> MoveTo(Span<LoggedEvent> buffer)
    {
        var filled = 0;
        foreach (var each in full)
        {
            each.CopyTo(buffer[filled..]);
            filled += each.Length;
        }

        block.AsSpan(0, used).CopyTo(buffer[filled..]);
        full.Clear();
        return buffer[..Count];
    }

    private void StartBlock()
    {
        full.Add(block);
        inFull += used;
        (block, used) = (GC.AllocateUninitializedArray<LoggedEvent>(Math.Min(LargestBlock, 2 * block.Length)), 0);
    }
}
