namespace TrafficPlatform.Import;

/// <summary>Turns the rings of a plan into a signal: its stages, with the ring phases tied to the changes between them.</summary>
internal sealed class RingStages
{
    private readonly SynchroPlan plan;
    private readonly WholeSeconds timing;
    private readonly Stage[] stages;

    /// <exception cref="InputException">The plan has no stage, or too many.</exception>
    public RingStages(SynchroPlan plan, WholeSeconds timing)
    {
        (this.plan, this.timing) = (plan, timing);

        // Starting from the controller's first phase numbers the stages alike under any timing.
        var first = timing.Greens.MinBy(green => (green.Phase.Brp, green.Phase.Number))!.StartSeconds;
        List<Stage> found = [];
        foreach (var second in Enumerable.Range(first, timing.CycleSeconds))
        {
            if (StageAt(second) is not { } name)
            {
                continue;
            }

            if (found is [.., var last] && last.Name == name && last.EndSeconds == second)
            {
                found[^1] = last with { GreenSeconds = last.GreenSeconds + 1 };
            }
            else
            {
                found.Add(new Stage(name, second, GreenSeconds: 1));
            }
        }

        stages = found.Count is > 0 and <= ScenarioLimits.Phases ? [.. found] : throw plan.Times.Problem(
            "Start", UtdfFile.Data, $"A signal needs 1 to {ScenarioLimits.Phases} stretches in which no ring changes, not {found.Count}.");
    }

    private SignalTiming Timing => new(timing.CycleSeconds, Wrap(stages[0].StartSeconds), [.. stages.Select(stage => stage.GreenSeconds)]);

    /// <summary>The file's timing in the stages of a signal. If those are others by now, it has no greens, and so equals no plan.</summary>
    public SignalTiming TimingIn(NetworkSignal signal) =>
        signal.RingPhases.Select(ring => (ring.Number, ring.Starts, ring.Ends)).ToHashSet()
            .SetEquals(timing.Greens.Select(green => (green.Phase.Number, InChange(green.StartSeconds), InChange(green.EndSeconds))))
            ? Timing
            : Timing with { GreenSeconds = [] };

    /// <param name="complete">Adds to a ring phase whom it serves.</param>
    public Signal ToSignal(Func<RingPhase, WholeGreen, RingPhase> complete)
    {
        RingPhase[] rings = [.. timing.Greens.OrderBy(green => green.Phase.Number).Select(green => complete(RingPhaseOf(green), green))];
        Phase[] phases = [.. stages.Select((_, index) => PhaseOf(index, rings))];
        return new Signal
        {
            CycleSeconds = timing.CycleSeconds,
            OffsetSeconds = Wrap(stages[0].StartSeconds),
            Phases = [.. phases.Zip(Minimums(phases, rings), (phase, seconds) => phase with { MinGreenSeconds = seconds })],
            RingPhases = rings,
            Controller = plan.ToController(Timing),
        };
    }

    private int Wrap(int seconds) => SignalTiming.Wrap(seconds, timing.CycleSeconds);

    /// <summary>The numbers of the phases that are green, such as "2+6". Null while any clears, or while none is green.</summary>
    private string? StageAt(int second)
    {
        var running = timing.Greens.Where(green => Wrap(second - green.StartSeconds) < green.Seconds + green.ClearanceSeconds).ToList();
        return running.Count > 0 && running.All(green => Wrap(second - green.StartSeconds) < green.Seconds)
            ? string.Join('+', running.Select(green => green.Phase.Number).Order())
            : null;
    }

    private int ChangeSeconds(int stage) => Wrap(stages[(stage + 1) % stages.Length].StartSeconds - stages[stage].EndSeconds);

    private ChangeTime InChange(int second)
    {
        var (index, stage) = stages.Index().MinBy(stage => Wrap(second - stage.Item.EndSeconds));
        return new ChangeTime { After = index + 1, Seconds = Wrap(second - stage.EndSeconds) };
    }

    private RingPhase RingPhaseOf(WholeGreen green)
    {
        var yellowSeconds = (int)Math.Ceiling(green.Phase.Stated.YellowSeconds);
        return new RingPhase
        {
            Number = green.Phase.Number,
            Ring = green.Phase.Ring,
            Starts = InChange(green.StartSeconds),
            Ends = InChange(green.EndSeconds),
            YellowSeconds = yellowSeconds,
            AllRedSeconds = green.ClearanceSeconds - yellowSeconds,
            MinGreenSeconds = Math.Min(green.Phase.WholeMinSeconds, green.Seconds),
        };
    }

    private Phase PhaseOf(int stage, RingPhase[] rings)
    {
        var yellowSeconds = rings.Where(ring => ring.Ends.After == stage + 1).Select(ring => ring.YellowSeconds).Append(0).Max();
        return new Phase
        {
            Name = stages[stage].Name,
            GreenSeconds = stages[stage].GreenSeconds,
            YellowSeconds = yellowSeconds,
            AllRedSeconds = ChangeSeconds(stage) - yellowSeconds,
        };
    }

    /// <summary>
    /// Shortens each stage as far as every ring phase's minimum allows. The short stages go first, so that a stage in which one
    /// ring merely waits for the other can all but vanish.
    /// </summary>
    private int[] Minimums(Phase[] phases, RingPhase[] rings)
    {
        int[] least = [.. stages.Select(stage => stage.GreenSeconds)];
        foreach (var stage in Enumerable.Range(0, stages.Length).OrderBy(stage => stages[stage].GreenSeconds))
        {
            var spare = rings.Where(ring => ring.Stages(stages.Length).Contains(stage))
                .Min(ring => ring.Within(phases, least).GreenSeconds - ring.MinGreenSeconds);
            least[stage] = Math.Max(1, least[stage] - spare);
        }

        // Rounding can leave a split just under its minimum. New plans make up for that, if the cycle has room.
        foreach (var ring in rings.Where(ring => ring.Stages(stages.Length).Count > 0))
        {
            var wanted = timing.Greens.First(green => green.Phase.Number == ring.Number).Phase.WholeMinSeconds;
            var spare = stages.Sum(stage => stage.GreenSeconds) - least.Sum();
            var longest = ring.Stages(stages.Length).MaxBy(stage => stages[stage].GreenSeconds);
            least[longest] += Math.Clamp(wanted - ring.Within(phases, least).GreenSeconds, 0, spare);
        }

        return least;
    }

    private sealed record Stage(string Name, int StartSeconds, int GreenSeconds)
    {
        public int EndSeconds => StartSeconds + GreenSeconds;
    }
}
