using System.Text;
using StackExchange.Redis;
using TrafficPlatform.Experiments;
using TrafficPlatform.Model;
using TrafficPlatform.Scenarios;
using TrafficPlatform.ServiceDefaults;

namespace TrafficPlatform.Platform;

/// <summary>An experiment is stored as its request, from which any replica makes the same runs, and the outcomes so far.</summary>
internal sealed class ExperimentStore(IConnectionMultiplexer redis, ChangeFeed changes, ScenarioIntake scenarios)
    : IDocumentStore<ExperimentDocument>
{
    private const string ReportField = "report";

    private readonly IDatabase database = redis.GetDatabase();

    /// <param name="isController">Null to accept any, for a request that was checked when it came.</param>
    /// <exception cref="InputException">The request has problems.</exception>
    public Task<Experiment> BuildAsync(ExperimentRequest request, Func<string, bool>? isController = null) => Compute.RunAsync(() => request switch
    {
        { Name: { } name, Definition: null, Retime: null } => BundledExperiments.Get(name, request.Scale),
        { Name: null, Definition: { } text, Retime: null } =>
            ExperimentFile.Parse(Encoding.UTF8.GetBytes(text), request.FileName ?? "experiment", Resolve, isController ?? (_ => true)),
        _ => throw new InputException(
            $"Give either a definition, a retime request, or one of these names: {string.Join(", ", BundledExperiments.Names)}."),
    });

    public async Task CreateAsync(ExperimentDocument document)
    {
        var (id, score) = (document.Info.Id, Indexes.Score(document.Info.CreatedAt));
        var writes = new Writes().Add("ZADD", Keys.Experiments, score, id).Add("ZADD", Keys.OpenExperiments, score, id);
        await Revisions.CreateAsync(database, Keys.Experiment(id), document, writes);
        changes.Announce(id, Change.Queued);
    }

    public async Task<ExperimentDocument?> FindAsync(string id) =>
        Keys.IsName(id) ? (await database.HashGetAsync(Keys.Experiment(id), Revisions.Document)).Unpack<ExperimentDocument>() : null;

    /// <summary>The newest first.</summary>
    public Task<Page<ExperimentDocument>> ListAsync(int offset, int limit) =>
        Indexes.PageAsync(database, Keys.Experiments, offset, limit, Order.Descending, FindAsync);

    public Task<long> CountAsync() => database.SortedSetLengthAsync(Keys.Experiments);

    /// <summary>Their ids, the oldest first.</summary>
    public Task<List<string>> UnfinishedAsync() => Indexes.AllAsync(database, Keys.OpenExperiments);

    public async Task<ExperimentDocument?> UpdateAsync(string id, Change announce, Func<ExperimentDocument, Writes, ExperimentDocument?> change)
    {
        var (document, changed) = await Revisions.UpdateAsync<ExperimentDocument>(database, Keys.Experiment(id), (current, writes) =>
        {
            var next = change(current, writes);
            if (next?.Info.FinishedAt is not null)
            {
                writes.Add("ZREM", Keys.OpenExperiments, id);
            }

            return next;
        });
        changes.Announce(id, changed ? announce : 0);
        return document;
    }

    public static void AddOutcome(Writes writes, string id, RunOutcome outcome) => writes.Add("HSET", Keys.Outcomes(id), outcome.Key, Packed.Pack(outcome));

    public static void AddReport(Writes writes, string id, RenderedReport report) =>
        writes.Add("HSET", Keys.Experiment(id), ReportField, Packed.Pack(report)).Add("DEL", Keys.Outcomes(id));

    public async Task<List<RunOutcome>> OutcomesAsync(string id) => (await database.HashValuesAsync(Keys.Outcomes(id))).UnpackAll<RunOutcome>();

    /// <summary>For an experiment that has not completed, the report of what there is so far. A retiming has none.</summary>
    public async Task<RenderedReport> ReportAsync(ExperimentDocument document)
    {
        // In this order, because completing swaps the outcomes for the report.
        var outcomes = document.Info.IsRetiming ? [] : await OutcomesAsync(document.Info.Id);
        if ((await database.HashGetAsync(Keys.Experiment(document.Info.Id), ReportField)).Unpack<RenderedReport>() is { } stored)
        {
            return stored;
        }

        if (document.Info.IsRetiming)
        {
            return new RenderedReport([], new Dictionary<string, string>()) { Warnings = document.Info.Warnings };
        }

        var experiment = await BuildAsync(document.Request);
        return await Compute.RunAsync(() => RenderedReport.Of(experiment, outcomes.ToDictionary(outcome => outcome.Key)));
    }

    public async Task DeleteAsync(string id)
    {
        await Writes.Deleting(id, Keys.OfExperiment(id), Keys.ExperimentIndexes()).CommitAsync(database);
        changes.Announce(id, Change.Control);
    }

    /// <summary>It blocks, on the thread that <see cref="BuildAsync"/> has to itself.</summary>
    private Scenario Resolve(string id) => scenarios.FindAsync(id).GetAwaiter().GetResult()
        ?? throw new InputException($"{Spelling.Quote(id)} is neither a bundled scenario nor the id of an upload.");
}
