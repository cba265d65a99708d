using TrafficPlatform.Model;
using TrafficPlatform.Signals;

namespace TrafficPlatform.Control;

/// <summary>Presses the buttons of each phase at random, at its design's rate. A seed gives every controller the same calls.</summary>
internal sealed class PedestrianCalls(Network network, JunctionLayer junctions, int seed)
{
    /// <summary>Keeps these streams apart from those of vehicles, flows and sensors.</summary>
    private const long FirstStream = 1L << 52;

    private const int StreamsPerSignal = 1024;

    private readonly Button[] buttons =
    [
        .. from signal in network.Signals
           where signal.HasRings && junctions.Cabinets[signal.Index].Guard?.Walks is not null
           from own in signal.View.Design.Phases.Index()
           where own.Item is { CrossingSeconds: > 0, PedestrianCallsPerHour: > 0 }
           let random = new SeededRandom(seed, FirstStream + ((long)signal.Index * StreamsPerSignal) + own.Item.Number)
           select new Button(junctions.Cabinets[signal.Index].Guard!.Walks!, own.Index, own.Item.PedestrianCallsPerHour!.Value, random),
    ];

    /// <summary>Call it before the junctions decide each second. Calls end with the demand for vehicles.</summary>
    public void Press(int timeSeconds)
    {
        foreach (var button in timeSeconds <= network.Scenario.DurationSeconds ? buttons : [])
        {
            button.Press(timeSeconds);
        }
    }

    /// <returns>Null if nobody called.</returns>
    public PedestrianWaits? Waits(int timeSeconds)
    {
        int[] waits =
        [
            .. buttons.Select(button => button.Walks).Distinct().SelectMany(walks => walks.ServedWaits),
            .. buttons.SelectMany(button => button.Walks.Waits(button.Phase, timeSeconds)),
        ];
        return waits.Length == 0 ? null : new PedestrianWaits(waits.Length, waits.Average(), waits.Max());
    }

    private sealed class Button(Walks walks, int phase, double callsPerHour, SeededRandom random)
    {
        private double? nextSeconds;

        public Walks Walks => walks;

        public int Phase => phase;

        public void Press(int timeSeconds)
        {
            for (nextSeconds ??= GapSeconds(); nextSeconds <= timeSeconds; nextSeconds += GapSeconds())
            {
                walks.Call(phase, timeSeconds);
            }
        }

        private double GapSeconds() => random.NextExponential() * 3600 / callsPerHour;
    }
}
