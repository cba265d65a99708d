using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace TrafficPlatform.Platform.Tests;

/// <summary>A private certificate authority, and a server's certificate from it for the name localhost, as PEM files.</summary>
internal sealed class Authority : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public Authority()
    {
        var (from, until) = (DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        using var rootKey = RSA.Create(2048);
        var rootRequest = new CertificateRequest("CN=Test authority", rootKey, HashAlgorithmName.SHA256, RSASignaturePadding.Pkcs1);
        rootRequest.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        using var root = rootRequest.CreateSelfSigned(from, until);

        using var key = RSA.Create(2048);
        var request = new CertificateRequest("CN=localhost", key, HashAlgorithmName.SHA256, RSASignaturePadding.Pkcs1);
        var names = new SubjectAlternativeNameBuilder();
        names.AddDnsName("localhost");
        request.CertificateExtensions.Add(names.Build());
        using var server = request.Create(root, from, until, [1]);

        File.WriteAllText(CaFile, root.ExportCertificatePem());
        File.WriteAllText(CertificateFile, server.ExportCertificatePem());
        File.WriteAllText(KeyFile, key.ExportPkcs8PrivateKeyPem());
    }

    public string CaFile => folder.File("ca.pem");

    public string CertificateFile => folder.File("server.pem");

    public string KeyFile => folder.File("server.key");

    public void Dispose() => folder.Dispose();
}
