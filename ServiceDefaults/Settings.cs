using System.Globalization;
using Microsoft.Extensions.Configuration;
using TrafficPlatform.Model;

namespace TrafficPlatform.ServiceDefaults;

public static class Settings
{
    /// <exception cref="InputException">The setting is not a whole number in the range.</exception>
    public static int ReadNumber(this IConfiguration configuration, string key, int unset, int least, int most) => configuration[key] switch
    {
        null or "" => unset,
        var text when int.TryParse(text, CultureInfo.InvariantCulture, out var value) && value >= least && value <= most => value,
        _ => throw new InputException($"{key} must be a whole number from {least} to {most}."),
    };
}
