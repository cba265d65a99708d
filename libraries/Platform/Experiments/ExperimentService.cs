using System.Text;
using System.Text.Json;
using Microsoft.Extensions.Options;
using TrafficPlatform.Control;
using TrafficPlatform.Experiments;
using TrafficPlatform.Model;
using TrafficPlatform.Scenarios;
using TrafficPlatform.ServiceDefaults;

namespace TrafficPlatform.Platform;

/// <summary>Experiments that the server runs by itself, so that they go on when the browser is closed or a replica restarts.</summary>
public sealed partial class ExperimentService
{
    private const int MaxRequestCharacters = 256 * 1024;

    private readonly ExperimentStore experiments;
    private readonly Retimings retimings;
    private readonly RunStore runs;
    private readonly ReplicaRegistry replicas;
    private readonly Stalls stalls;
    private readonly DeletedUploads deleted;
    private readonly Caller caller;
    private readonly IOptions<PlatformOptions> options;

    internal ExperimentService(
        ExperimentStore experiments,
        Retimings retimings,
        RunStore runs,
        ReplicaRegistry replicas,
        Stalls stalls,
        DeletedUploads deleted,
        Caller caller,
        IOptions<PlatformOptions> options)
    {
        this.experiments = experiments;
        this.retimings = retimings;
        this.runs = runs;
        this.replicas = replicas;
        this.stalls = stalls;
        this.deleted = deleted;
        this.caller = caller;
        this.options = options;
    }

    public async Task<ExperimentInfo> StartAsync(ExperimentRequest request)
    {
        caller.DemandOperator();
        if ((request.Definition?.Length ?? 0) + (request.FileName?.Length ?? 0) > MaxRequestCharacters)
        {
            throw new PlatformException(Refusal.TooLarge, $"An experiment file can have at most {MaxRequestCharacters} characters.");
        }

        if (JsonSerializer.Serialize(request.Retime, TrafficJson.Compact).Length > MaxRequestCharacters)
        {
            throw new PlatformException(Refusal.TooLarge, $"A retiming's request can have at most {MaxRequestCharacters} characters.");
        }

        await deleted.RefuseAsync(request.Names);
        var info = request is { Retime: { } retime, Name: null, Definition: null }
            ? await retimings.DescribeAsync(retime)
            : await DescribeAsync(request);
        await CheckRoomAsync(info.Runs);
        await experiments.CreateAsync(new ExperimentDocument(info, request));
        return info;
    }

    /// <summary>The newest first.</summary>
    public async Task<Page<ExperimentInfo>> ListAsync(int offset = 0, int limit = 50)
    {
        var page = await experiments.ListAsync(offset, limit);
        return new(await ShowAsync(page.Items), page.Total, page.Offset, page.Limit);
    }

    public async Task<ExperimentInfo?> FindAsync(string id) =>
        await experiments.FindAsync(id) is { } document ? (await ShowAsync([document]))[0] : null;

    /// <summary>Until the experiment completes, each call works them out anew from the runs that have ended.</summary>
    public async Task<ExperimentResults> ResultsAsync(string id)
    {
        var report = await experiments.ReportAsync(await GetAsync(id));
        return new(report.Summary, [.. report.Files.Keys.Concat(report.Copies?.Keys ?? []).Order(StringComparer.Ordinal)])
        {
            Warnings = report.Warnings,
            Retiming = report.Retiming,
        };
    }

    /// <param name="name">One of <see cref="ExperimentResults.Files"/>.</param>
    public async Task<string> FileAsync(string id, string name)
    {
        var (content, isCopy) = await FileBytesAsync(id, name);
        return isCopy ? TextFile.Decode(content, name) : Encoding.UTF8.GetString(content);
    }

