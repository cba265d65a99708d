using TrafficPlatform.Routing;

namespace TrafficPlatform.Optimization.Tests;

/// <summary>Small networks whose optimum can be worked out by hand, and the calls that solve them.</summary>
internal static class Cases
{
    /// <summary>One step of the paper's model, in which greens may change freely and only final queues count.</summary>
    public static ControlSettings OneStep { get; } = new()
    {
        Literal = true,
        Horizon = 1,
        MinGreenSeconds = 10,
        CavHeadwaySeconds = 1,
        HdvHeadwaySeconds = 2,
        Weights = new ObjectiveWeights { W2 = 0, W4 = 0 },
    };

    /// <summary>Entries a and b share 100 s of green in 110 s. Their exits are so large that being on them costs nothing.</summary>
    public static Scenario Crossing(ControlSettings control) => new()
    {
        Name = "crossing",
        Control = control,
        Links = [Road("a", null, "j"), Road("b", null, "j"), Exit("a-out", "j"), Exit("b-out", "j")],
        Junctions =
        [
            new Junction
            {
                Id = "j",
                Movements = [Turn("a", "a-out"), Turn("b", "b-out")],
                Signal = new Signal { CycleSeconds = 110, Phases = [new Phase { Serves = ["a"] }, new Phase { Serves = ["b"] }] },
            },
        ],
        Demand = [Later("a", "a-out")],
    };

    /// <summary>Two equal roads without signals between an entry and an exit.</summary>
    public static Scenario Fork(ControlSettings control) => new()
    {
        Name = "fork",
        Control = control with { StepSeconds = 100 },
        Links = [Road("in", null, "split"), Road("left", "split", "join"), Road("right", "split", "join"), Exit("out", "join")],
        Junctions = [new Junction { Id = "split" }, new Junction { Id = "join" }],
        Demand = [Later("in", "out")],
    };

    public static Link Road(string id, string? from, string? to) => new() { Id = id, From = from, To = to, LengthMetres = 500, StorageVehicles = 100 };

    public static Link Exit(string id, string from) => Road(id, from, null) with { StorageVehicles = 1e12 };

    public static Movement Turn(string from, string to) => new() { From = from, To = to };

    public static TrafficState Queues(params (string Link, string? Destination, double Vehicles)[] queues) =>
        new() { Queues = [.. queues.Select(queue => new QueueLength(queue.Link, queue.Destination, queue.Vehicles))] };

    public static SolveRequest Request(Scenario scenario, TrafficState state)
    {
        var network = new Network(scenario);
        return new SolveRequest(network, state, Router.Costs(network, state));
    }

    public static ControlPlan Plan(Scenario scenario, TrafficState state, string solver = "headway")
    {
        var request = Request(scenario, state);
        var plan = Solvers.Find(solver)!.Solve(request, default);
        Assert.Null(PlanCheck.Problem(request.Network, plan));
        return plan;
    }

    public static SolvedProblem Solve(SolveRequest request, string solver = "headway") => ((MpcSolver)Solvers.Find(solver)!).Solve(request, new Deadline(600, default));

    /// <summary>What a queue costs at the horizon on a <see cref="Road"/>: (1 + w3) x^2 / xmax.</summary>
    public static double FinalCost(double vehicles) => 101 * vehicles * vehicles / 100;

    /// <summary>Makes the exit a CAV destination, with no vehicle due within the horizon.</summary>
    private static DemandFlow Later(string origin, string destination) =>
        new() { Class = VehicleClass.Cav, Origin = origin, Destination = destination, FromMin = 600, ToMin = 660, VehPerHour = 100 };
}
