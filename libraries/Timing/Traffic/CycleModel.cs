namespace TrafficPlatform.Timing;

/// <summary>
/// The flow in each second of a cycle at every stop line of a network, under some timings, after the manner of TRANSYT. Costs are
/// in vehicles, which is seconds of delay for each second.
/// </summary>
internal sealed class CycleModel
{
    /// <summary>A queue reshapes a platoon, so its shape depends little on signals further back than this.</summary>
    private const int SettlingPasses = 3;

    private readonly CycleSetting[] settings;
    private readonly float[][] arrivals;
    private readonly float[][] capacities;
    private readonly float[][] departures;
    private readonly float[][] unopposed;
    private readonly double[] costs;

    /// <param name="settings">By signal.</param>
    /// <param name="isolated">Whether to start with steady arrivals everywhere, as if the signals were far apart.</param>
    public CycleModel(TrafficModel traffic, IEnumerable<CycleSetting> settings, bool isolated = false)
    {
        (Traffic, this.settings) = (traffic, [.. settings]);
        float[][] ByLane() => [.. traffic.Lanes.Select(lane => new float[this.settings[lane.Signal].PeriodSeconds])];
        (capacities, departures, unopposed) = (ByLane(), ByLane(), ByLane());
        arrivals = [.. traffic.Approaches.Select(approach => Enumerable.Repeat(approach.Flow, PeriodOf(approach)).ToArray())];
        costs = new double[traffic.Approaches.Length];
        for (var signal = 0; signal < this.settings.Length; signal++)
        {
            Serve(signal);
        }

        if (!isolated)
        {
            Settle();
        }
    }

    public TrafficModel Traffic { get; }

    public IReadOnlyList<CycleSetting> Settings => settings;

    public double Cost => costs.Sum();

    public double CostAt(int signal)
    {
        var cost = 0.0;
        foreach (var approach in Traffic.ApproachesAt[signal])
        {
            cost += costs[approach.Index];
        }

        return cost;
    }

    public QueueCost QueueIn(Lane lane)
    {
        var approach = Array.Find(Traffic.ApproachesAt[lane.Signal], approach => approach.Link == lane.Link)!;
        return LaneQueue.Run(approach, lane, settings[lane.Signal].CycleSeconds, arrivals[approach.Index], capacities[lane.Index], []);
    }

    /// <summary>By part of the green, a lane's mean capacity (veh/s). It is 0 for a part that its greens never reach.</summary>
    public double[] CapacityByPart(Lane lane)
    {
        var (capacity, parts) = (capacities[lane.Index], new int[capacities[lane.Index].Length]);
        LaneCapacity.Fill(capacity, parts, lane, Traffic.Network.Signals[lane.Signal], settings[lane.Signal], unopposed);
        var green = capacity.Zip(parts).ToLookup(second => second.Second, second => (double)second.First);
        return [.. GreenUse.PartStartsSeconds.Select((_, part) => green[part].DefaultIfEmpty().Average())];
    }

    /// <summary>
    /// Changes a signal's timing within the same period. Other signals do not feel it until they receive their platoons.
    /// </summary>
    /// <returns>The cost at that signal.</returns>
    public double Set(int signal, CycleSetting setting)
    {
        settings[signal] = setting;
        Serve(signal);
        return CostAt(signal);
    }

    /// <summary>Lets all platoons run through the network until they repeat.</summary>
    public void Settle()
    {
        for (var turn = 0; turn < SettlingPasses * settings.Length; turn++)
        {
            Receive(turn % settings.Length);
        }
    }

    /// <summary>Gives a signal the platoons that those behind it send now.</summary>
    public void Receive(int signal)
    {
        foreach (var approach in Traffic.ApproachesAt[signal])
        {
            FillArrivals(arrivals[approach.Index], approach, except: -1);
        }

        Serve(signal);
    }

    /// <summary>What the approaches that a signal feeds would cost with the platoons that it sends now.</summary>
    public double CostAhead(int signal)
    {
        Span<float> coming = stackalloc float[settings[signal].PeriodSeconds];
        var cost = 0.0;
        foreach (var approach in Traffic.ApproachesFedBy[signal])
        {
            if (PeriodOf(approach) == coming.Length)
            {
                FillArrivals(coming, approach, except: -1);
                cost += CostWith(approach, coming);
            }
        }

        return cost;
    }

