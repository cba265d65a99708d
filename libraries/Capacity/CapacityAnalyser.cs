using static System.FormattableString;

namespace TrafficPlatform.Capacity;

/// <summary>
/// Analyses a network in one stretch of time, as it is or with a few changes. It keeps nothing from one analysis to the next.
/// </summary>
internal sealed class CapacityAnalyser
{
    private readonly Network network;
    private readonly RoadGeometry geometry;
    private readonly TurnName[] names;
    private readonly (StageView View, SignalPlan Plan)[] plans;

    /// <summary>Each signal has the plan that is in force in the middle of the volumes' time.</summary>
    public CapacityAnalyser(Network network, TurnVolumes volumes)
    {
        (this.network, Volumes, geometry) = (network, volumes, new RoadGeometry(network));
        names = TurnNames.Of(network, geometry);
        plans = [.. network.Signals.Select(signal => PlanAt(network, signal, volumes.MiddleSeconds))];
    }

    public TurnVolumes Volumes { get; }

    /// <summary>The busiest 15 minutes of the whole scenario.</summary>
    public static CapacityAnalyser AtPeak(Network network) =>
        new(network, TurnVolumes.AtPeak(network, 0, TurnVolumes.EndSecondsOf(network.Scenario)));

    public static (StageView View, SignalPlan Plan) PlanAt(Network network, NetworkSignal signal, double seconds)
    {
        var (view, stated) = (signal.View, network.Scenario.Junctions[signal.Junction].Signal!);
        if (view.Source == SignalSource.Design && view.Timing == signal.Timing && stated.Plans is { } own)
        {
            return (view, own.LastOrDefault(plan => plan.FromMin * 60 <= seconds, own[0]));
        }

        return (view, StagePlans.Of(view, TimingAt(network, signal, seconds)));
    }

    /// <summary>What a signal's timetable has in force at a time.</summary>
    public static SignalTiming TimingAt(Network network, NetworkSignal signal, double seconds) =>
        network.Scenario.Junctions[signal.Junction].Signal!.Timetable?.LastOrDefault(plan => plan.FromMin * 60 <= seconds) is { } due
            ? SignalTiming.Of(due)
            : signal.Timing;

    /// <summary>A model of its own, for a search to try plans on.</summary>
    public StreetModel Model(Assumptions assumptions) => Model(Volumes, plans, assumptions);

    public CapacityAnalysis Analyse() => Analyse([], [], null);

    /// <param name="turnVolumes">Volumes that replace those of some turns.</param>
    /// <param name="splits">Changes of splits, which are made one after another.</param>
    /// <param name="cavShare">Null for the scenario's own.</param>
    /// <exception cref="InputException">A change names nothing that is there, or breaks a minimum.</exception>
    public CapacityAnalysis Analyse(
        IEnumerable<TurnVolume> turnVolumes, IEnumerable<(string Junction, int Phase, double Seconds)> splits, double? cavShare)
    {
        List<string> changes = [];
        var volumes = Volumes with
        {
            VehPerHour = [.. Volumes.VehPerHour],
            CavShares = cavShare is { } share ? Array.ConvertAll(Volumes.CavShares, _ => share) : Volumes.CavShares,
        };
        foreach (var volume in turnVolumes)
        {
            var movement = MovementOf(volume);
            changes.Add(
                Invariant($"{volume.Turn} at {volume.Site} has {volume.VehPerHour} veh/h in place of {Volumes.VehPerHour[movement]:0.#}"));
            volumes.VehPerHour[movement] = volume.VehPerHour;
        }

        var timed = plans.ToArray();
        foreach (var (junction, phase, seconds) in splits)
        {
            ChangeSplit(timed, junction, phase, seconds);
            changes.Add(Invariant($"phase {phase} at {junction} is given a split of {seconds} s"));
        }

        var street = Model(volumes, timed, Assumptions.Manual);
        JunctionCapacity[] junctions = [.. new CapacityRows(network, geometry, street, volumes).Junctions()];
        string[] changed = changes is [] ? [] : [$"This is not the scenario as it stands: {string.Join("; ", changes)}."];
        return new CapacityAnalysis
        {
            Scenario = network.Scenario.Name,
            Credit = network.Scenario.Credit,
            Basis = [.. CapacityNotes.Basis(network, volumes), .. changed],
            Limits = [.. CapacityNotes.Limits(network, street, junctions)],
            Warnings = [.. network.Scenario.Warnings.Where(warning => warning.Code != WarningCodes.SynchroSimplified)],
            UsesFeet = network.Scenario.Analysis?.UsesFeet ?? false,
            Junctions = junctions,
        };
    }

    private static InputException Refuse(string place, string message) => new([new InputProblem(null, place, message)]);

    private StreetModel Model(TurnVolumes volumes, (StageView, SignalPlan)[] timed, Assumptions assumptions)
    {
        Turn[] turns = [.. network.Movements.Select(movement => new Turn(network, movement, names[movement.Index], volumes, assumptions))];
        var street = new StreetModel(network, turns, timed, assumptions);
        street.Settle();
        return street;
    }

    private int MovementOf(TurnVolume volume)
    {
        var there = names.Index().Where(name => name.Item.Site == volume.Site).ToList();
        var place = $"Volume of {volume.Turn} at {volume.Site}";
        return there.Find(name => $"{name.Item}".Equals(volume.Turn, StringComparison.OrdinalIgnoreCase)) is { Item: not null } found
            ? found.Index
            : throw Refuse(place, there is []
                ? "There is no such junction or node."
                : $"There is no such turn, but {string.Join(", ", there.Select(name => name.Item))}.");
    }

    private void ChangeSplit((StageView View, SignalPlan Plan)[] timed, string junction, int phase, double seconds)
    {
        var place = $"Split of phase {phase} at {junction}";
        var signal = network.Signals.FirstOrDefault(each => each.Id == junction) ?? throw Refuse(place, "There is no such signal.");
        try
        {
            timed[signal.Index].Plan = SplitEdit.Apply(timed[signal.Index].View.Design, timed[signal.Index].Plan, phase, seconds);
        }
        catch (InputException error)
        {
            throw Refuse(place, error.Problems[0].Message);
        }
    }
}
