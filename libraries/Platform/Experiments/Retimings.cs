using TrafficPlatform.Control;
using TrafficPlatform.Experiments;
using TrafficPlatform.Import;
using TrafficPlatform.Model;
using TrafficPlatform.ServiceDefaults;

namespace TrafficPlatform.Platform;

/// <summary>What an experiment that retimes a scenario starts from, and what it leaves.</summary>
internal sealed class Retimings(ScenarioIntake scenarios, UploadStore uploads)
{
    /// <summary>The scenario with the request's changes. One from SUMO names its upload for a configuration.</summary>
    /// <exception cref="InputException">The request has problems.</exception>
    public async Task<Scenario> ScenarioAsync(RetimeRequest request)
    {
        RunIntake.CheckPlant(request.Plant);
        var run = new RunRequest { Scenario = request.Scenario, Settings = request.Settings, Plant = request.Plant };
        return RetimeInput.Lock(await WithDesignsAsync((await scenarios.ResolveAsync(run)).Network.Scenario), request.LockedSignals);
    }

    /// <summary>The job as it is first listed.</summary>
    /// <exception cref="InputException">The request has problems.</exception>
    public async Task<ExperimentInfo> DescribeAsync(RetimeRequest request)
    {
        var scenario = await ScenarioAsync(request);
        var runs = await Compute.RunAsync(() => Retimer.MostRuns(scenario, request.Options));
        var warnings = RunWarnings.BeforeRun(scenario, request.Plant);
        return ExperimentInfo.Queued($"Retiming {scenario.Name}", "The best timing plan.", runs, warnings) with { IsRetiming = true };
    }

    /// <summary>The plan of an upload names its configuration as the zip does, so it runs beside the unzipped files.</summary>
    public async Task<RenderedReport> ReportAsync(RetimeResult result)
    {
        if (result.Plan.SynchroFile is { } synchroId)
        {
            return await WithSynchroFilesAsync(result, synchroId);
        }

        if (result.Plan.SumoConfig is not { } uploadId)
        {
            return await Compute.RunAsync(() => RenderedReport.Of(result, sumoConfig: null));
        }

        await using var zip = SumoFolder.CreateScratchFile();
        await uploads.CopyArchiveAsync(uploadId, zip);
        return await Compute.RunAsync(() =>
        {
            using var files = new SumoFolder(zip);
            var unpacked = result with { Plan = result.Plan with { SumoConfig = files.ConfigPath } };
            return RenderedReport.Of(unpacked, ScenarioPackage.ConfigIn(zip));
        });
    }

    /// <summary>An upload of an earlier release lacks its controllers' own times, which its Synchro file still has.</summary>
    private async Task<Scenario> WithDesignsAsync(Scenario scenario)
    {
        if (scenario.SynchroFile is not { } uploadId || !SynchroExport.LacksDesigns(scenario))
        {
            return scenario;
        }

        try
        {
            using var original = new MemoryStream();
            await uploads.CopyArchiveAsync(uploadId, original);
            return await Compute.RunAsync(() => SynchroExport.WithDesigns(original.ToArray(), scenario.Name, scenario));
        }
        catch (InputException)
        {
            // The retiming goes on, and warns that its sheets are rounded.
            return scenario;
        }
    }

    /// <summary>A plan is worth having even if its upload has been deleted meanwhile.</summary>
    private async Task<RenderedReport> WithSynchroFilesAsync(RetimeResult result, string uploadId)
    {
        try
        {
            using var original = new MemoryStream();
            await uploads.CopyArchiveAsync(uploadId, original);
            return await Compute.RunAsync(() =>
            {
                var copies = RetimeReport.SynchroFiles(result, original.ToArray(), result.Plan.Name);
                var beside = result with { Plan = result.Plan with { SynchroFile = RetimeReport.SynchroName(1) } };
                return RenderedReport.Of(beside, sumoConfig: null) with { Copies = copies };
            });
        }
        catch (InputException error)
        {
            var warnings = result.Warnings.Append(RetimeReport.SynchroNotWritten(error));
            return await ReportAsync(result with { Plan = result.Plan with { SynchroFile = null }, Warnings = [.. warnings] });
        }
    }
}
