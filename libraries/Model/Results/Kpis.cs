using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace TrafficPlatform.Model;

/// <summary>The measures of a run. Every figure includes vehicles that waited to enter or never arrived.</summary>
/// <param name="TotalMeanQueueVehicles">TMQ: stopped vehicles, averaged over the scenario's duration.</param>
/// <param name="TotalTravelTimeHours">ATT: the travel time of all vehicles together.</param>
/// <param name="DelaySecondsPerKm">Time lost against free flow, per kilometre driven.</param>
/// <param name="MeanDelaySeconds">Time lost against free flow, per vehicle.</param>
public sealed record Kpis(double TotalMeanQueueVehicles, double TotalTravelTimeHours, double DelaySecondsPerKm, double MeanDelaySeconds)
{
    // The keys, in JSON, of the four measures that every result has.
    public const string QueueKey = "totalMeanQueueVehicles";
    public const string TravelKey = "totalTravelTimeHours";
    public const string DelayKey = "delaySecondsPerKm";
    public const string MeanDelayKey = "meanDelaySeconds";

    /// <summary>The keys of all its measures.</summary>
    [JsonIgnore]
    public IEnumerable<string> Keys => [QueueKey, TravelKey, DelayKey, MeanDelayKey, .. FurtherKeys];

    /// <summary>The keys of any further measures. In JSON these stand beside the four.</summary>
    [JsonIgnore]
    public IEnumerable<string> FurtherKeys => Further?.Keys.Where(key => Find(key) is not null) ?? [];

    [JsonInclude]
    [JsonExtensionData]
    private Dictionary<string, JsonElement>? Further { get; set; }

    /// <summary>A measure by its key, or null if the run did not take it.</summary>
    public double? Find(string key) => key switch
    {
        QueueKey => TotalMeanQueueVehicles,
        TravelKey => TotalTravelTimeHours,
        DelayKey => DelaySecondsPerKm,
        MeanDelayKey => MeanDelaySeconds,
        _ => Further?.GetValueOrDefault(key) is { ValueKind: JsonValueKind.Number } value ? value.GetDouble() : null,
    };

    /// <summary>A copy with one measure set. A further one that is no finite number is left out, as JSON has no place for it.</summary>
    public Kpis With(string key, double value) => key switch
    {
        QueueKey => this with { TotalMeanQueueVehicles = value },
        TravelKey => this with { TotalTravelTimeHours = value },
        DelayKey => this with { DelaySecondsPerKm = value },
        MeanDelayKey => this with { MeanDelaySeconds = value },
        _ when double.IsFinite(value) => this with { Further = new(Further ?? []) { [key] = JsonSerializer.SerializeToElement(value) } },
        _ => this,
    };

    public bool Equals(Kpis? other) => other is not null && Keys.Union(other.Keys).All(key => Equals(Find(key), other.Find(key)));

    public override int GetHashCode() =>
        HashCode.Combine(TotalMeanQueueVehicles, TotalTravelTimeHours, DelaySecondsPerKm, MeanDelaySeconds);

    private bool PrintMembers(StringBuilder builder)
    {
        builder.AppendJoin(", ", Keys.Select(key => $"{char.ToUpperInvariant(key[0])}{key[1..]} = {Find(key)}"));
        return true;
    }
}
