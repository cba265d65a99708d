using Microsoft.Extensions.Caching.Memory;
using TrafficPlatform.Model;

namespace TrafficPlatform.ServiceDefaults;

/// <summary>The networks in recent use, by scenario hash. Routers and solvers keep their own work for as long as a network lives.</summary>
public sealed class NetworkCache : IDisposable
{
    private const int MaxLinks = 200_000;
    private const int LeastSize = MaxLinks / 200;

    private readonly MemoryCache cache = new(new MemoryCacheOptions { SizeLimit = MaxLinks });

    public Network? Find(string scenarioHash) => cache.Get<Network>(scenarioHash);

    public Network Add(string scenarioHash, Scenario scenario) => cache.Set(scenarioHash, new Network(scenario), new MemoryCacheEntryOptions
    {
        Size = Math.Clamp(scenario.Links.Count, LeastSize, MaxLinks),
        SlidingExpiration = TimeSpan.FromMinutes(10),
    });

    public void Dispose() => cache.Dispose();
}
