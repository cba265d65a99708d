using System.Security.Claims;
using System.Security.Cryptography;
using System.Text;
using TrafficPlatform.Model;

namespace TrafficPlatform.Web.Access;

/// <summary>The configured keys, of which only hashes are kept.</summary>
public sealed class AccessKeys
{
    internal const string Viewer = "viewer";
    internal const string Operator = "operator";

    private const int MinLength = 16;

    private readonly (byte[] Hash, string Role)[] keys;

    internal AccessKeys(IConfiguration configuration) =>
        keys = [.. Read(configuration, "Traffic:Access:ViewerKeys", Viewer), .. Read(configuration, "Traffic:Access:OperatorKeys", Operator)];

    /// <summary>False on a server without keys, which listens only on loopback and treats everyone as an operator.</summary>
    public bool Required => keys.Length > 0;

    internal static ClaimsPrincipal Principal(string role, string name, string scheme) =>
        new(new ClaimsIdentity([new Claim(ClaimTypes.Role, role), new Claim(ClaimTypes.NameIdentifier, name)], scheme));

    internal ClaimsPrincipal? SignIn(string key, string scheme) => Match(Hash(key), scheme);

    /// <summary>A cookie is only as good as the key that it was issued for, which may have been withdrawn or demoted since.</summary>
    internal ClaimsPrincipal? Refresh(ClaimsPrincipal? user, string scheme) =>
        user?.FindFirstValue(ClaimTypes.NameIdentifier) is { } hash ? Match(Convert.FromHexString(hash), scheme) : null;

    private static byte[] Hash(string key) => SHA256.HashData(Encoding.UTF8.GetBytes(key));

    private static IEnumerable<(byte[] Hash, string Role)> Read(IConfiguration configuration, string setting, string role) =>
        configuration.GetSection(setting).AsEnumerable()
            .SelectMany(entry => entry.Value?.Split([',', '\n'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [])
            .Select(key => key.Length >= MinLength
                ? (Hash(key), role)
                : throw new InputException($"Each key in {setting} needs at least {MinLength} characters. Make one with: openssl rand -hex 24"));

    /// <summary>Hashes have one length and every key is compared, so the time taken says nothing about any key.</summary>
    private ClaimsPrincipal? Match(byte[] hash, string scheme)
    {
        string? role = null;
        foreach (var key in keys)
        {
            role = CryptographicOperations.FixedTimeEquals(key.Hash, hash) ? key.Role : role;
        }

        return role is null ? null : Principal(role, Convert.ToHexString(hash), scheme);
    }
}
