using System.Runtime.CompilerServices;
using TrafficPlatform.Platform;

// Programs built against version 0.1.0 look for these types in this assembly.
[assembly: TypeForwardedTo(typeof(ChangeFeed))]
[assembly: TypeForwardedTo(typeof(CycleInfo))]
[assembly: TypeForwardedTo(typeof(LivePlan))]
[assembly: TypeForwardedTo(typeof(Page<>))]
[assembly: TypeForwardedTo(typeof(Paging))]
[assembly: TypeForwardedTo(typeof(PlatformLimits))]
[assembly: TypeForwardedTo(typeof(PlatformOptions))]
[assembly: TypeForwardedTo(typeof(RunInfo))]
[assembly: TypeForwardedTo(typeof(RunStatus))]
[assembly: TypeForwardedTo(typeof(ScenarioInfo))]
[assembly: TypeForwardedTo(typeof(ShadowResult))]
[assembly: TypeForwardedTo(typeof(SolveSample))]
