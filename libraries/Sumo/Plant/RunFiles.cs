using System.Globalization;
using System.Xml.Linq;

namespace TrafficPlatform.Sumo;

/// <summary>The configuration that SUMO is started with, and the accounts that it leaves.</summary>
internal static class RunFiles
{
    public const string Config = "run.sumocfg";

    private const string Trips = "tripinfo.xml";
    private const string Statistics = "statistics.xml";
    private const string SignalStates = "tls-states.xml";
    private const double DefaultTeleportSeconds = 300;

    public static readonly string[] Kept = [Trips, Statistics, SignalStates];

    public static void Write(string folder, SumoSetup setup, Scenario scenario, PlantOptions plant)
    {
        if (plant.OutputFolder is not null)
        {
            var events = setup.Map.Net.Programs.Starting.Keys.Select(id =>
                new XElement("timedEvent", new XAttribute("type", "SaveTLSSwitchStates"), new XAttribute("source", id), new XAttribute("dest", SignalStates)));
            new XElement("additional", events).Save(Path.Combine(folder, "record.add.xml"));
            setup.AddFile("record.add.xml");
        }

        var options = setup.Options;
        options["seed"] = plant.Seed.ToString(CultureInfo.InvariantCulture);
        options["time-to-teleport"] = SumoXml.Format(plant.Teleport ? TeleportSeconds(options, scenario) : -1);
        options["tripinfo-output"] = Trips;
        options["tripinfo-output.write-unfinished"] = options["tripinfo-output.write-undeparted"] = "true";
        options["statistic-output"] = Statistics;
        options["no-step-log"] = options["duration-log.disable"] = "true";

        // Validation would fetch schemas over the network.
        options["xml-validation"] = options["xml-validation.net"] = options["xml-validation.routes"] = "never";
        if (setup.HasEnd)
        {
            options["end"] = SumoXml.Format(setup.BeginSeconds + scenario.DurationSeconds);
        }

        SumoConfig.Write(Path.Combine(folder, Config), options);
    }

    /// <summary>Sums SUMO's own record of every vehicle that was due: arrived, still running or never inserted.</summary>
    /// <param name="ledger">Is shown the same record, for the delays of single trips and links.</param>
    public static PlantTotals ReadTotals(string folder, (int Count, double Seconds) discarded, DelayLedger? ledger = null)
    {
        var (arrived, running, waiting, teleported, collisions) = (0, 0, discarded.Count, 0, 0);
        var (travel, delay, metres) = (discarded.Seconds, discarded.Seconds, 0.0);
        SumoXml.Read(Path.Combine(folder, Trips), trip =>
        {
            ledger?.Read(trip);
            if (trip.Name == "tripinfo")
            {
                var wait = WaitSeconds(trip);
                var departed = trip.Time("depart") >= 0;
                _ = trip.Time("arrival") >= 0 ? arrived++ : departed ? running++ : waiting++;
                travel += wait + (departed ? trip.Time("duration") ?? 0 : 0);
                delay += wait + LostSeconds(trip);
                metres += departed ? Math.Max(0, trip.Number("routeLength") ?? 0) : 0;
            }
        });
        SumoXml.Read(Path.Combine(folder, Statistics), line =>
        {
            teleported += line.Name == "teleports" ? line.Index("total") ?? 0 : 0;
            collisions += line.Name == "safety" ? line.Index("collisions") ?? 0 : 0;
        });
        var counts = new VehicleCounts(arrived + running + waiting, arrived, running, waiting, teleported) { Collisions = collisions };
        return new PlantTotals(counts, travel, delay, metres / 1000)
        {
            Trips = ledger?.Trips,
            Links = ledger?.Links,
            LastLosses = ledger?.LastLosses,
            EntryWaitSeconds = ledger?.EntryWaitSeconds,
        };
    }

    /// <summary>A trip's wait to enter the network.</summary>
    public static double WaitSeconds(SumoXml trip) => Math.Max(0, trip.Time("departDelay") ?? 0);

    /// <summary>A trip's loss on the road, in which SUMO does not count the dwell at its stops.</summary>
    public static double LostSeconds(SumoXml trip) => trip.Time("timeLoss") ?? 0;

    public static void Keep(string folder, string outputFolder)
    {
        Directory.CreateDirectory(outputFolder);
        foreach (var name in Kept.Where(name => File.Exists(Path.Combine(folder, name))))
        {
            File.Move(Path.Combine(folder, name), Path.Combine(outputFolder, name), overwrite: true);
        }
    }

    /// <summary>Waiting out a closure is not being stuck, so nobody is teleported past one.</summary>
    private static double TeleportSeconds(Dictionary<string, string> options, Scenario scenario)
    {
        var seconds = SumoXml.ParseTime(options.GetValueOrDefault("time-to-teleport", "")) ?? DefaultTeleportSeconds;
        return seconds <= 0 ? -1 : seconds + scenario.Incidents.Where(incident => incident.Kind == IncidentKind.Closure).Select(closure => 60 * (closure.ToMin - closure.FromMin)).DefaultIfEmpty().Max();
    }
}