    /// <summary>A file as it is to be saved: in UTF-8, unless it is a copy of a user's own and has the encoding of that.</summary>
    /// <inheritdoc cref="FileAsync"/>
    public async Task<(byte[] Content, bool IsCopy)> FileBytesAsync(string id, string name)
    {
        var report = await experiments.ReportAsync(await GetAsync(id));
        return report.Copies?.GetValueOrDefault(name) is { } copy
            ? (copy, true)
            : (Encoding.UTF8.GetBytes(report.Files.GetValueOrDefault(name) ?? throw PlatformException.NotFound("file", name)), false);
    }

    /// <summary>The runs that compare a completed retiming's plan with the shipped one, which comes first. Both run as built.</summary>
    /// <exception cref="InputException">Its scenario has been deleted.</exception>
    internal async Task<RunRequest[]> PlanRunsAsync(string id)
    {
        var request = (await GetAsync(id)).Request.Retime ?? throw PlatformException.NotFound("retiming", id);
        var (shipped, file) = (await retimings.ScenarioAsync(request), await FileBytesAsync(id, RetimeReport.PlanName));
        var plan = await Compute.RunAsync(() => ScenarioFile.Parse(file.Content, RetimeReport.PlanName));
        RunRequest Run(Scenario scenario, string label) => new()
        {
            Scenario = ScenarioChoice.Variant(request.Scenario, scenario),
            Controller = Controllers.AsBuilt,
            Plant = request.Plant,
            Label = label,
        };
        return [Run(shipped, "shipped plan"), Run(shipped with { Junctions = plan.Junctions }, "new plan")];
    }

    /// <summary>Stops it and its unfinished runs. What has finished can still be read.</summary>
    public async Task<ExperimentInfo> CancelAsync(string id)
    {
        caller.DemandOperator();
        var info = (await GetAsync(id)).Info;
        var document = await experiments.UpdateAsync(id, Change.Control, (current, _) => current.Info.FinishedAt is null ? current.Ended(RunStatus.Cancelled) : null);
        await runs.EndGroupAsync(info.Group, delete: false);
        return document?.Info ?? info;
    }

    /// <summary>Removes it with its report and all its runs.</summary>
    public async Task DeleteAsync(string id)
    {
        caller.DemandOperator();
        var info = (await GetAsync(id)).Info;
        await experiments.DeleteAsync(id);
        await runs.EndGroupAsync(info.Group, delete: true);
    }

    /// <summary>Older releases stored an experiment as completed even if all its runs had failed.</summary>
    private Task<List<ExperimentInfo>> ShowAsync(IEnumerable<ExperimentDocument> documents) =>
        stalls.ExplainAsync([.. documents.Select(document => document.Info.FailedIfNoRunSucceeded())]);

    private async Task<ExperimentInfo> DescribeAsync(ExperimentRequest request)
    {
        var solvers = (await replicas.OnlineAsync())
            .SelectMany(replica => replica.Solvers.Concat(replica.JunctionControllers), (_, solver) => solver.Name);
        var experiment = await experiments.BuildAsync(request, solvers.Concat(Controllers.Names).ToHashSet().Contains);
        var warnings = ExperimentWarnings.Of(experiment, new Dictionary<string, RunOutcome>());
        return ExperimentInfo.Queued(experiment.Name, experiment.Description, experiment.Runs.Count, warnings);
    }

    private async Task<ExperimentDocument> GetAsync(string id) => await experiments.FindAsync(id) ?? throw PlatformException.NotFound("experiment", id);

    private async Task CheckRoomAsync(int wanted)
    {
        var limits = options.Value.Limits;
        if (await experiments.CountAsync() >= limits.Experiments)
        {
            throw new PlatformException(Refusal.Conflict, $"At most {limits.Experiments} experiments can be stored. Delete some first.");
        }

        if (await runs.CountRunsAsync() + wanted > limits.StoredRuns)
        {
            throw new PlatformException(Refusal.Conflict, $"Its {wanted} runs would pass the limit of {limits.StoredRuns} stored runs. Delete some first.");
        }
    }
}
