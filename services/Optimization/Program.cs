using TrafficPlatform.Optimization;
using TrafficPlatform.SolverHost;

return await SolverService.RunAsync(args, Solvers.All);
