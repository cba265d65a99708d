using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Microsoft.Extensions.Configuration;
using TrafficPlatform.Model;

namespace TrafficPlatform.ServiceDefaults;

/// <summary>Which certificates of the broker and of the store are accepted.</summary>
internal static class ServerTrust
{
    private const string ServerAuthentication = "1.3.6.1.5.5.7.3.1";

    /// <summary>Trusts the authorities in the PEM file that a setting names, and no others. The host's name still has to match.</summary>
    /// <param name="usesTls">Whether the connection string asks for TLS.</param>
    /// <returns>Null if the setting is empty, which leaves the check to the system and its authorities.</returns>
    public static RemoteCertificateValidationCallback? Read(IConfiguration configuration, string setting, bool usesTls)
    {
        if (configuration[setting] is not { Length: > 0 } file)
        {
            return null;
        }

        var authorities = usesTls
            ? Load(file, setting)
            : throw new InputException($"{setting} is set, but the connection string does not ask for TLS, so nothing would be checked.");
        return (_, certificate, presented, errors) =>
            (errors & ~SslPolicyErrors.RemoteCertificateChainErrors) == SslPolicyErrors.None
            && certificate is X509Certificate2 server
            && LeadsTo(authorities, server, presented);
    }

    private static X509Certificate2Collection Load(string file, string setting)
    {
        X509Certificate2Collection authorities = [];
        try
        {
            authorities.ImportFromPemFile(file);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or CryptographicException)
        {
            throw new InputException([new InputProblem(file, setting, error.Message)]);
        }

        return authorities.Count > 0
            ? authorities
            : throw new InputException([new InputProblem(file, setting, "The file holds no certificate in PEM format.")]);
    }

    private static bool LeadsTo(X509Certificate2Collection authorities, X509Certificate2 server, X509Chain? presented)
    {
        using var chain = new X509Chain();
        var policy = chain.ChainPolicy;
        policy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        policy.CustomTrustStore.AddRange(authorities);
        policy.ExtraStore.AddRange(presented?.ChainPolicy.ExtraStore ?? []);
        policy.ApplicationPolicy.Add(new Oid(ServerAuthentication));

        // As in .NET's own check of a server.
        policy.RevocationMode = X509RevocationMode.NoCheck;
        return chain.Build(server);
    }
}
