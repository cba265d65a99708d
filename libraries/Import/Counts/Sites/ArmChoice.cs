namespace TrafficPlatform.Import;

/// <summary>
/// Gives each of some compass labels one arm of a junction, so that together they are least askew. A label gets none if another choice
/// is nearly as good, as at a crossroads that is turned by 45 degrees.
/// </summary>
internal static class ArmChoice
{
    public const int None = -1, Doubtful = -2;

    /// <summary>With more arms, compass labels cannot tell them apart.</summary>
    private const int MostArms = 8;

    /// <summary>What a label without an arm counts as. Less <see cref="ClearDegrees"/>, it is the most that an arm may be askew.</summary>
    private const double UnmatchedDegrees = 80;

    /// <summary>How much worse any other choice has to be, for each label that it changes.</summary>
    private const double ClearDegrees = 15;

    /// <summary>A label without traffic may stand for a missing arm, so it takes only one that is left over and this near.</summary>
    private const double IdleDegrees = 35;

    /// <param name="arms">Their directions, or null where one has none.</param>
    /// <returns>For each label the position of its arm, <see cref="None"/> or <see cref="Doubtful"/>.</returns>
    public static int[] Choose(IReadOnlyList<(double Degrees, bool HasTraffic)> labels, IReadOnlyList<double?> arms)
    {
        if (arms.Count > MostArms)
        {
            return [.. labels.Select(_ => Doubtful)];
        }

        double Askew(int label, int arm) =>
            arm != None && arms[arm] is { } degrees ? Bearings.Between(labels[label].Degrees, degrees) : UnmatchedDegrees;
        IEnumerable<int> Near(int label, double degrees) => Enumerable.Range(0, arms.Count).Where(arm => Askew(label, arm) < degrees);
        List<(int[] Arms, double Degrees)> choices = [([], 0)];
        foreach (var (label, (_, hasTraffic)) in labels.Index())
        {
            choices =
            [
                .. from choice in choices
                   from arm in Near(label, hasTraffic ? UnmatchedDegrees : 0).Except(choice.Arms).Append(None)
                   select ((int[])[.. choice.Arms, arm], choice.Degrees + Askew(label, arm)),
            ];
        }

        var best = choices.MinBy(choice => choice.Degrees);
        var rivals = choices.FindAll(
            rival => rival.Degrees - best.Degrees < ClearDegrees * rival.Arms.Where((arm, label) => arm != best.Arms[label]).Count());
        int[] chosen = [.. best.Arms.Select((arm, label) => rivals.Exists(rival => rival.Arms[label] != arm) ? Doubtful : arm)];
        var taken = rivals.Append(best).SelectMany(choice => choice.Arms).ToHashSet();
        foreach (var label in Enumerable.Range(0, labels.Count).Where(label => !labels[label].HasTraffic))
        {
            chosen[label] = Near(label, IdleDegrees).Except(taken).ToList() is [var only] && taken.Add(only) ? only : None;
        }

        return chosen;
    }
}
