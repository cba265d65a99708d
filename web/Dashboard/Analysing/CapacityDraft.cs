using TrafficPlatform.Model;
using TrafficPlatform.Reports;
using static System.FormattableString;

namespace TrafficPlatform.Web.Dashboard;

/// <summary>
/// A capacity analysis while somebody types changes into it. What cannot be used stays in its field with its problem, and the figures
/// are then those without it.
/// </summary>
internal sealed class CapacityDraft
{
    public const string CavField = "cavs";

    private readonly CapacityStudy study;

    /// <summary>The changes as they were before the field in hand was first typed into.</summary>
    private CapacityChanges before = CapacityChanges.None;

    private (string Field, string Text)? typed;

    /// <param name="changes">Those of an address. If they do not fit the scenario, none is made.</param>
    public CapacityDraft(CapacityStudy study, CapacityChanges changes)
    {
        this.study = study;
        Analysis = Unchanged = study.Analyse(CapacityChanges.None);
        Problems = Refusals.Try(() => Take(changes));
    }

    public CapacityAnalysis Unchanged { get; }

    public CapacityAnalysis Analysis { get; private set; }

    public CapacityChanges Changes { get; private set; } = CapacityChanges.None;

    public IReadOnlyList<InputProblem> Problems { get; private set; }

    public bool FollowsDemand => study.FollowsDemand;

    public static string FieldOf(TurnVolume volume) => $"{volume.Site}:{volume.Turn}";

    public static string FieldOf(JunctionCapacity junction, PhaseEstimate phase) => Invariant($"{junction.Junction}:{phase.Phase}");

    /// <summary>
    /// What a field shows. The one in hand keeps what was typed, so that no figure replaces a number that is half written.
    /// </summary>
    public string TextOf(string field, double? value) => typed?.Field == field ? typed.Value.Text : Invariant($"{value}");

    public bool IsRefused(string field) => typed?.Field == field && Problems.Count > 0;

    public void SetVolume(string field, string text) => Type(field, text, () => before with
    {
        Volumes = [.. before.Volumes.Where(other => !other.StartsWith($"{field}=", StringComparison.Ordinal)), Change(field, text)],
    });

    public void SetSplit(string field, string text) =>
        Type(field, text, () => before with { Splits = [.. before.Splits, Change(field, text)] });

    public void SetCavPercent(string text) => Type(CavField, text, () => before with
    {
        CavShare = string.IsNullOrWhiteSpace(text) ? null
            : CapacityStudy.Number(text) is <= 100 and var percent ? Math.Round(percent / 100, 6)
            : throw new InputException([new(null, "Share of CAVs", "Give a percentage from 0 to 100, or leave it empty.")]),
    });

    /// <summary>Drops what was typed and refused, as when its field is no longer shown.</summary>
    public void LeaveField() => (typed, Problems) = (null, []);

    public void Undo()
    {
        LeaveField();
        Take(CapacityChanges.None);
    }

    /// <summary>A sign that parts the change is no number either.</summary>
    private static string Change(string field, string text) => $"{field}={text.Replace('=', '?').Trim()}";

    private void Type(string field, string text, Func<CapacityChanges> changed)
    {
        before = typed?.Field == field ? before : Changes;
        typed = (field, text);
        Problems = Refusals.Try(() => Take(changed()));
        if (Problems.Count > 0)
        {
            Take(before);
        }
    }

    private void Take(CapacityChanges changes) =>
        (Analysis, Changes) = (changes.AreNone ? Unchanged : changes == Changes ? Analysis : study.Analyse(changes), changes);
}
