using Microsoft.Extensions.Configuration;
using StackExchange.Redis;
using TrafficPlatform.ServiceDefaults;

namespace TrafficPlatform.Platform;

/// <summary>Stands for a request that waits in a solver's queue or is being solved. While it lasts, no second one is sent.</summary>
/// <param name="Id">The request's id.</param>
/// <param name="Until">When the request's deadline passes, or before it has been sent, when its sender counts as dead.</param>
/// <param name="Bus">The bus in memory that holds the request, which is lost with its process, or null for the broker.</param>
internal sealed record SolveTicket(
    string Id, string RunId, int Cycle, string Solver, DateTimeOffset IssuedAt, DateTimeOffset Until, string? Bus);

/// <summary>The tickets of all solvers, one at most for each run, cycle and solver.</summary>
internal sealed class SolveTickets(IConnectionMultiplexer redis, IConfiguration configuration)
{
    private static readonly TimeSpan TimeToSend = TimeSpan.FromSeconds(15);

    private readonly IDatabase database = redis.GetDatabase();
    private readonly string? bus = configuration.HasBroker() ? null : Keys.NewId();
    private readonly Recent<List<SolveTicket>> live = new();

    public bool IsLive(SolveTicket ticket) => ticket.Bus == bus && ticket.Until > DateTimeOffset.UtcNow;

    public async Task<List<SolveTicket>> AllAsync() => (await database.HashValuesAsync(Keys.Tickets)).UnpackAll<SolveTicket>();

    /// <summary>As of a moment ago, the oldest first.</summary>
    public Task<List<SolveTicket>> LiveAsync() =>
        live.ReadAsync(async () => [.. (await AllAsync()).Where(IsLive).OrderBy(ticket => ticket.IssuedAt)]);

    /// <param name="replacing">The id of a request that its solver has handed back.</param>
    /// <returns>Null if there is a live one already.</returns>
    public async Task<SolveTicket?> IssueAsync(string runId, int cycle, string solver, string? replacing)
    {
        var (field, now) = (Field(runId, cycle, solver), DateTimeOffset.UtcNow);
        var stored = await database.HashGetAsync(Keys.Tickets, field);
        if (stored.Unpack<SolveTicket>() is { } existing && IsLive(existing) && existing.Id != replacing)
        {
            return null;
        }

        var ticket = new SolveTicket(Keys.NewId(), runId, cycle, solver, now, now + TimeToSend, bus);
        return await Saving(ticket).CommitIfAsync(database, Keys.Tickets, field, stored.IsNull ? "" : stored) ? ticket : null;
    }

    /// <summary>Once the broker has the request, the ticket lasts as long as that does.</summary>
    public Task ConfirmAsync(SolveTicket ticket, DateTimeOffset deadline) =>
        IfUnchangedAsync(ticket, Saving(ticket with { Until = deadline }));

    /// <summary>Leaves a later ticket for the same cycle alone.</summary>
    public Task WithdrawAsync(SolveTicket ticket) => IfUnchangedAsync(ticket, new Writes().Add("HDEL", Keys.Tickets, Field(ticket)));

    public Task CloseAsync(string runId, int cycle, string solver) => database.HashDeleteAsync(Keys.Tickets, Field(runId, cycle, solver));

    private static Writes Saving(SolveTicket ticket) => new Writes().Add("HSET", Keys.Tickets, Field(ticket), Packed.Pack(ticket));

    private static string Field(SolveTicket ticket) => Field(ticket.RunId, ticket.Cycle, ticket.Solver);

    private static string Field(string runId, int cycle, string solver) => $"{runId}:{cycle}:{solver}";

    private async Task IfUnchangedAsync(SolveTicket ticket, Writes writes)
    {
        var stored = await database.HashGetAsync(Keys.Tickets, Field(ticket));
        if (stored.Unpack<SolveTicket>() == ticket)
        {
            await writes.CommitIfAsync(database, Keys.Tickets, Field(ticket), stored);
        }
    }
}