    /// <summary>
    /// By how many seconds later the platoons of one signal come, what an approach costs beyond what it would if they came steadily.
    /// </summary>
    /// <param name="stepSeconds">Only every so many seconds are worked out, and the rest interpolated.</param>
    public float[] CostByShift(Approach approach, int source, int stepSeconds)
    {
        var period = PeriodOf(approach);
        Span<float> others = stackalloc float[period], platoons = stackalloc float[period], coming = stackalloc float[period];
        FillArrivals(others, approach, except: source);
        FillArrivals(platoons, approach, except: -1);
        var (table, steady) = (new float[period], CostWith(approach, others));
        for (var second = 0; second < period; second++)
        {
            platoons[second] -= others[second];
        }

        for (var shift = 0; shift < period; shift += stepSeconds)
        {
            for (var second = 0; second < period; second++)
            {
                coming[second] = others[second] + platoons[second >= shift ? second - shift : second - shift + period];
            }

            table[shift] = (float)(CostWith(approach, coming) - steady);
        }

        for (var shift = 0; shift < period; shift++)
        {
            var from = shift - (shift % stepSeconds);
            var to = Math.Min(from + stepSeconds, period);
            table[shift] = float.Lerp(table[from], table[to % period], (float)(shift - from) / (to - from));
        }

        return table;
    }

    private int PeriodOf(Approach approach) => settings[approach.Signal].PeriodSeconds;

    /// <summary>Platoons from a signal with another period arrive at every point of the cycle in turn, and so count as steady.</summary>
    /// <param name="except">A further signal whose platoons are to count as steady, or -1.</param>
    private void FillArrivals(Span<float> coming, Approach approach, int except)
    {
        coming.Fill(approach.Flow);
        foreach (var feed in approach.Feeds)
        {
            if (feed.Signal != except && settings[feed.Signal].PeriodSeconds == coming.Length)
            {
                AddPlatoons(coming, feed);
            }
        }
    }

    /// <summary>Swaps a feed's steady flow for its platoons, dispersed by Robertson's recurrence.</summary>
    private void AddPlatoons(Span<float> coming, Feed feed)
    {
        Span<float> leaving = stackalloc float[coming.Length];
        foreach (var (lane, share) in feed.Sources)
        {
            var departing = departures[lane];
            for (var second = 0; second < leaving.Length; second++)
            {
                leaving[second] += share * departing[second];
            }
        }

        // The first round finds the flow with which the second starts.
        var (flow, kept, arrival) = (feed.Flow, 1 - feed.Smoothing, feed.LagSeconds % coming.Length);
        foreach (var rate in leaving)
        {
            flow = (feed.Smoothing * rate) + (kept * flow);
        }

        foreach (var rate in leaving)
        {
            flow = (feed.Smoothing * rate) + (kept * flow);
            coming[arrival] += flow - feed.Flow;
            arrival = arrival + 1 == coming.Length ? 0 : arrival + 1;
        }
    }

    private double CostWith(Approach approach, ReadOnlySpan<float> coming)
    {
        var cost = 0.0;
        foreach (var lane in approach.Lanes)
        {
            var queue = LaneQueue.Run(approach, lane, settings[approach.Signal].CycleSeconds, coming, capacities[lane.Index], []);
            cost += queue.TotalIn(lane);
        }

        return approach.Weight * cost;
    }

    /// <summary>Two lanes can give way to each other's traffic, so what a turn faces is that traffic as if it were unopposed.</summary>
    private void Serve(int signal)
    {
        foreach (var approach in Traffic.ApproachesAt[signal])
        {
            costs[approach.Index] = 0;
            foreach (var lane in approach.Lanes)
            {
                var cost = Discharge(approach, lane, opposing: null);
                departures[lane.Index].CopyTo(unopposed[lane.Index], 0);
                costs[approach.Index] += lane.GivesWay ? 0 : cost;
            }
        }

        foreach (var approach in Traffic.ApproachesAt[signal])
        {
            foreach (var lane in approach.Lanes)
            {
                costs[approach.Index] += lane.GivesWay ? Discharge(approach, lane, unopposed) : 0;
            }
        }
    }

    private double Discharge(Approach approach, Lane lane, float[][]? opposing)
    {
        var (setting, capacity) = (settings[lane.Signal], capacities[lane.Index]);
        LaneCapacity.Fill(capacity, stackalloc int[capacity.Length], lane, Traffic.Network.Signals[lane.Signal], setting, opposing);
        var queue = LaneQueue.Run(approach, lane, setting.CycleSeconds, arrivals[approach.Index], capacity, departures[lane.Index]);
        return approach.Weight * queue.TotalIn(lane);
    }
}
