namespace TrafficPlatform.Model;

/// <summary>Every <see cref="RunWarning.Code"/>. A code never changes its meaning.</summary>
public static class WarningCodes
{
    /// <summary>A file is not Unicode, and was read as Windows-1252.</summary>
    public const string EncodingAssumed = "encoding-assumed";

    /// <summary>A row, sheet or cell of a demand table that looks like data was not read.</summary>
    public const string TablePartSkipped = "table-part-skipped";

    /// <summary>A demand table leaves its start, period or class open, and one was chosen.</summary>
    public const string TableAssumed = "table-assumed";

    /// <summary>A site or a movement of a table of counts fits no place, or several, and was left out.</summary>
    public const string CountsLeftOut = "counts-left-out";

    /// <summary>So many counted vehicles were left out that a retiming would starve the roads they were counted on.</summary>
    public const string MainCountsLeftOut = "main-counts-left-out";

    /// <summary>A table of counts has gaps, several days or no times, and something was chosen.</summary>
    public const string CountsAssumed = "counts-assumed";

    /// <summary>The fitted demand matches too few of its counts.</summary>
    public const string CountsMissed = "counts-missed";

    /// <summary>The traffic was made up, since a map has none.</summary>
    public const string DemandInvented = "demand-invented";

    /// <summary>The signals' phases and timings were made up, since a map has none.</summary>
    public const string TimingsGuessed = "timings-guessed";

    /// <summary>No vehicle will run.</summary>
    public const string NoDemand = "no-demand";

    /// <summary>Vehicles are due after the scenario's duration.</summary>
    public const string LateDemand = "late-demand";

    /// <summary>A flow is several times what its road can carry.</summary>
    public const string DemandImplausible = "demand-implausible";

    /// <summary>An incident, or its factor, does nothing.</summary>
    public const string IncidentNoEffect = "incident-no-effect";

    /// <summary>A yellow is far longer than any in use.</summary>
    public const string YellowImplausible = "yellow-implausible";

    /// <summary>A setting of the sensors does nothing with their kind.</summary>
    public const string SensorSettingIgnored = "sensor-setting-ignored";

    /// <summary>A control setting is still accepted, but has no effect.</summary>
    public const string ControlSettingIgnored = "control-setting-ignored";

    /// <summary>Much of a stop line's traffic passed no counting loop.</summary>
    public const string QueueGuessed = "queue-guessed";

    /// <summary>An option of the configuration is not passed to SUMO.</summary>
    public const string SumoOptionIgnored = "sumo-option-ignored";

    /// <summary>SUMO skips vehicles that are listed after later ones.</summary>
    public const string SumoUnsortedRoutes = "sumo-unsorted-routes";

    /// <summary>Vehicles are missing from the controller's forecast.</summary>
    public const string SumoForecastIncomplete = "sumo-forecast-incomplete";

    /// <summary>The step is too long for the car-following model.</summary>
    public const string SumoStepTooLong = "sumo-step-too-long";

    /// <summary>A server left out a part of an upload that may change traffic.</summary>
    public const string UploadPartDropped = "upload-part-dropped";

    /// <summary>SUMO's files are missing or overrule an edit, so only the built-in simulator runs the scenario.</summary>
    public const string SumoCannotRun = "sumo-cannot-run";

    /// <summary>A scenario from Synchro runs differently from the way in which Synchro analyses it.</summary>
    public const string SynchroSimplified = "synchro-simplified";

    /// <summary>A part of a Synchro file does not fit the rest, and was left out or replaced by a guess.</summary>
    public const string SynchroGuessed = "synchro-guessed";

    /// <summary>The Synchro file of a retimed scenario is missing, or no longer fits it.</summary>
    public const string SynchroNotWritten = "synchro-not-written";

    /// <summary>Signals have no volumes or counts of their own.</summary>
    public const string VolumesMissing = "volumes-missing";

    /// <summary>A plan gives a phase less than the minimum or the pedestrian time that its own file states.</summary>
    public const string MinimumUnmet = "minimum-unmet";

    /// <summary>An actuated signal has a movement without a detector, so one was assumed.</summary>
    public const string DetectorsMissing = "detectors-missing";

    /// <summary>A file states both a signal's design and its stages, and they differ.</summary>
    public const string DesignOverruled = "design-overruled";

