using System.Diagnostics;
using System.Text.Json;
using Spectre.Console;
using Spectre.Console.Rendering;
using TrafficPlatform.Model;
using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Cli;

/// <summary>A command's two streams: results go to standard output, and everything else to standard error.</summary>
internal sealed class Terminal(TextWriter output, TextWriter error)
{
    /// <summary>A file or a pipe has no width, and wrapped cells would be hard to search.</summary>
    private const int UnlimitedWidth = 240;

    /// <summary>Where there is no progress bar, as in a log, a line is written this often.</summary>
    private static readonly TimeSpan NoteInterval = TimeSpan.FromSeconds(15);

    private readonly IAnsiConsole results = ConsoleOn(output, ReferenceEquals(output, Console.Out) && !Console.IsOutputRedirected);
    private readonly IAnsiConsole messages = ConsoleOn(error, ReferenceEquals(error, Console.Error) && !Console.IsErrorRedirected);
    private readonly HashSet<RunWarning> warned = [];
    private bool answered;

    public TextWriter Out => output;

    public TextWriter Error => error;

    /// <summary>Whether <c>--json</c> was given.</summary>
    public bool WantsJson { get; set; }

    /// <summary>Whether <c>--strict</c> was given.</summary>
    public bool IsStrict { get; set; }

    public int WarningCount => warned.Count;

    /// <summary>Prints a command's one result: the value with <c>--json</c>, and otherwise the view.</summary>
    public void Result(object value, Func<IRenderable> view)
    {
        if (WantsJson)
        {
            WriteJson(value);
        }
        else
        {
            results.Write(new Rows(view()));
        }
    }

    /// <inheritdoc cref="Result(object, Func{IRenderable})"/>
    public void Result(object value, string sentence) => Result(value, () => Tables.Text(sentence));

    public void Note(string text) => error.WriteLine(Printable(text));

    /// <summary>Shows each warning once, however often it is given.</summary>
    public void Warn(params IEnumerable<RunWarning> warnings)
    {
        foreach (var warning in warnings.Where(warned.Add))
        {
            Label("warning", Color.Yellow, warning.ToString());
        }
    }

    /// <summary>Shows warnings about the input. Under <c>--strict</c> they refuse it, before any work is done.</summary>
    public void WarnOfInput(IReadOnlyList<RunWarning> warnings)
    {
        if (IsStrict && warnings.Count > 0)
        {
            throw new InputException([.. warnings.Select(each => new InputProblem(null, each.Place, $"{each.Message} [{each.Code}]"))]);
        }

        Warn(warnings);
    }

    public void Fail(IReadOnlyList<InputProblem> problems)
    {
        foreach (var problem in problems)
        {
            Label("error", Color.Red, problem.ToString());
        }

        if (WantsJson && !answered)
        {
            WriteJson(new { Error = problems.Count == 1 ? problems[0].ToString() : $"There are {problems.Count} problems.", Problems = problems });
        }
    }

    /// <summary>Runs work that reports its done share, from 0 to 1 and from any thread. A log gets lines for the bar.</summary>
    public T Progress<T>(string title, Func<Action<double>, T> work) => Progress(title, (report, _) => work(report));

    /// <summary>The same, for work that also names the step that it is at.</summary>
    public T Progress<T>(string title, Func<Action<double>, Action<string>, T> work)
    {
        if (!messages.Profile.Capabilities.Interactive)
        {
            Note($"{title}...");
            var named = title;
            return work(NotesOfProgress(), step =>
            {
                if (Interlocked.Exchange(ref named, step) != step)
                {
                    Note($"{step}...");
                }
            });
        }

        return messages.Progress()
            .AutoClear(true)
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new RemainingTimeColumn())
            .Start(context =>
            {
                var bar = context.AddTask(Markup.Escape(Spelling.Printable(title)), maxValue: 1);
                return work(share => bar.Value = share, step => bar.Description = Markup.Escape(Spelling.Printable(step)));
            });
    }

    private static IAnsiConsole ConsoleOn(TextWriter writer, bool isTerminal)
    {
        var console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(writer),
            Ansi = isTerminal ? AnsiSupport.Detect : AnsiSupport.No,
            ColorSystem = isTerminal ? ColorSystemSupport.Detect : ColorSystemSupport.NoColors,
            Interactive = isTerminal ? InteractionSupport.Yes : InteractionSupport.No,
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
        });
        if (!isTerminal)
        {
            console.Profile.Width = UnlimitedWidth;
        }

        return console;
    }

    private static string Printable(string text) => string.Join('\n', text.Split('\n').Select(line => Spelling.Printable(line.TrimEnd('\r'))));

    private Action<double> NotesOfProgress()
    {
        var (clock, gate, noted) = (Stopwatch.StartNew(), new Lock(), TimeSpan.Zero);
        return share =>
        {
            lock (gate)
            {
                if (share > 0 && clock.Elapsed - noted >= NoteInterval)
                {
                    noted = clock.Elapsed;
                    Note($"{Math.Floor(100 * share)} % done, about {Math.Ceiling(noted.TotalMinutes * (1 - share) / share):N0} min left.");
                }
            }
        };
    }

    private void WriteJson(object value)
    {
        answered = true;
        output.WriteLine(JsonSerializer.Serialize(value, TrafficJson.Indented));
    }

    private void Label(string label, Color colour, string text)
    {
        messages.Write(new Text($"{label}: ", new Style(colour)));
        Note(text);
    }
}
