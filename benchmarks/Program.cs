using System.CommandLine;
using System.Runtime.InteropServices;
using TrafficPlatform.Benchmarks;

var suites = typeof(ISuite).Assembly.GetTypes()
    .Where(type => type.IsClass && type.IsAssignableTo(typeof(ISuite)))
    .Select(type => (ISuite)Activator.CreateInstance(type)!)
    .OrderBy(suite => suite.Name, StringComparer.Ordinal)
    .ToArray();
var names = new Argument<string[]>("suites") { Description = "Default: all of them.", Arity = ArgumentArity.ZeroOrMore };
names.AcceptOnlyFromAmong([.. suites.Select(suite => suite.Name)]);
var quick = new Option<bool>("--quick") { Description = "Small inputs and few repeats, to check that the suites run. Targets are not judged." };
var data = new Option<string?>("--data")
{
    Description = "The folder of reference states and cities. Default: TRAFFIC_TEST_DATA.",
    DefaultValueFactory = _ => Environment.GetEnvironmentVariable("TRAFFIC_TEST_DATA"),
};
var release = new Option<string?>("--release") { Description = "A folder with the build of an earlier release's command line." };
var summary = string.Concat(suites.Select(suite => $"\n{suite.Name}: {suite.Description}"));
var description = $"Measures speed as ratios within one run, prints Markdown, and exits with 1 if a target is missed.{summary}";
var command = new RootCommand(description) { names, quick, data, release };
command.SetAction(parsed =>
{
    var bench = new Bench(Console.Out, parsed.GetValue(quick), parsed.GetValue(data)) { ReleaseFolder = parsed.GetValue(release) };
    bench.Note($"{Environment.ProcessorCount} cores, {RuntimeInformation.RuntimeIdentifier}, {RuntimeInformation.FrameworkDescription}.");
    foreach (var suite in suites.Where(suite => parsed.GetValue(names) is not [_, ..] chosen || chosen.Contains(suite.Name)))
    {
        bench.Note($"## {suite.Name}\n\n{suite.Description}");
        suite.Run(bench);
    }

    return bench.Missed == 0 ? 0 : 1;
});
return command.Parse(args).Invoke();
