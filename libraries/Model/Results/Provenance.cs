using System.Reflection;
using System.Security.Cryptography;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace TrafficPlatform.Model;

/// <summary>What made a result. With the same controller, plant and seed, equal provenances give equal KPIs.</summary>
/// <param name="ProgramVersion">Of the program that ran the plant.</param>
/// <param name="InputHash">See <see cref="HashOf"/>.</param>
public sealed record Provenance(string ProgramVersion, string InputHash)
{
    private const int ShownDigits = 12;

    /// <summary>The version of this program, with its commit if the build knew it.</summary>
    public static string ThisProgram { get; } =
        typeof(Provenance).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    /// <summary>
    /// The <see cref="SolverInfo.FullVersion"/> of the solver that answered, or null if none did. If several did, it names each.
    /// </summary>
    public string? SolverVersion { get; init; }

    /// <summary>Null unless SUMO was the plant.</summary>
    public string? SumoVersion { get; init; }

    /// <summary>Whether <see cref="RunOptions.Teleport"/> was off.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool NoTeleport { get; init; }

    /// <summary>
    /// SHA-256 of a scenario with its settings and the content of its SUMO files. Its name and where its files lie do not count.
    /// </summary>
    public static string HashOf(Scenario scenario)
    {
        var content = scenario with { Name = "", Description = null, Credit = null, SumoConfig = null, SynchroFile = null, Warnings = [] };
        return Convert.ToHexStringLower(SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(content, TrafficJson.Compact)));
    }

    public override string ToString()
    {
        string?[] parts =
        [
            $"TrafficPlatform {ProgramVersion}", SolverVersion is null ? null : $"solver {SolverVersion}",
            SumoVersion is null ? null : $"SUMO {SumoVersion}", $"input {Abridge(InputHash)}",
        ];
        return string.Join(", ", parts.OfType<string>());
    }

    /// <summary>As much of a hash as a reader needs.</summary>
    public static string Abridge(string hash) => hash[..Math.Min(hash.Length, ShownDigits)];
}
