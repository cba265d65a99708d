using TrafficPlatform.Control;
using TrafficPlatform.Model;

namespace TrafficPlatform.Benchmarks;

/// <summary>Constants may be chosen on the streets with odd numbers. Only those with even numbers are reported.</summary>
internal sealed class FamilySuite : ISuite
{
    private const int Streets = 40;
    private const int Seeds = 3;

    private static readonly string[] Baselines = ["actuated", "max-pressure"];

    public string Name => "family";

    public string Description =>
        "Delay under lookahead and the baselines on generated junctions and corridors that took no part in tuning.";

    public void Run(Bench bench)
    {
        bench.Header(["Street", "Design", .. Baselines.Append(Controllers.Default).Select(name => $"`{name}`"), "Change (%)"]);
        var designs = Enumerable.Range(1, bench.Quick ? 1 : Streets).Select(place => StreetDesign.Draw(2 * place));
        double[] changes = [.. designs.Select(design => Compare(bench, design))];
        bench.Note($"The median change against the better baseline is {Statistics.Median(changes):0.0} %.");
        bench.AtLeast("Streets on which lookahead beats the better baseline (%)", 100.0 * changes.Count(IsGain) / changes.Length, 95);
        bench.AtMost("Its worst change (%)", changes.Max(), 5);

        static bool IsGain(double change) => change < 0;
    }

    private static double Compare(Bench bench, StreetDesign design)
    {
        var network = new Network(new StreetBuilder(design).Build());
        double Delay(string controller) => Replications
            .Run(network, [.. Enumerable.Range(1, Seeds).Select(seed => new RunOptions { Controller = controller, Seed = seed })])
            .Average(run => run.Kpis.MeanDelaySeconds);
        double[] delays = [.. Baselines.Append(Controllers.Default).Select(Delay)];
        var change = 100 * ((delays[^1] / delays[..^1].Min()) - 1);
        bench.Row([$"{design.Number}", design.Description, .. delays.Select(delay => $"{delay:0.0}"), $"{change:+0.0;-0.0}"]);
        return change;
    }
}
