using TrafficPlatform.Platform;
using TrafficPlatform.ServiceDefaults;

return await ServiceHost.RunAsync(args, builder =>
{
    builder.AddStore();
    LoopRoles.AddEstimation(builder);
});
