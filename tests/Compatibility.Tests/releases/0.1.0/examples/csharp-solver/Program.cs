using ExampleSolver;
using TrafficPlatform.SolverHost;

return await SolverService.RunAsync(args, new ProportionalSolver());
