using TrafficPlatform.Model;

namespace TrafficPlatform.Signals;

/// <summary>One signal. Its controller asks and the guard decides; or it is left alone, and plays its shipped cycle.</summary>
internal sealed class Cabinet(SignalSetup setup)
{
    private ShippedReplay? replay;
    private int timeSeconds;

    /// <param name="scanner">Null for a controller that reads no detectors.</param>
    public Cabinet(SignalSetup setup, SignalProgram program, IJunctionController controller, JunctionScanner? scanner = null)
        : this(setup) => (Guard, Controller, Plan, Scanner) = (new SafetyGuard(program), controller, setup.Plan(program), scanner);

    public SignalSetup Setup => setup;

    /// <summary>Null while the signal is left alone.</summary>
    public SafetyGuard? Guard { get; set; }

    /// <summary>Why the run's adaptive controller cannot have it, so that its own design runs it. Null if that is not so.</summary>
    public string? RunsAsBuiltBecause { get; set; }

    /// <summary>Null if the signal may never be controlled.</summary>
    public IJunctionController? Controller { get; }

    /// <inheritdoc cref="Controller"/>
    public JunctionPlan? Plan { get; set; }

    /// <summary>Null unless its controller reads detectors.</summary>
    public JunctionScanner? Scanner { get; }

    /// <inheritdoc cref="Scanner"/>
    public RedLimit? RedLimit { get; init; }

    /// <summary>The detectors of its design. Null unless it is run by them.</summary>
    public ZoneDetectors? Zones { get; init; }

    /// <summary>The numbers of the phases for which some of those are assumed, since its design lacks them.</summary>
    public IReadOnlyList<int> UndetectedPhases { get; init; } = [];

    /// <summary>The scenario's time at which the guard's clock started.</summary>
    public int OriginSeconds { get; init; }

    /// <summary>For how many more changes a controller that the red limit binds has to run the stages in order.</summary>
    public int OwedChanges { get; set; }

    /// <summary>What the heads show in the second last decided.</summary>
    public string State =>
        Guard?.State ?? (replay ??= new ShippedReplay(setup.Cycle, setup.Layout.OffsetSeconds)).StateAt(timeSeconds - 1);

    /// <inheritdoc cref="IJunctionController.GreenLeftSeconds"/>
    public int? GreenLeftSeconds => Guard is null ? null : Controller?.GreenLeftSeconds(Inputs(Guard));

    /// <summary>The stage that has to be asked for, whatever the controller wants. Null if it is free to choose.</summary>
    public int? Overruling => Guard is null || RedLimit is null ? null
        : OwedChanges > 0 ? Guard.NextInOrder
        : RedLimit.Overdue(View, Guard);

    public JunctionView View => Scanner?.View ?? JunctionView.Empty;

    /// <summary>Call it before each <see cref="Step"/>.</summary>
    public void Look()
    {
        if (Guard is not null)
        {
            Scanner?.Scan(Guard);
        }
    }

    public void Step()
    {
        if (Guard is { } guard)
        {
            var overruling = Overruling;
            var wanted = Controller?.Choose(Inputs(guard) with { IsOverruled = overruling is not null });
            ServeWalks(guard);
            OwedChanges -= OwedChanges > 0 && overruling is { } stage && guard.Outcome(stage) != guard.Stage ? 1 : 0;
            guard.Step(overruling ?? wanted);
        }

        timeSeconds++;
    }

    /// <summary>Tells the neighbours which of its movements are green.</summary>
    public void Publish(string state, bool[] open)
    {
        var heads = setup.Layout.Heads;
        for (var head = 0; head < heads.Count; head++)
        {
            if (heads[head].Movement >= 0)
            {
                var sameAsLast = head > 0 && heads[head - 1].Movement == heads[head].Movement;
                open[heads[head].Movement] = Colours.IsGreen(state[head]) || (sameAsLast && open[heads[head].Movement]);
            }
        }
    }

    /// <summary>Passes on the buttons of its crossings, and those of its phases to a controller that plans with them.</summary>
    /// <param name="isPressed">By head.</param>
    public void ReadButtons(Func<int, bool> isPressed)
    {
        var heads = setup.Layout.Heads.Count;
        foreach (var crossing in View.Crossings)
        {
            var isCalled = crossing.Head < heads ? isPressed(crossing.Head) : Guard?.Walks?.IsCalled(crossing.Head - heads) == true;
            crossing.Update(isCalled, crossing.Head < heads ? State : Guard?.Frame ?? setup.Program!.Changes.Stages[0]);
        }

        foreach (var (head, phase) in Zones is null ? [] : setup.CrossingPhases)
        {
            if (Guard is { Walks: { } walks } && isPressed(head) && !walks.IsCalled(phase) && !Colours.IsGreen(State[head]))
            {
                walks.Call(phase, Guard.TimeSeconds);
            }
        }
    }

    /// <summary>A call that comes during a green is served in it if the controller agrees, or once it has waited too long.</summary>
    private void ServeWalks(SafetyGuard guard)
    {
        for (var phase = 0; phase < setup.Program?.Rings?.Phases; phase++)
        {
            if (guard.CanWalkAgain(phase)
                && (RedLimit?.IsWalkOverdue(guard, phase) == true || Controller!.MayWalkAgain(Inputs(guard), phase)))
            {
                guard.Walks!.StartIfDue(phase, guard.TimeSeconds);
            }
        }
    }

    private JunctionInputs Inputs(SafetyGuard guard) => new(OriginSeconds + guard.TimeSeconds, View, Plan!, new GuardView(guard));
}
