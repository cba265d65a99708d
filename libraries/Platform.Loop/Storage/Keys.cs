using System.Security.Cryptography;
using System.Text.RegularExpressions;
using StackExchange.Redis;
using TrafficPlatform.ServiceDefaults;

namespace TrafficPlatform.Platform;

/// <summary>Everything that the platform keeps in Redis.</summary>
internal static partial class Keys
{
    private const string Prefix = StoreConnection.KeyPrefix;

    /// <summary>Sorted set of all runs, by time of submission.</summary>
    public static readonly RedisKey Runs = Prefix + "runs";

    /// <summary>Sorted set of the runs that wait for a worker, in the order in which they are taken.</summary>
    public static readonly RedisKey Queued = Prefix + "queued";

    /// <summary>Sorted set of the runs that a worker holds, by the end of its lease.</summary>
    public static readonly RedisKey Leased = Prefix + "leased";

    /// <summary>Sorted set of the runs that are over, by when they ended.</summary>
    public static readonly RedisKey Finished = Prefix + "finished";

    public static readonly RedisKey Sessions = Prefix + "sessions";

    public static readonly RedisKey Experiments = Prefix + "experiments";

    /// <summary>Sorted set of the experiments that are not over, by time of submission.</summary>
    public static readonly RedisKey OpenExperiments = Prefix + "open-experiments";

    /// <summary>Sorted set of the event logs that were uploaded, by the time of that.</summary>
    public static readonly RedisKey Logs = Prefix + "logs";

    /// <summary>Hash of <c>ScenarioInfo</c> by id.</summary>
    public static readonly RedisKey Uploads = Prefix + "uploads";

    /// <summary>The same for uploads that were deleted, but whose content a run, a session or an experiment still needs.</summary>
    public static readonly RedisKey KeptUploads = Prefix + "kept-uploads";

    /// <summary>Hash of each replica's last heartbeat.</summary>
    public static readonly RedisKey Replicas = Prefix + "replicas";

    /// <summary>Hash of the <see cref="SolveTicket"/> of each request that a solver has yet to answer.</summary>
    public static readonly RedisKey Tickets = Prefix + "tickets";

    public static readonly RedisChannel Changes = RedisChannel.Literal(Prefix + "changes");

    public static string NewId() => RandomNumberGenerator.GetHexString(16, lowercase: true);

    /// <summary>Whether a user's text can be part of a key.</summary>
    public static bool IsName(string text) => Name().IsMatch(text);

    /// <summary>Hash of a run or a live session, with the fields of <see cref="RunFields"/>.</summary>
    public static RedisKey Run(string id) => $"{Prefix}run:{id}";

    /// <summary>Hash of <see cref="CycleInfo"/> by cycle.</summary>
    public static RedisKey Cycles(string id) => $"{Prefix}cycles:{id}";

    /// <summary>Hash of the decisions applied so far, by cycle, from which another worker replays the run.</summary>
    public static RedisKey Decisions(string id) => $"{Prefix}decisions:{id}";

    /// <summary>Hash of <see cref="ShadowResult"/> by cycle and solver.</summary>
    public static RedisKey Shadows(string id) => $"{Prefix}shadows:{id}";

    /// <summary>Hash of <see cref="ShadowBasis"/> by cycle.</summary>
    public static RedisKey ShadowBases(string id) => $"{Prefix}shadow-bases:{id}";

    /// <summary>Hash of what <see cref="MeasureLog"/> or <see cref="EventStore"/> keeps.</summary>
    public static RedisKey Measures(string id) => $"{Prefix}measures:{id}";

    /// <summary>A <see cref="Platform.ClosedSession"/>, which expires.</summary>
    public static RedisKey ClosedSession(string id) => $"{Prefix}closed-session:{id}";

    /// <summary>Marks a sign-in to the dashboard as ended, for as long as a cookie of it could be valid.</summary>
    public static RedisKey SignedOut(string signIn) => $"{Prefix}signed-out:{signIn}";

    public static RedisKey Group(string group) => $"{Prefix}group:{group}";

    /// <summary>List of a solver's latest <see cref="SolveSample"/>s.</summary>
    public static RedisKey Solves(string solver) => $"{Prefix}solves:{solver}";

    public static RedisKey Experiment(string id) => $"{Prefix}experiment:{id}";

    /// <summary>Hash of the outcomes of an experiment's runs, by their keys.</summary>
    public static RedisKey Outcomes(string id) => $"{Prefix}outcomes:{id}";

    /// <summary>Hash of an event log's description, and of the parts of its files.</summary>
    public static RedisKey Log(string id) => $"{Prefix}log:{id}";

    public static RedisKey UploadedScenario(string id) => $"{Prefix}scenario:{id}";

    /// <summary>The table of an upload's counts and their GEH, if it has counts.</summary>
    public static RedisKey CountTable(string id) => $"{Prefix}count-table:{id}";

    public static RedisKey ArchivePart(string id, int part) => $"{Prefix}archive:{id}:{part}";

    /// <summary>The hashes that are a run's or a session's alone. Deleting and backing up both go by these lists.</summary>
    public static RedisKey[] OfRun(string id) => [Run(id), Cycles(id), Decisions(id), Shadows(id), ShadowBases(id), Measures(id)];

    /// <summary>The sorted sets that may list a run or a session.</summary>
    public static RedisKey[] RunIndexes(string? group) =>
        [Runs, Sessions, Queued, Leased, Finished, .. group is null ? [] : new[] { Group(group) }];

    public static RedisKey[] OfExperiment(string id) => [Experiment(id), Outcomes(id)];

    public static RedisKey[] ExperimentIndexes() => [Experiments, OpenExperiments];

    [GeneratedRegex(@"\A[A-Za-z0-9._-]{1,64}\z")]
    private static partial Regex Name();
}

/// <summary>What a run's hash holds besides its document.</summary>
internal static class RunFields
{
    public const string Scenario = "scenario";

    /// <summary>The last cycle that was estimated, or -1. It is absent once the run is over, which stops late writers.</summary>
    public const string EstimatedCycle = "estimatedCycle";

    public const string Estimate = "estimate";

    /// <summary>The cycle and solver whose answer is wanted. The first such answer clears it.</summary>
    public const string Awaited = "awaited";

    public const string Answer = "answer";

    /// <summary>What the solver left with its last answer for the next cycle. The next estimate clears the answer, but not this.</summary>
    public const string WarmStart = "warmStart";
}
