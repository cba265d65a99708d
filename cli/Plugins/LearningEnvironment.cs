using System.Text.Json;
using TrafficPlatform.Contracts;
using TrafficPlatform.Control;
using TrafficPlatform.Model;

namespace TrafficPlatform.Cli;

/// <summary>
/// Lets an agent drive runs, by answering each of its orders with one line. An episode is an ordinary run whose junction controller is
/// the agent, so it meets the same guard and the same arrivals as any other.
/// </summary>
internal sealed class LearningEnvironment(Network network, RunOptions shared, TextReader orders, Stream answers) : IPhaseController
{
    private Order? order;
    private Action? abandonEpisode;

    private enum Verb
    {
        /// <summary>Starts an episode, and abandons one that is under way.</summary>
        Reset,
        Step,

        /// <summary>Does a whole run under a built-in controller. It abandons an episode too.</summary>
        Score,
    }

    public SolverInfo Info { get; } = new("agent", "0", "An agent that steps through its run.", []) { Build = "unknown" };

    public Action<RunOptions>? BeforeEpisode { get; init; }

    /// <summary>Returns when the orders end.</summary>
    /// <exception cref="InputException">An order cannot be read.</exception>
    public void Serve(CancellationToken cancellation)
    {
        order = Read();
        while (order is { } given)
        {
            var options = shared with { Seed = given.Seed };
            var answer = given.Command switch
            {
                Verb.Reset => RunEpisode(options, cancellation),
                Verb.Score => Score(options with { Controller = given.Controller, OutputFolder = null }, cancellation),
                _ => new Answer { Error = "No episode is under way. Reset first." },
            };
            if (answer is not null)
            {
                Exchange(answer);
            }
        }
    }

    public PhaseChoice Choose(PhaseRequest request, CancellationToken cancellation)
    {
        Exchange(new Answer { TimeSeconds = request.TimeSeconds, Junctions = request.Junctions });
        while (order is { Command: Verb.Step } step)
        {
            var choice = new PhaseChoice(step.Phases) { HoldSeconds = step.HoldSeconds };
            if (choice.ProblemWith(request) is not { } problem)
            {
                return choice;
            }

            Exchange(new Answer { Error = problem });
        }

        throw new OperationCanceledException();
    }

    private Answer Score(RunOptions options, CancellationToken cancellation) => Controllers.Find(options.Controller) is null
        ? new Answer { Error = $"There is no controller '{options.Controller}'. Choose from: {string.Join(", ", Controllers.Names)}." }
        : new Answer { Result = ClosedLoop.Run(network, options, cancellation: cancellation) };

    /// <returns>Null if the agent has abandoned it, and its next order has been read.</returns>
    private Answer? RunEpisode(RunOptions options, CancellationToken cancellation)
    {
        BeforeEpisode?.Invoke(options);
        var folder = options.OutputFolder is { } path ? new RunFolder(path) : null;
        using var episode = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        abandonEpisode = episode.Cancel;
        try
        {
            var result = ClosedLoop.RunJunctions(network, options, this, cycle => folder?.Add(cycle), episode.Token);
            folder?.Finish(result);
            return new Answer { Result = result };
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            return null;
        }
        finally
        {
            abandonEpisode = null;
        }
    }

    /// <summary>Writes an answer, and reads the next order. Any but a step ends the episode, and so does a broken stream.</summary>
    private void Exchange(Answer answer)
    {
        order = null;
        try
        {
            answers.Write([.. JsonSerializer.SerializeToUtf8Bytes(answer, TrafficJson.Compact), (byte)'\n']);
            answers.Flush();
            order = Read();
        }
        finally
        {
            if (order is not { Command: Verb.Step })
            {
                abandonEpisode?.Invoke();
            }
        }
    }

    private Order? Read()
    {
        try
        {
            var next = orders.ReadLine() is { } line ? JsonSerializer.Deserialize<Order>(line, TrafficJson.Compact) : null;
            return next is null or { Version: Message.CurrentVersion }
                ? next
                : throw new JsonException($"It has version {next.Version}, and this program reads {Message.CurrentVersion}.");
        }
        catch (JsonException error)
        {
            throw new InputException([new InputProblem(null, "standard input", $"An order cannot be read. {error.Message}")]);
        }
    }

    private sealed record Order : Message
    {
        public required Verb Command { get; init; }

        public int Seed { get; init; } = 1;

        public string Controller { get; init; } = Controllers.Default;

        public IReadOnlyDictionary<string, int> Phases { get; init; } = new Dictionary<string, int>();

        public int HoldSeconds { get; init; } = 1;
    }

    /// <summary>An observation, the result that ends a run, or the reason why an order was refused.</summary>
    private sealed record Answer : Message
    {
        public int? TimeSeconds { get; init; }

        public IReadOnlyList<JunctionObservation>? Junctions { get; init; }

        public RunResult? Result { get; init; }

        public string? Error { get; init; }
    }
}
