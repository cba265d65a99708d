using System.Numerics;

namespace TrafficPlatform.Model;

/// <summary>A signal as the plant has it: its heads, and the shipped program that says what is safe to show.</summary>
/// <param name="Program">One cycle, starting with the green of phase 0. Each phase has exactly one step, in phase order.</param>
/// <param name="OffsetSeconds">The time, modulo the cycle, at which the program starts.</param>
/// <param name="Heads">One for each character of a state.</param>
public sealed record SignalLayout(IReadOnlyList<SignalStep> Program, int OffsetSeconds, IReadOnlyList<SignalHead> Heads)
{
    /// <summary>The layout of a scenario's own signal: a head for each lane of each movement.</summary>
    public static SignalLayout Of(Network network, NetworkSignal signal)
    {
        SignalHead[] heads =
        [
            .. signal.Movements.SelectMany(movement => Enumerable.Range(0, BitOperations.Log2(network.Movements[movement].Lanes) + 1)
                .Where(lane => (network.Movements[movement].Lanes & (1u << lane)) != 0)
                .Select(lane => new SignalHead(movement, lane))),
        ];
        string State(Func<NetworkMovement, char> colour) => string.Concat(heads.Select(head => colour(network.Movements[head.Movement])));

        List<SignalStep> program = [];
        foreach (var (index, phase) in signal.Phases.Index())
        {
            var next = (index + 1) % signal.Phases.Count;
            char Green(NetworkMovement movement) => !movement.IsGreenIn(index) ? 'r' : movement.PermittedPhases.Contains(index) ? 'g' : 'G';
            char Ending(NetworkMovement movement, char colour) => movement.IsGreenIn(index) && !movement.IsGreenIn(next) ? colour : Green(movement);
            program.Add(new SignalStep(State(Green), signal.FixedGreenSeconds[index], index));
            program.Add(new SignalStep(State(movement => Ending(movement, 'y')), phase.YellowSeconds, SignalStep.Intergreen));
            program.Add(new SignalStep(State(movement => Ending(movement, 'r')), phase.AllRedSeconds, SignalStep.Intergreen));
        }

        return new SignalLayout([.. program.Where(step => step.Seconds > 0)], signal.OffsetSeconds, heads);
    }
}

/// <param name="State">A character for each head, as in SUMO: G protected green, g green that gives way, y yellow, r red, s stop then go.</param>
/// <param name="Phase">The phase whose green this is, or <see cref="Intergreen"/>.</param>
public sealed record SignalStep(string State, int Seconds, int Phase)
{
    public const int Intergreen = -1;
}

/// <param name="Movement">-1 for a head that controls no vehicle movement, such as a crossing.</param>
/// <param name="Lane">The lane at the stop line of the movement's incoming link.</param>
public sealed record SignalHead(int Movement, int Lane);
