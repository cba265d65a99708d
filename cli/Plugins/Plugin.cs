using System.Security.Cryptography;
using TrafficPlatform.Contracts;
using TrafficPlatform.Control;
using TrafficPlatform.Model;
using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Cli;

/// <summary>A program that has announced itself as a solver or as a junction controller.</summary>
/// <param name="Show">Gets each line that the program has for its user.</param>
internal sealed record Plugin(string Command, PluginGreeting Greeting, Action<string> Show)
{
    /// <summary>Long enough to compile a program, or to load a large model.</summary>
    private static readonly TimeSpan StartLimit = TimeSpan.FromMinutes(2);

    /// <summary>Without a build nothing tells whether it was edited, so it gets one that no earlier result has.</summary>
    public SolverInfo Info { get; } =
        Greeting.ToInfo() with { Build = Greeting.Build ?? $"unknown-{RandomNumberGenerator.GetHexString(8, lowercase: true)}" };

    public PluginFiles Files { get; } = PluginFiles.Of(Command, Greeting.Files);

    /// <summary>Starts the program once, to learn what it is.</summary>
    /// <exception cref="InputException">It does not announce itself, or has a name that cannot be used.</exception>
    public static Plugin Meet(string command, Action<string> show, CancellationToken cancellation)
    {
        InputException Refusal(string reason) => new([new InputProblem(null, $"--plugin {Spelling.Quote(command)}", reason)]);
        using var process = new PluginProcess(command, show);
        try
        {
            var greeting = process.Greeting(show, StartLimit, cancellation);
            return greeting.Name switch
            {
                var name when !Queues.IsSolverName(name) =>
                    throw Refusal($"Its name is {Spelling.Quote(name)}. Use up to 64 lower-case letters, digits and hyphens."),
                var name when Controllers.Find(name) is not null =>
                    throw Refusal($"Its name, '{name}', is that of a built-in controller."),
                _ => new Plugin(command, greeting, show),
            };
        }
        catch (PluginException silent)
        {
            throw Refusal($"It did not announce itself. {silent.Message}");
        }
    }

    /// <summary>The plugin as its files now are.</summary>
    /// <exception cref="PluginException">It no longer announces itself, or does so as another.</exception>
    public Plugin MeetAgain(CancellationToken cancellation)
    {
        try
        {
            var edited = Meet(Command, Show, cancellation);
            return (edited.Greeting.Kind, edited.Greeting.Name) == (Greeting.Kind, Greeting.Name)
                ? edited
                : throw new PluginException("The plugin was edited, and has another name or kind. Start the server again to offer it.");
        }
        catch (InputException refused)
        {
            throw new PluginException($"The plugin was edited. {refused.Problems[0].Message}");
        }
    }

    /// <exception cref="PluginException">It does not announce itself as it did before.</exception>
    public PluginProcess Start(CancellationToken cancellation)
    {
        var process = new PluginProcess(Command, Show);
        try
        {
            // A result must not carry the version of code that did not make it.
            return process.Greeting(Show, StartLimit, cancellation) with { Files = Greeting.Files } == Greeting
                ? process
                : throw new PluginException("The plugin has changed since it was first started.");
        }
        catch
        {
            process.Kill();
            throw;
        }
    }
}
