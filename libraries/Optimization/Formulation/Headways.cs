namespace TrafficPlatform.Optimization;

/// <summary>The seconds of green that one vehicle of each class needs in a step, by link. The solvers differ only in this.</summary>
internal sealed record Headways(double[] Cav, double[] Hdv)
{
    /// <summary>Below this a link counts as empty, and (1.13) as 0/0 (veh).</summary>
    private const double Empty = 0.01;

    public static Headways Uniform(CycleProblem problem, double cavSeconds, double hdvSeconds) =>
        new([.. problem.Storage.Select(_ => cavSeconds)], [.. problem.Storage.Select(_ => hdvSeconds)]);

    /// <summary>The vehicles of the expected mix that (1.13) adds to a queue, since a short one says little about what will discharge.</summary>
    public static double PriorVehicles(CycleProblem problem) => problem.IsLiteral ? 0 : 4;

    /// <summary>1 / s by (1.13): both classes discharge at the mean headway of the queue.</summary>
    /// <param name="queues">By cell.</param>
    public static Headways OfQueues(CycleProblem problem, double[] queues)
    {
        var seconds = new double[problem.Storage.Length];
        for (var link = 0; link < seconds.Length; link++)
        {
            var all = PriorVehicles(problem);
            var cavs = all * problem.ExpectedCavShares[link];
            foreach (var cell in problem.Commodities.OnLink[link])
            {
                all += queues[cell];
                cavs += problem.Cells[cell].IsCav ? queues[cell] : 0;
            }

            seconds[link] = problem.MeanHeadway(all < Empty ? problem.ExpectedCavShares[link] : cavs / all);
        }

        return new Headways(seconds, seconds);
    }

    public double Of(Cell cell) => cell.IsCav ? Cav[cell.Link] : Hdv[cell.Link];
}
