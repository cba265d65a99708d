using System.Security.Cryptography;
using System.Text;

namespace TrafficPlatform.Sumo;

/// <summary>Every file that a SUMO scenario reads, and a hash of it all.</summary>
internal static class SumoInputs
{
    /// <summary>The files that some files include or read from, at any depth.</summary>
    public static HashSet<string> ReferredBy(IEnumerable<string> files)
    {
        HashSet<string> found = [];
        Queue<string> pending = new(files);
        while (pending.TryDequeue(out var file))
        {
            SumoXml.Scan(file, xml =>
            {
                if (OutputFilter.InputOf(xml) is { } name && xml.Resolve(name) is var path && File.Exists(path) && found.Add(path))
                {
                    pending.Enqueue(path);
                }
            });
        }

        return found;
    }

    /// <summary>SHA-256 of the options that change traffic, and of the files' content. Their names and places do not count.</summary>
    /// <param name="referred">See <see cref="ReferredBy"/>.</param>
    public static string Hash(SumoConfig config, IEnumerable<string> referred)
    {
        IEnumerable<string> lines =
        [
            .. config.Options.Select(option => $"{option.Key}={option.Value}"),
            .. config.TrafficFiles.Select(option => $"{option.Key}={string.Join(',', option.Value.Select(HashOfFile))}"),
            .. referred.Select(HashOfFile),
        ];
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', lines.Order(StringComparer.Ordinal)))));
    }

    /// <summary>SUMO itself reports a file that is missing.</summary>
    private static string HashOfFile(string path)
    {
        using var content = File.Exists(path) ? SumoXml.Open(path) : Stream.Null;
        return Convert.ToHexStringLower(SHA256.HashData(content));
    }
}
