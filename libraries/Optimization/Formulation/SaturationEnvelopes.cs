namespace TrafficPlatform.Optimization;

/// <summary>
/// The capacity constraints of the paper's MILP: s = X / phi relaxed by N envelopes, (5) to (7), and f = s * G by (8).
/// Saturation flows are in veh/s per lane.
/// </summary>
internal sealed class SaturationEnvelopes
{
    private readonly CycleProblem problem;
    private readonly QueueModel model;
    private readonly QuadraticProgram program;
    private readonly List<Envelope> envelopes = [];
    private readonly Trajectory? start;
    private readonly double fullness;

    /// <param name="start">
    /// Null for the constraints as printed. Otherwise a feasible plan, and they are tightened: s is known at k = 0; later
    /// queues stay within a window around the start's and hold only mixes that can arrive; and one envelope on a lane
    /// group's whole flow replaces those of (8), all of which it implies.
    /// </param>
    public SaturationEnvelopes(CycleProblem problem, QueueModel model, Trajectory? start)
    {
        this.start = start;
        var tightens = start is not null;
        (this.problem, this.model, program) = (problem, model, model.Program);
        fullness = problem.Commodities.OnLink
            .Select((cells, link) => cells.Sum(cell => problem.Cells[cell].Initial + (problem.Cells[cell].Demand?.Sum() ?? 0)) / problem.Storage[link])
            .Append(1).Max();
        var measured = Headways.OfQueues(problem, [.. problem.Cells.Select(cell => cell.Initial)]);
        for (var step = 0; step < problem.Horizon; step++)
        {
            foreach (var supplies in problem.Supplies.GroupBy(supply => supply.Group.Link))
            {
                var (least, most) = !tightens ? Rates(0, 1) : step == 0 ? (1 / measured.Hdv[supplies.Key], 1 / measured.Hdv[supplies.Key]) : ReachableRates(supplies.Key, step);
                if (most - least < 1e-6)
                {
                    var known = Headways.Uniform(problem, 1 / least, 1 / least);
                    supplies.ToList().ForEach(supply => model.LimitOutflow(step, supply, known));
                }
                else if (tightens)
                {
                    var envelope = RelaxRate(supplies.Key, step, least, most);
                    supplies.ToList().ForEach(supply => RelaxTotalFlow(envelope, supply));
                }
                else
                {
                    RelaxEachFlow(RelaxRate(supplies.Key, step, least, most), [.. supplies]);
                }
            }
        }
    }

    /// <summary>The binaries that are 1 at the start.</summary>
    public IEnumerable<int> StartingSegments()
    {
        var headways = Array.ConvertAll(start!.Queues, queues => Headways.OfQueues(problem, queues));
        return envelopes.Select(envelope => envelope.Chosen[
            Math.Clamp((int)(((1 / headways[envelope.Step].Hdv[envelope.Link]) - envelope.Least) / envelope.Width), 0, envelope.Chosen.Length - 1)]);
    }

    /// <summary>The saturation flows that a solution assumes for the first step.</summary>
    public Headways FirstHeadways(double[] values)
    {
        var headways = Headways.OfQueues(problem, [.. problem.Cells.Select(cell => cell.Initial)]);
        foreach (var envelope in envelopes.Where(envelope => envelope.Step == 0))
        {
            headways.Cav[envelope.Link] = headways.Hdv[envelope.Link] = 1 / values[envelope.Rate];
        }

        return headways;
    }

    private (double Least, double Most) Rates(double leastCavShare, double mostCavShare)
    {
        var (first, second) = (1 / problem.MeanHeadway(leastCavShare), 1 / problem.MeanHeadway(mostCavShare));
        return (Math.Min(first, second), Math.Max(first, second));
    }

