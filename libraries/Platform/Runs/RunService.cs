using Microsoft.Extensions.Options;
using TrafficPlatform.Model;

namespace TrafficPlatform.Platform;

/// <summary>What the API and the dashboard do with runs.</summary>
/// <remarks>Bad input throws <see cref="InputException"/>, and any other refusal <see cref="PlatformException"/>.</remarks>
public sealed partial class RunService
{
    private readonly RunStore store;
    private readonly CycleLog cycles;
    private readonly ShadowLog shadows;
    private readonly RunIntake intake;
    private readonly Stalls stalls;
    private readonly Caller caller;
    private readonly IOptions<PlatformOptions> options;

    internal RunService(
        RunStore store,
        CycleLog cycles,
        ShadowLog shadows,
        RunIntake intake,
        Stalls stalls,
        Caller caller,
        IOptions<PlatformOptions> options)
    {
        this.store = store;
        this.cycles = cycles;
        this.shadows = shadows;
        this.intake = intake;
        this.stalls = stalls;
        this.caller = caller;
        this.options = options;
    }

    public async Task<RunInfo> SubmitAsync(RunRequest request) => (await SubmitAsync([request]))[0];

    /// <summary>Submits the runs of a comparison. If any of them is refused, none is queued.</summary>
    public Task<IReadOnlyList<RunInfo>> SubmitAsync(IReadOnlyList<RunRequest> requests)
    {
        caller.DemandOperator();
        return intake.SubmitAsync(requests);
    }

    /// <summary>All runs with the newest first, or those of one group in the order of their submission.</summary>
    public async Task<Page<RunInfo>> ListAsync(int offset = 0, int limit = 50, string? group = null)
    {
        var page = await (group is null ? store.RunsAsync(offset, limit) : store.GroupAsync(RunIntake.CheckGroup(group), offset, limit));
        return new(await Task.WhenAll(page.Items.Select(ShowAsync)), page.Total, page.Offset, page.Limit);
    }

    public async Task<RunInfo?> FindAsync(string id) =>
        await store.FindAsync(id) is { Session: null } document ? await ShowAsync(document) : null;

    /// <summary>The scenario as it is run, with the request's demand and settings applied.</summary>
    public async Task<Scenario> ScenarioAsync(string id) =>
        (await store.NetworkAsync(id, (await GetAsync(id)).ScenarioHash))?.Scenario ?? throw PlatformException.NotFound("run", id);

    /// <param name="offset">The first cycle wanted. A recorded cycle never changes, so a reader need only ask for new ones.</param>
    /// <param name="detail">False leaves out each cycle's links, signals and routing.</param>
    public async Task<Page<CycleInfo>> CyclesAsync(string id, int offset = 0, int limit = 100, bool detail = true)
    {
        Paging.Check(offset, limit);
        var total = (await GetAsync(id)).Run.Cycles;
        var stored = await cycles.ReadAsync(id, offset, Math.Clamp(total - offset, 0, limit));
        var shown = stored.Select(cycle => cycle with
        {
            Record = detail ? cycle.Record : cycle.Record with { Links = [], Signals = [], Routing = [] },
            TraceUrl = options.Value.LinkTo(cycle.TraceId),
        });
        return new([.. shown], total, offset, limit);
    }

    /// <summary>In order of cycle, and then of solver.</summary>
    public async Task<Page<ShadowResult>> ShadowsAsync(string id, int offset = 0, int limit = Paging.MaxLimit) =>
        await shadows.ReadScoredAsync(id, await store.NetworkAsync(id, (await GetAsync(id)).ScenarioHash), offset, limit);

    public Task<RunInfo> PauseAsync(string id) => ChangeAsync(id, new RunChange { Paused = true });

    public Task<RunInfo> ResumeAsync(string id) => ChangeAsync(id, new RunChange { Paused = false });

    public Task<RunInfo> SwapSolverAsync(string id, string solver) => ChangeAsync(id, new RunChange { Solver = solver });

    public async Task<RunInfo> ChangeAsync(string id, RunChange change)
    {
        caller.DemandOperator();
        await GetAsync(id);
        return await intake.ChangeAsync(id, change);
    }

    /// <summary>Stops a run and keeps what it has recorded. A run that is already over stays as it is.</summary>
    public async Task<RunInfo> CancelAsync(string id)
    {
        caller.DemandOperator();
        await GetAsync(id);
        return (await store.CancelAsync(id))?.Run ?? throw PlatformException.NotFound("run", id);
    }

    /// <summary>Stops a run if it is under way, and removes it with all its data.</summary>
    public async Task DeleteAsync(string id)
    {
        caller.DemandOperator();
        await store.DeleteAsync((await GetAsync(id)).Run);
    }

    private Task<RunInfo> ShowAsync(RunDocument document) => stalls.ExplainAsync(document.Shown());

    private async Task<RunDocument> GetAsync(string id) =>
        await store.FindAsync(id) is { Session: null } document ? document : throw PlatformException.NotFound("run", id);
}
