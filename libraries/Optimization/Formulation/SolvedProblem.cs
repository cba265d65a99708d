using TrafficPlatform.Model;

namespace TrafficPlatform.Optimization;

/// <summary>A solver's whole answer, of which a <see cref="ControlPlan"/> is the first step.</summary>
/// <param name="FirstHeadways">What it assumed for the coming cycle.</param>
internal sealed record SolvedProblem(CycleProblem Problem, QuadraticProgram Program, ProgramSolution Solution, Trajectory Trajectory, Headways FirstHeadways)
{
    /// <summary>Less than this is what an iterative method leaves of a zero (veh).</summary>
    private const double Negligible = 0.01;

    /// <summary>For the next solve, if the method can use one.</summary>
    public string? WarmStart { get; init; }

    public double? Gap => Solution.GapAt(Trajectory.Objective);

    public ControlPlan ToPlan() => new()
    {
        Greens = Problem.Network.Signals.ToDictionary(signal => signal.Id, IReadOnlyList<double> (signal) => Trajectory.Greens[0][signal.Index]),
        Routing = Routing(),
        Prices = Solution.Duals is { } duals ? ByLink(link => Math.Max(0, MeanOverVehicles(link, cell => duals[cell]) ?? 0)) : [],
        SaturationFlows = ByLink(link => 3600 / (MeanOverVehicles(link, cell => FirstHeadways.Of(Problem.Cells[cell])) ?? FirstHeadways.Hdv[link])),
        Objective = Trajectory.Objective,
        Status = Solution.Converged ? SolveStatus.Optimal : SolveStatus.TimeLimit,
        Gap = Gap,
        Variables = Program.Variables.Count,
        Constraints = Program.RowCount,
        WarmStart = WarmStart,
    };

    private Dictionary<string, double> ByLink(Func<int, double> value) =>
        Enumerable.Range(0, Problem.Storage.Length).Where(link => !Problem.Network.IsExit(link)).ToDictionary(link => Problem.Network.Links[link].Id, value);

    private double Outflow(Cell cell)
    {
        var total = 0.0;
        for (var stream = cell.FirstStream; stream < cell.EndStream; stream++)
        {
            total += Trajectory.Flows[0][stream];
        }

        return total;
    }

    /// <summary>Averages over the vehicles that use a link in the first step. A cell with none has no meaningful dual.</summary>
    private double? MeanOverVehicles(int link, Func<int, double> valueOfCell)
    {
        var (sum, total) = (0.0, 0.0);
        foreach (var cell in Problem.Commodities.OnLink[link])
        {
            var vehicles = Outflow(Problem.Cells[cell]) + Trajectory.Queues[1][cell];
            if (vehicles > Negligible)
            {
                sum += vehicles * valueOfCell(cell);
                total += vehicles;
            }
        }

        return total > 0 ? sum / total : null;
    }

    /// <summary>(9). Where a destination gets no flow it is left out, and its CAVs take the cheapest path.</summary>
    private List<RouteShare> Routing()
    {
        var (links, flows) = (Problem.Network.Links, Trajectory.Flows[0]);
        List<RouteShare> shares = [];
        foreach (var cell in Problem.Cells)
        {
            var outflow = Outflow(cell);
            if (!cell.IsCav || outflow < Negligible)
            {
                continue;
            }

            var used = Enumerable.Range(cell.FirstStream, cell.EndStream - cell.FirstStream).Where(stream => flows[stream] > 0.005 * outflow).ToArray();
            var total = used.Sum(stream => flows[stream]);
            shares.AddRange(used.Select(stream => new RouteShare(
                links[cell.Link].Id, links[Problem.Network.Destinations[cell.Slot]].Id, links[Problem.Streams[stream].Branches[0].Movement.To].Id, flows[stream] / total)));
        }

        return shares;
    }
}