    private (double Least, double Most) ReachableRates(int link, int step)
    {
        var (prior, expected) = (Headways.PriorVehicles(problem), problem.ExpectedCavShares[link]);
        var (cavs, hdvs) = (Vehicles(link, step, cav: true), Vehicles(link, step, cav: false));
        static double Share(double cavs, double hdvs, double ifEmpty) => cavs + hdvs > 0 ? cavs / (cavs + hdvs) : ifEmpty;
        return Rates(
            Share(cavs.Least + (prior * expected), hdvs.Most + (prior * (1 - expected)), 1),
            Share(cavs.Most + (prior * expected), hdvs.Least + (prior * (1 - expected)), 0));
    }

    /// <summary>The vehicles of one class that a link can hold at a step, within the window around the start.</summary>
    private (double Least, double Most) Vehicles(int link, int step, bool cav)
    {
        var cells = problem.Commodities.OnLink[link].Where(cell => problem.Cells[cell].IsCav == cav).ToArray();
        var (planned, window) = (cells.Sum(cell => start!.Queues[step][cell]), problem.Network.Control.MipWindowVehicles);
        return (Math.Max(0, planned - window), Math.Max(planned, Math.Min(planned + window, cells.Sum(cell => model.Reach.MostInCell[step][cell]))));
    }

    /// <summary>The bounds of phi, less the prior's part.</summary>
    private (double Least, double Most) QueueSeconds(int link, int step)
    {
        var (cav, hdv) = (problem.CavHeadwaySeconds, problem.HdvHeadwaySeconds);
        var most = Math.Max(cav, hdv) * Math.Max(1, model.Reach.MostOnLink[step][link]);
        if (start is null)
        {
            // The paper's bound is xmax. It is scaled up as far as the fullest link would get if nothing moved.
            return (0, Math.Min(most, Math.Max(cav, hdv) * fullness * problem.Storage[link]));
        }

        var (cavs, hdvs) = (Vehicles(link, step, cav: true), Vehicles(link, step, cav: false));
        return ((cav * cavs.Least) + (hdv * hdvs.Least), Math.Min(most, (cav * cavs.Most) + (hdv * hdvs.Most)));
    }

    /// <summary>(5) to (7), with the segments counted from the lower bound and phi measured from its least value.</summary>
    private Envelope RelaxRate(int link, int step, double least, double most)
    {
        var count = problem.Network.Control.Envelopes;
        var width = (most - least) / count;
        var prior = Headways.PriorVehicles(problem);
        var seconds = QueueSeconds(link, step);
        var (leastPhi, range) = (seconds.Least + (prior * problem.MeanHeadway(problem.ExpectedCavShares[link])), seconds.Most - seconds.Least);
        var envelope = new Envelope(
            link, step, least, width, program.AddVariable(new Variable(least, most)), program.AddVariable(new Variable(0, width)), Many(count, new Variable(0, 1) { IsBinary = true }));
        var (phis, product) = (Many(count, new Variable(0, range)), program.AddVariable(new Variable(0, width * range)));
        envelopes.Add(envelope);

        Sum(envelope.Chosen, _ => 1).EqualTo(1); // (6.2)
        Sum(envelope.Chosen, n => -n * width).Add(envelope.Rate, 1).Add(envelope.Rise, -1).EqualTo(least); // (7.1)
        AddQueues(link, step, cell => cell.IsCav ? -problem.CavHeadwaySeconds : -problem.HdvHeadwaySeconds);
        Sum(phis, _ => 1).EqualTo(-seconds.Least); // (1.14), (7.3)
        for (var n = 0; n < count; n++)
        {
            program.Add(phis[n], 1).Add(envelope.Chosen[n], -range).AtMost(0); // (7.4)
        }

        program.Add(product, 1).Add(envelope.Rise, -range).AtMost(0); // (7.5)
        Sum(phis, _ => -width).Add(product, 1).AtMost(0); // (7.6)
        Sum(phis, _ => width).Add(envelope.Rise, range).Add(product, -1).AtMost(width * range); // (7.7)
        AddQueues(link, step, _ => -1);
        Sum(phis, envelope.Start).Add(envelope.Rate, leastPhi).Add(product, 1).EqualTo(prior); // (7.8)
        return envelope;
    }

