using Microsoft.AspNetCore.Components;
using TrafficPlatform.Model;
using TrafficPlatform.Platform;

namespace TrafficPlatform.Web.Dashboard;

/// <summary>A page on which work is started on a bundled or an uploaded scenario, which is kept in its address.</summary>
public abstract class ScenarioForm : LivePage
{
    /// <summary>The place that the services give a problem with the choice of scenario.</summary>
    protected const string ScenarioField = "scenario";

    protected const string FirstScenario = "paper-grid";

    private IReadOnlyList<InputProblem> choiceProblems = [];

    [SupplyParameterFromQuery(Name = "scenario")]
    public string? ScenarioParameter { get; set; }

    [Inject]
    protected ScenarioService Scenarios { get; set; } = null!;

    protected IReadOnlyList<ScenarioInfo> Listed { get; private set; } = [];

    protected string ScenarioId { get; private set; } = "";

    /// <summary>Null until the page has loaded.</summary>
    protected Scenario? Scenario { get; private set; }

    protected MapGeometry? Geometry { get; private set; }

    protected bool Uploading { get; set; }

    /// <summary>Null if it has been deleted since it was chosen.</summary>
    protected ScenarioInfo? Info => Listed.FirstOrDefault(info => info.Id == ScenarioId);

    protected IEnumerable<string> ScenarioIds => Listed.Select(info => info.Id).Union([ScenarioId]);

    protected override string Subject => ScenarioParameter ?? "";

    /// <summary>Brings the other fields in line with a scenario that has just been chosen.</summary>
    protected abstract void OnOpened();

    protected override void Reset() => (Scenario, choiceProblems) = (null, []);

    protected override async Task LoadAsync()
    {
        Listed = await Scenarios.ListAsync();
        if (Scenario is not null)
        {
            return;
        }

        var linked = ScenarioParameter ?? FirstScenario;
        var isListed = Listed.Any(info => info.Id == linked);
        await OpenAsync(isListed ? linked : FirstScenario);
        choiceProblems = isListed ? []
            : [new(null, null, $"The scenario of this link has been deleted, or never was here. {FirstScenario} is chosen in its place.")];
    }

    private protected IReadOnlyList<InputProblem> ScenarioProblems(FormProblems refused) => Info is null
        ? [new(null, null, "This upload has been deleted. Choose another scenario, or upload it again.")]
        : [.. choiceProblems, .. refused.Under(ScenarioField)];

    protected string ScenarioName(string id) =>
        Listed.FirstOrDefault(info => info.Id == id) is { } listed ? Format.Scenario(listed) : $"{Scenario?.Name} (deleted)";

    protected async Task ChooseAsync(string id)
    {
        choiceProblems = await Refusals.TryAsync(() => OpenAsync(id));
        await Browser.SetAddressAtOnceAsync(AddressOfChoice());
    }

    private protected virtual string AddressOfChoice() => Navigation.GetUriWithQueryParameter("scenario", ScenarioId);

    protected async Task ChooseUploadAsync(string id)
    {
        // The page's own reading is the only one that sets the list, so that an older list can never follow a newer.
        await RefreshAsync();
        await ChooseAsync(id);
    }

    private async Task OpenAsync(string id)
    {
        var opened = await Scenarios.GetAsync(id);
        (ScenarioId, Scenario, Geometry) = (id, opened, MapGeometry.Of(opened));
        OnOpened();
    }
}