    /// <summary>Signals that are actuated on the street are simulated as fixed time.</summary>
    public const string ActuationIgnored = "actuation-ignored";

    /// <summary>A plan that is better as a whole gives some approaches much more delay.</summary>
    public const string ApproachesWorse = "approaches-worse";

    /// <summary>A plan coordinates signals that ran free.</summary>
    public const string SignalsJoined = "signals-joined";

    /// <summary>A timing sheet has the simulation's whole seconds in place of the controller's own times.</summary>
    public const string TimingsRounded = "timings-rounded";

    /// <summary>A turn has right of way together with through traffic that it crosses.</summary>
    public const string GreensCross = "greens-cross";

    /// <summary>A volume is more than its lanes could carry if nothing ever stopped it.</summary>
    public const string VolumesImplausible = "volumes-implausible";

    /// <summary>One junction sends far more or less traffic along a road than the next receives.</summary>
    public const string VolumesUnbalanced = "volumes-unbalanced";

    /// <summary>SUMO runs with a shorter step than its configuration asks for.</summary>
    public const string SumoStepShortened = "sumo-step-shortened";

    /// <summary>A city from SUMO ran on the built-in simulator.</summary>
    public const string PlantMismatch = "plant-mismatch";

    /// <summary>The plant does not simulate a part of the scenario.</summary>
    public const string PlantIgnores = "plant-ignores";

    /// <summary>The installed SUMO is older than the files, or than the oldest that is tested.</summary>
    public const string SumoVersion = "sumo-version";

    /// <summary>SUMO itself warned.</summary>
    public const string SumoWarning = "sumo-warning";

    /// <summary>Traffic locked, or had not cleared long after its demand.</summary>
    public const string VehiclesStuck = "vehicles-stuck";

    /// <summary>Stuck vehicles were moved on.</summary>
    public const string VehiclesTeleported = "vehicles-teleported";

    /// <summary>Vehicles collided.</summary>
    public const string VehiclesCollided = "vehicles-collided";

    /// <summary>A signal was left on its shipped program.</summary>
    public const string SignalUncontrolled = "signal-uncontrolled";

    /// <summary>The conflict monitor saw a signal break its specification.</summary>
    public const string SignalBreach = "signal-breach";

    /// <summary>A time in the scenario gave way to a signal's specification.</summary>
    public const string SignalLimitKept = "signal-limit-kept";

    /// <summary>A signal did not run its timetable, because a controller timed it or it is never controlled.</summary>
    public const string TimetableIgnored = "timetable-ignored";

    /// <summary>Some cycles had no plan, or one that was cut short.</summary>
    public const string SolverFallback = "solver-fallback";

    /// <summary>Most cycles had no plan.</summary>
    public const string SolverFailed = "solver-failed";

    /// <summary>Another solver took over during the run.</summary>
    public const string SolverChanged = "solver-changed";

    /// <summary>A junction controller from outside gave no stage for some seconds or signals, which ran fully actuated.</summary>
    public const string ControllerFallback = "controller-fallback";

    /// <summary>A junction controller from outside failed for most of the run.</summary>
    public const string ControllerFailed = "controller-failed";

    /// <summary>Queues never grew long enough for the solver to time the signals.</summary>
    public const string ControlInactive = "control-inactive";

    /// <summary>An experiment's runs, or the parts of one run, were made by different versions.</summary>
    public const string VersionsMixed = "versions-mixed";

    /// <summary>An event log leaves something open, such as the order of day and month, and one reading was chosen.</summary>
    public const string LogAssumed = "log-assumed";

    /// <summary>Rows of an event log were out of order.</summary>
    public const string LogReordered = "log-reordered";

    /// <summary>Rows of an event log repeat others.</summary>
    public const string LogDuplicates = "log-duplicates";

    /// <summary>A signal's log has no events for some time.</summary>
    public const string LogGap = "log-gap";

    /// <summary>Single events of phases or detectors are missing from a log.</summary>
    public const string LogEventsLost = "log-events-lost";

    /// <summary>A controller's clock was set during its log.</summary>
    public const string LogClockChanged = "log-clock-changed";

    /// <summary>No table says what a signal's detectors are, so the measures that need them are missing.</summary>
    public const string LogDetectorsMissing = "log-detectors-missing";
}
