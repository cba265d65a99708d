using System.Text.RegularExpressions;

namespace TrafficPlatform.Deploy.Tests;

internal static class Dashboard
{
    /// <summary>A server that cannot find its files answers with status 200 all the same, so the bodies are what counts.</summary>
    public static async Task AssertAssetsAsync(HttpClient server)
    {
        string[] assets = [.. Regex.Matches(await server.GetStringAsync("/"), @"(?:src|href)=""([^""]+\.(?:js|css))""").Select(match => match.Groups[1].Value)];
        Assert.Contains(assets, asset => asset.Contains("blazor.web"));
        Assert.Contains(assets, asset => asset.Contains("MudBlazor"));
        foreach (var asset in assets)
        {
            Assert.True((await server.GetByteArrayAsync(asset)).Length > 0, $"{asset} is empty.");
        }
    }
}
