using System.Text;

namespace TrafficPlatform.Sumo;

/// <summary>
/// A push button at each signalled crossing. SUMO has none to ask, so as in its tutorial TraCIPedCrossing, a button is pressed by
/// whoever stands with the crossing as their next edge. The people around each crossing come with the reply to every step.
/// </summary>
internal sealed class PushButtons
{
    /// <summary>How far from a crossing those who wait for it may stand.</summary>
    private const double KerbMetres = 10;

    private readonly List<Kerb> kerbs = [];
    private readonly IdTable<Kerb> byCrossing = new([]);
    private readonly Dictionary<string, int> waitedSeconds = [];
    private readonly ILookup<(int Signal, int Head), Kerb> byHead;

    public PushButtons(SumoSetup setup) => byHead = (
        from signal in setup.Signals.Index()
        where setup.HasPedestrians
        from link in setup.Map.Net.SignalLinks[signal.Item.Id]
        where link.Crossing is not null
        select (Head: (signal.Index, link.Head), Kerb: KerbOf(link.Crossing!))).ToLookup(button => button.Head, button => button.Kerb);

    public bool IsCalled(int signal, int head) => kerbs.Count > 0 && byHead[(signal, head)].Any(kerb => kerb.Waiting.Count > 0);

    /// <summary>How long somebody has waited at all the crossings of their way together.</summary>
    public int WaitedSeconds(string person) => waitedSeconds.GetValueOrDefault(person);

    public void Start(TraciConnection traci)
    {
        foreach (var kerb in kerbs)
        {
            traci.SubscribeToPeopleNear(kerb.Crossing, KerbMetres, TraciVariable.VarNextEdge, TraciVariable.VarSpeed);
            traci.Exchange().Accepted(TraciCommand.CmdSubscribeEdgeContext);
        }
    }

    public void BeginSecond()
    {
        foreach (var kerb in kerbs)
        {
            (kerb.Waited, kerb.Waiting) = (kerb.Waiting, kerb.Waited);
            kerb.Waiting.Clear();
        }
    }

    /// <summary>People shuffle about while they wait, so whoever has stood once waits until they step onto the crossing.</summary>
    public void Read(TraciReader result)
    {
        var crossing = result.Bytes();
        if (byCrossing.Find(crossing) is not { } kerb)
        {
            return;
        }

        result.Expect((byte)TraciCommand.CmdGetPersonVariable);
        result.Expect(2);
        for (var left = result.Count(); left > 0; left--)
        {
            var id = result.Bytes();
            result.Variable(TraciVariable.VarNextEdge, TraciType.TypeString);
            var wantsToCross = result.Bytes().SequenceEqual(crossing);
            result.Variable(TraciVariable.VarSpeed, TraciType.TypeDouble);
            var stands = result.Double() < VehicleSighting.StoppedBelowMetresPerSecond;
            if (wantsToCross && Encoding.UTF8.GetString(id) is var person && (stands || kerb.Waited.Contains(person)))
            {
                kerb.Waiting.Add(person);
                waitedSeconds[person] = WaitedSeconds(person) + 1;
            }
        }
    }

    private Kerb KerbOf(string crossing)
    {
        var id = Encoding.UTF8.GetBytes(crossing);
        if (byCrossing.Find(id) is not { } kerb)
        {
            kerbs.Add(kerb = new Kerb(crossing));
            byCrossing.Set(id, kerb);
        }

        return kerb;
    }

    /// <summary>Both ends of a crossing, with who waits there now and who did a second ago.</summary>
    private sealed class Kerb(string crossing)
    {
        public string Crossing => crossing;

        public HashSet<string> Waiting { get; set; } = [];

        public HashSet<string> Waited { get; set; } = [];
    }
}
