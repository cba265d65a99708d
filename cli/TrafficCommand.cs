using System.CommandLine;
using TrafficPlatform.Model;
using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Cli;

/// <summary>Parses the command line, runs the command, and turns what it throws into a message and an exit code.</summary>
internal static class TrafficCommand
{
    public const int Done = 0;
    public const int Failed = 1;
    public const int BadInput = 2;

    /// <summary>128 + SIGINT, as shells expect.</summary>
    public const int Interrupted = 130;

    /// <summary>How long a command has, after Ctrl-C, to stop its simulators and servers.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(30);

    public static async Task<int> RunAsync(string[] args, Terminal terminal, CancellationToken cancellation)
    {
        var json = new Option<bool>("--json") { Description = "Print one JSON value on standard output, and nothing else.", Recursive = true };
        var verbose = new Option<bool>("--verbose") { Description = "Show the stack trace of a failure.", Recursive = true };
        var strict = new Option<bool>("--strict") { Description = "Fail if there is any warning.", Recursive = true };
        var purpose = "Times a city's signals and routes CAVs by model predictive control. Start with: traffic compare paper-grid";
        var root = new RootCommand(purpose) { json, strict, verbose };
        foreach (var command in CommandList.Create(terminal))
        {
            root.Add(command);
        }

        // Response files are off, since a scenario's name may start with '@'.
        var parsed = root.Parse(args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        terminal.WantsJson = parsed.GetResult(json) is { Implicit: false } given && !given.Errors.Any() && given.GetValueOrDefault<bool>();
        try
        {
            if (parsed.Errors.Count > 0)
            {
                throw Usage(parsed);
            }

            var configuration = new InvocationConfiguration
            {
                Output = terminal.Out,
                Error = terminal.Error,
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = Grace,
            };
            terminal.IsStrict = parsed.GetValue(strict);
            var code = await parsed.InvokeAsync(configuration, cancellation);
            return terminal is { IsStrict: true, WarningCount: > 0 }
                ? throw new InvalidOperationException($"--strict allows no warning, and this had {terminal.WarningCount:N0}.")
                : code;
        }
        catch (Exception thrown)
        {
            var error = thrown is AggregateException group ? group.Flatten().InnerExceptions[0] : thrown;
            if (error is InputException input)
            {
                terminal.Fail(input.Problems);
                return BadInput;
            }

            var message = error is OperationCanceledException ? "Interrupted." : parsed.GetValue(verbose) ? error.ToString() : error.Message;
            terminal.Fail([new InputProblem(null, null, message)]);
            return error is OperationCanceledException ? Interrupted : Failed;
        }
    }

    /// <summary>Gives a command blocking work that Ctrl-C can cancel. Only an asynchronous action gets that token.</summary>
    public static void SetWork(this Command command, Action<ParseResult, CancellationToken> work) =>
        command.SetAction((parsed, cancellation) => Task.Run(() => work(parsed, cancellation), cancellation));

    private static InputException Usage(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        var names = command.Subcommands.Select(child => child.Name).Concat(command.Options.Select(option => option.Name));
        var hint = parsed.UnmatchedTokens is [var first, ..] ? Spelling.Hint(first, names) : "";
        var path = string.Join(' ', command.Parents.OfType<Command>().Append(command).Where(step => step is not RootCommand).Select(step => step.Name).Prepend("traffic"));
        return new InputException($"{string.Join(' ', parsed.Errors.Select(error => error.Message).Distinct())}{hint} See '{path} --help'.");
    }
}
