using TrafficPlatform.Import;
using TrafficPlatform.Model;
using TrafficPlatform.Reports;
using TrafficPlatform.Retiming;
using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Experiments;

/// <summary>Makes the best timing plan that it can find for a scenario: cycles, splits, offsets and phase sequences.</summary>
public static class Retimer
{
    /// <summary>The most simulations that it takes.</summary>
    /// <exception cref="InputException">The options do not fit the scenario, or its main counts were left out.</exception>
    public static int MostRuns(Scenario scenario, RetimeOptions options)
    {
        CheckCounts(scenario);
        var network = new Network(scenario);
        Corridors(network, options);
        DemandPeriods.Bounds(scenario, options);
        return MostRuns(network);
    }

    /// <summary>The same input always asks for the same runs, so given their outcomes it goes on from where it was interrupted.</summary>
    /// <param name="source">What the executor calls the scenario.</param>
    /// <param name="known">Outcomes from before an interruption.</param>
    /// <param name="onOutcome">Gets each new outcome, to store it. Different runs call it at the same time.</param>
    /// <exception cref="InputException">The options do not fit the scenario, or the scenario cannot be run.</exception>
    public static Task<RetimeResult> RunAsync(
        string source, Scenario scenario, RetimeOptions options, IRunExecutor executor, IEnumerable<RunOutcome> known,
        Func<ExperimentRun, RunOutcome, Task> onOutcome, Action<RetimeProgress> onProgress, CancellationToken cancellation)
    {
        CheckCounts(scenario);
        var network = new Network(scenario);
        var (corridors, mostRuns) = (Corridors(network, options), MostRuns(network));
        void Report(string step, int done) => onProgress(new RetimeProgress(step, done, mostRuns));
        var trials = new Trials(source, options.Plant, executor, [.. known], onOutcome, Report, cancellation);
        return DesignPlanner.Suits(network)
            ? FinishAsync(network, new DesignSearch(network, options, corridors, trials, cancellation).RunAsync())
            : FinishAsync(network, new PlanSearch(network, options, corridors, trials, cancellation).RunAsync());
    }

    private static int MostRuns(Network network) => DesignPlanner.Suits(network) ? DesignSearch.MostRuns : PlanSearch.MostRuns;

    /// <summary>A new plan gets a name of its own, so that no list or report takes it for the scenario that it came from.</summary>
    private static async Task<RetimeResult> FinishAsync(Network network, Task<RetimeResult> search)
    {
        var found = await search;
        var warnings =
            PlanWarnings.Of(network, PeriodStreets.Of(found, network).SelectMany(period => period.Sheets)).Concat(found.Warnings);
        var result = found with { Warnings = [.. warnings.OrderBy(warning => warning.Code != WarningCodes.ApproachesWorse)] };
        return result.Improved ? result with { Plan = result.Plan with { Name = $"{result.Shipped.Name}, retimed" } } : result;
    }

    private static void CheckCounts(Scenario scenario)
    {
        if (MainCounts.LeftOutOf(scenario) is [_, ..] losses)
        {
            var refusal = $"{Spelling.Quote(scenario.Name)} is not retimed, because main counts were left out of its demand. "
                + "A plan would take the green from the roads that look empty.";
            var causes = losses.Select(loss => new InputProblem(null, loss.Place, loss.Message));
            throw new InputException([new InputProblem(null, null, refusal), .. causes]);
        }
    }

    private static int[][] Corridors(Network network, RetimeOptions options)
    {
        var signals = network.Signals.ToDictionary(signal => signal.Id, signal => signal.Index);
        if (signals.Count == 0)
        {
            throw new InputException($"{Spelling.Quote(network.Scenario.Name)} has no signal to retime.");
        }

        string? ProblemOf(IReadOnlyList<string>? corridor) =>
            corridor is not { Count: > 1 } || corridor.Contains(null) ? "A corridor needs the ids of two signals or more."
            : corridor.FirstOrDefault(id => !signals.ContainsKey(id)) is { } unknown
                ? $"There is no signal at a junction {Spelling.Quote(unknown)}.{Spelling.Hint(unknown, signals.Keys)}"
            : corridor.Distinct().Count() < corridor.Count ? "A corridor cannot pass a signal twice."
            : null;
        List<InputProblem> problems =
        [
            .. from corridor in options.Corridors.Index()
               let problem = ProblemOf(corridor.Item)
               where problem is not null
               select new InputProblem(null, $"corridors[{corridor.Index}]", problem),
        ];
        return problems.Count > 0
            ? throw new InputException(problems)
            : [.. options.Corridors.Select(corridor => corridor.Select(id => signals[id]).ToArray())];
    }
}
