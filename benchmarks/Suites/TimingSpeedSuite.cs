using TrafficPlatform.Control;
using TrafficPlatform.Model;
using TrafficPlatform.Scenarios;
using TrafficPlatform.Timing;

namespace TrafficPlatform.Benchmarks;

internal sealed class TimingSpeedSuite : ISuite
{
    private const string City = "cologne8";

    /// <summary>Long enough for traffic to have spread over the largest grid.</summary>
    private const int SurveySeconds = 1200;

    public string Name => "timing-speed";

    public string Description => $"The search for cycles, offsets and splits on generated grids, and a whole retiming of {City}.";

    public void Run(Bench bench)
    {
        bench.Header("Grid", "Signals", "Search (s)", "Shortest cycle found (s)", "Modelled delay, against the shipped plan's");
        int[] sides = bench.Quick ? [2] : [4, 10, 32];
        var share = Array.ConvertAll(sides, side => ShareOfCycle(bench, side))[^1];
        bench.AtMost("Largest grid: share of the shortest cycle found that the search takes, on one core", share, 0.1);
        if (!bench.Quick && Cities.All(bench).FirstOrDefault(city => city.Name == City) is { } city)
        {
            var network = new Network(city);
            var alone = bench.Time(() => PlainSumo.Run(network, seed: 1), repeats: 5).Milliseconds;
            var controlled = bench.Time(
                () => ClosedLoop.Run(network, new RunOptions { Controller = Controllers.Fixed }), repeats: 5).Milliseconds;
            var retiming = bench.Time(() => TimingSuite.Retime(city));
            bench.Note($"{City}: SUMO alone takes {alone / 1000:0.00} s, and a run of `fixed` {controlled / 1000:0.00} s. "
                + $"Retiming takes {retiming.Milliseconds / 1000:0.0} s, with {retiming.Result.Runs} runs.");
            bench.AtMost("Retiming, in runs of SUMO alone", retiming.Milliseconds / alone, 100);
            bench.AtMost("The same if every core were busy throughout", Environment.ProcessorCount * retiming.Milliseconds / alone, 100);
        }
    }

    private static double ShareOfCycle(Bench bench, int side)
    {
        var grid = GridGenerator.Generate(side, side);
        var network = new Network(grid with { Control = grid.Control with { KeepMeasurements = true } });
        var (survey, shipped) = (new Survey(new StopLines(network)), network.Signals.Select(signal => signal.Timing).ToArray());
        var options = new RunOptions { Controller = Controllers.Fixed, UntilSeconds = SurveySeconds };
        ClosedLoop.Run(network, options, cycle => survey.Add(cycle.Measurement!, cycle.EndSeconds - cycle.StartSeconds));
        var search = bench.Time(() =>
        {
            var calibration = new Calibration(survey.Lines);
            calibration.Learn(survey, survey, shipped);
            var traffic = new TrafficModel(survey, calibration, WayDemand.Counted(survey));
            return (Traffic: traffic, Best: new TimingSearch(traffic, SignalLimits.Of(network, null), [], default).Best());
        });
        var (seconds, best) = (search.Milliseconds / 1000, search.Result.Best);
        var cycle = best.Timings.Min(timing => timing.CycleSeconds);
        var before = new CycleModel(search.Result.Traffic, CycleSetting.Of(shipped));
        bench.Row($"{side}x{side}", $"{side * side:N0}", $"{seconds:0.00}", $"{cycle}", $"{best.Cost / before.Cost:0.00}");
        return seconds / cycle;
    }
}
