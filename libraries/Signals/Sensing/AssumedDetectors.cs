using TrafficPlatform.Model;

namespace TrafficPlatform.Signals;

/// <summary>
/// A file may call a signal actuated and yet leave its detectors out. The street then has some, and so the cabinet gets some.
/// </summary>
internal static class AssumedDetectors
{
    /// <summary>A presence zone of 50 ft at the stop line, which is the most common layout.</summary>
    private const double LengthMetres = 15;

    /// <summary>One for the lanes of each movement that could not call or extend any phase of its own.</summary>
    public static IReadOnlyList<Detector> At(Network network, NetworkSignal signal)
    {
        var design = signal.View.Design;
        List<Detector> assumed = [];
        var movements = signal.Movements.Select(movement => network.Movements[movement]).OrderBy(movement => movement.TurnsOnRed);
        foreach (var movement in movements)
        {
            var (link, all) = (network.Links[movement.From], design.Detectors.Concat(assumed).Where(detector => detector.Calls));
            var own = movement.ProtectedBy.Concat(movement.PermittedBy).Select(phase => design.Phases[phase]).ToList();
            int[] lanes = [.. Enumerable.Range(0, link.Lanes).Where(lane => (movement.Lanes & (1u << lane)) != 0)];

            // A turn on red seldom needs its phase, so a detector on any lane of its link will do.
            bool Sees(Detector detector) => detector.Link == link.Id && own.Exists(phase => detector.Phases.Contains(phase.Number))
                && (movement.TurnsOnRed || (detector.Lanes ?? lanes).Intersect(lanes).Any());
            if (!all.Any(Sees) && own[0].Recall != Recall.Maximum)
            {
                var channel = design.Detectors.Concat(assumed).Select(detector => detector.Channel).DefaultIfEmpty().Max() + 1;
                assumed.Add(
                    new() { Channel = channel, Link = link.Id, Lanes = lanes, Phases = [own[0].Number], LengthMetres = LengthMetres });
            }
        }

        return assumed;
    }

    public static IEnumerable<RunWarning> Warnings(IEnumerable<(NetworkSignal Signal, Cabinet Cabinet)> signals)
    {
        var lacking = signals.Where(each => each.Cabinet.UndetectedPhases.Count > 0)
            .Select(each => $"{each.Signal.Id} ({string.Join(", ", each.Cabinet.UndetectedPhases)})").ToList();
        var message = $"Some movements of actuated signals have no detector, so each was given a zone of {LengthMetres} m at its "
            + $"stop line. Add the real ones to the design. Signals, with their phases: {RunWarning.Some(lacking)}.";
        return lacking.Count > 0 ? [new RunWarning(WarningCodes.DetectorsMissing, message, "signals")] : [];
    }
}
