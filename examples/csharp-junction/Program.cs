using ExampleJunction;
using TrafficPlatform.SolverHost;

return await JunctionService.RunAsync(args, new LongestWait());
