using System.Globalization;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Forms;
using MudBlazor;
using TrafficPlatform.Control;
using TrafficPlatform.Model;
using TrafficPlatform.Platform;
using TrafficPlatform.Scenarios;
using TrafficPlatform.Sumo;

namespace TrafficPlatform.Web.Dashboard;

public partial class NewRunPage
{
    internal const string FirstScenario = "paper-grid";

    private readonly List<string> controllers = [Controllers.Default];
    private readonly List<string> shadows = [];
    private readonly Dictionary<string, string> changes = [];
    private IReadOnlyList<ScenarioInfo> listed = [];
    private IReadOnlyList<SolverStatus> solvers = [];
    private IReadOnlyList<SolverInfo> junctionControllers = [];
    private string scenarioId = "";
    private Scenario? scenario;
    private MapGeometry? geometry;
    private TableFile? table;
    private int flows;
    private IReadOnlyList<int> seeds = [];
    private string? seedText = "1";
    private string? shareText;
    private double? share;
    private string? untilText;
    private int? until;
    private double pace;
    private string plant = "";
    private string? label;
    private bool uploading;

    private IReadOnlyList<InputProblem> scenarioProblems = [];
    private IReadOnlyList<InputProblem> demandProblems = [];
    private IReadOnlyList<InputProblem> settingProblems = [];
    private IReadOnlyList<InputProblem> startProblems = [];
    private IReadOnlyList<RunWarning> warnings = [];
    private string? seedProblem;
    private string? shareProblem;
    private string? untilProblem;

    [SupplyParameterFromQuery(Name = "scenario")]
    public string? ScenarioParameter { get; set; }

    [Inject]
    private ScenarioService Scenarios { get; set; } = null!;

    [Inject]
    private StatusService Status { get; set; } = null!;

    [Inject]
    private IDialogService Dialogs { get; set; } = null!;

    private ScenarioInfo? Info => listed.FirstOrDefault(info => info.Id == scenarioId);

    private string? ChosenPlant => plant.Length > 0 ? plant : null;

    private int RunCount => controllers.Count * seeds.Count;

    private bool CanStart =>
        RunCount > 0 && (shareProblem ?? untilProblem) is null && demandProblems.Count + settingProblems.Count == 0 && !uploading;

    private IEnumerable<(string, string?)> ControllerOptions => Controllers.All
        .Select(controller => (controller.Name, (string?)controller.Description))
        .Concat(solvers.Select(solver => (solver.Name, (string?)solver.Description)))
        .Concat(junctionControllers.Select(controller => (controller.Name, (string?)controller.Description)))
        .DistinctBy(option => option.Name)
        .OrderBy(option => option.Name != Controllers.Default);

    protected override async Task LoadAsync()
    {
        listed = await Scenarios.ListAsync();
        solvers = await Status.SolversAsync();
        junctionControllers = (await Status.PlatformAsync()).JunctionControllers;
        if (scenario is null)
        {
            await OpenAsync(ScenarioParameter ?? FirstScenario);
        }
    }

    private string ScenarioName(string id) => Format.Scenario(listed.First(info => info.Id == id));

    private async Task OpenAsync(string id)
    {
        var opened = await Scenarios.GetAsync(id);
        (scenarioId, scenario, geometry) = (id, opened, MapGeometry.Of(opened));
        Check();
    }

    private async Task ChooseAsync(string id)
    {
        scenarioProblems = await Refusals.TryAsync(() => OpenAsync(id));
        await Browser.SetAddressAsync(Navigation.GetUriWithQueryParameter("scenario", scenarioId));
    }

    private async Task ChooseUploadAsync(string id)
    {
        listed = await Scenarios.ListAsync();
        await ChooseAsync(id);
    }

    private async Task DeleteUploadAsync()
    {
        if (await Dialogs.ShowMessageBoxAsync("Delete this upload?", "Runs that used it are kept.", "Delete for good", cancelText: "Keep") == true)
        {
            await ActAsync(async () =>
            {
                await Scenarios.DeleteAsync(scenarioId);
                await ChooseAsync(FirstScenario);
            });
        }
    }

    private async Task UploadDemandAsync(IBrowserFile file)
    {
        uploading = true;
        var refused = await Refusals.TryAsync(async () => table = new(file.Name, await Uploads.ReadAsync(file, ScenarioLimits.FileBytes)));
        uploading = false;
        Check();
        demandProblems = refused.Count > 0 ? refused : demandProblems;
    }

    private void DropTable()
    {
        table = null;
        Check();
    }

    /// <summary>Reads every field again, since a change to one, such as the scenario, can mend or break another.</summary>
    private void Check()
    {
        (seeds, warnings, startProblems) = ([], [], []);
        var withDemand = scenario!;
        demandProblems = table is null ? []
            : Refusals.Try(() => withDemand = Runnable(DemandTable.Apply(scenario!, table.Content, table.Name)));
        flows = withDemand.Demand.Count;
        seedProblem = Refusals.Try(() => seeds = SeedList.Parse(seedText ?? "")) is [var problem, ..] ? problem.Message : null;
        settingProblems = Refusals.Try(
            () => warnings = RunWarnings.OfScenario(new Network(Runnable(ScenarioSettings.Apply(withDemand, changes))), ChosenPlant));

        var typed = (shareText ?? "").Trim().TrimEnd('%').Replace(',', '.');
        share = double.TryParse(typed, CultureInfo.InvariantCulture, out var percent) && percent is >= 0 and <= 100 ? percent / 100 : null;
        shareProblem = typed.Length > 0 && share is null ? "Give a number from 0 to 100." : null;

        until = int.TryParse(untilText, CultureInfo.InvariantCulture, out var seconds) && seconds >= 1 ? seconds : null;
        untilProblem = until is null && !string.IsNullOrWhiteSpace(untilText) ? "Give whole seconds, 1 or more." : null;
    }

    /// <summary>SUMO runs a city's own vehicles, so a change to them is refused here, and not once the run has started.</summary>
    private Scenario Runnable(Scenario changed)
    {
        if (changed.SumoConfig is not null && ChosenPlant is null or Plants.Sumo)
        {
            SumoImporter.CheckTraffic(changed, scenario!);
        }

        return changed;
    }

    private async Task StartAsync()
    {
        var request = new RunRequest
        {
            Scenario = scenarioId,
            DemandFile = table,
            UntilSeconds = until,
            Settings = changes,
            CavShare = share,
            Pace = pace,
            Plant = ChosenPlant,
            Shadows = shadows,
            Label = string.IsNullOrWhiteSpace(label) ? null : label,
        };
        startProblems = await Refusals.TryAsync(async () => Navigation.NavigateTo(await RunBatch.StartAsync(Runs, request, controllers, seeds)));
    }
}