    /// <summary>(8) and (1.7): each commodity has its own green for each movement, and its own envelope over the whole green range.</summary>
    private void RelaxEachFlow(Envelope envelope, GreenSupply[] supplies)
    {
        var (least, most) = (envelope.Least, envelope.Start(envelope.Chosen.Length));
        List<(int Movement, int Green)> greens = [];
        foreach (var stream in supplies.SelectMany(supply => supply.Users).Select(user => user.Stream).Distinct())
        {
            foreach (var (movement, _, share) in problem.Streams[stream].Branches)
            {
                var longest = supplies.Where(supply => supply.Group.Movements.Contains(movement.Index)).Min(supply => supply.Most);
                var (flow, green) = (model.Flows[envelope.Step][stream], program.AddVariable(new Variable(0, longest)));
                greens.Add((movement.Index, green));
                program.Add(flow, -share).Add(green, least).AtMost(0);
                program.Add(flow, -share).Add(green, most).Add(envelope.Rate, longest).AtMost(most * longest);
                program.Add(flow, share).Add(green, -least).Add(envelope.Rate, -longest).AtMost(-least * longest);
                program.Add(flow, share).Add(green, -most).AtMost(0);
            }
        }

        foreach (var supply in supplies)
        {
            foreach (var (index, movement) in supply.Group.Movements.Index())
            {
                greens.Where(green => green.Movement == movement).ToList().ForEach(green => program.Add(green.Green, supply.Equivalents[index]));
            }

            model.AddSupply(envelope.Step, supply, -1).AtMost(0);
        }
    }

    /// <summary>The envelope of a group's total flow = s * G over the active segment, so that it closes as N grows.</summary>
    private void RelaxTotalFlow(Envelope envelope, GreenSupply supply)
    {
        var range = supply.Most - supply.Least;
        var extras = Many(envelope.Chosen.Length, new Variable(0, range));
        Sum(extras, _ => 1);
        model.AddSupply(envelope.Step, supply, -1).AtMost(-supply.Least);
        for (var n = 0; n < extras.Length; n++)
        {
            program.Add(extras[n], 1).Add(envelope.Chosen[n], -range).AtMost(0);
        }

        QuadraticProgram Flow()
        {
            supply.Users.ForEach(user => program.Add(model.Flows[envelope.Step][user.Stream], user.Load));
            return program.Add(envelope.Rate, -supply.Least);
        }

        Flow();
        Sum(extras, n => -envelope.Start(n + 1)).AtMost(0);
        Flow().Add(envelope.Rise, -range);
        Sum(extras, n => -envelope.Start(n)).AtMost(0);
    }

    private int[] Many(int count, Variable variable) => [.. Enumerable.Range(0, count).Select(_ => program.AddVariable(variable))];

    private QuadraticProgram Sum(int[] variables, Func<int, double> coefficient)
    {
        for (var n = 0; n < variables.Length; n++)
        {
            program.Add(variables[n], coefficient(n));
        }

        return program;
    }

    private void AddQueues(int link, int step, Func<Cell, double> coefficient) =>
        problem.Commodities.OnLink[link].ForEach(cell => program.Add(model.Queues[step][cell], coefficient(problem.Cells[cell])));

    /// <param name="Width">beta.</param>
    /// <param name="Rate">The variable s.</param>
    /// <param name="Rise">The variable delta s.</param>
    /// <param name="Chosen">The binaries omega.</param>
    private sealed record Envelope(int Link, int Step, double Least, double Width, int Rate, int Rise, int[] Chosen)
    {
        /// <summary>lambda.</summary>
        public double Start(int segment) => Least + (segment * Width);
    }
}
