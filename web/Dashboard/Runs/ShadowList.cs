using TrafficPlatform.Platform;

namespace TrafficPlatform.Web.Dashboard;

/// <summary>One viewer's copy of the shadow results of a run or a session.</summary>
internal sealed class ShadowList
{
    private (int Results, int Cycles) read;

    public IReadOnlyList<ShadowResult> Results { get; private set; } = [];

    /// <summary>A slow shadow's result is filed before those already read, and scores come later, so all is read again.</summary>
    /// <param name="readPage">From an offset and a limit.</param>
    public async Task UpdateAsync(int cycles, Func<int, int, Task<Page<ShadowResult>>> readPage)
    {
        var now = ((await readPage(0, 1)).Total, cycles);
        if (now != read)
        {
            (Results, read) = (await ShadowExport.AllAsync(offset => readPage(offset, Paging.MaxLimit)), now);
        }
    }
}
