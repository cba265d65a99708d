using System.IO.Compression;

namespace TrafficPlatform.Sumo;

/// <summary>Unpacks a zip into plain files under one folder, counting the bytes as they come, since its headers may lie.</summary>
internal static class ZipUnpacker
{
    /// <summary>The file type in the Unix mode that a zip keeps in the upper half of an entry's attributes.</summary>
    private const int TypeMask = 0xF000;
    private const int SymbolicLink = 0xA000;

    /// <returns>The full paths of the files.</returns>
    public static HashSet<string> Unpack(Stream zip, string folder, SumoArchiveLimits limits)
    {
        using var packed = new MemoryStream();
        Copy(zip, packed, limits.ZipBytes, $"The zip is larger than the limit of {limits.ZipBytes:N0} bytes.");
        var tooLarge = $"The zip unpacks to more than the limit of {limits.UnpackedBytes:N0} bytes.";
        var left = limits.UnpackedBytes;
        HashSet<string> files = [];
        try
        {
            using var archive = SumoArchive.Open(packed, ZipArchiveMode.Read);
            if (archive.Entries.Count > limits.Files)
            {
                throw new InputException($"The zip holds {archive.Entries.Count:N0} entries, and the limit is {limits.Files:N0}.");
            }

            foreach (var entry in archive.Entries.Where(entry => !entry.FullName.EndsWith('/') && !entry.FullName.EndsWith('\\')))
            {
                var path = Place(entry, folder, limits);
                if (!files.Add(path))
                {
                    throw SumoXml.Problem(entry.FullName, null, "The zip holds it twice.");
                }

                Directory.CreateDirectory(Path.GetDirectoryName(path)!);
                using (var file = new FileStream(path, FileMode.CreateNew))
                using (var content = entry.Open())
                {
                    Copy(content, file, left, tooLarge);
                }

                // Read back as it will be later, so that a gzip inside the zip counts with all that it holds.
                using var plain = SumoXml.Open(path);
                left -= Math.Max(new FileInfo(path).Length, plain is GZipStream ? Copy(plain, Stream.Null, left, tooLarge) : 0);
            }
        }
        catch (Exception error) when (error is InvalidDataException or IOException or NotSupportedException or ArgumentException or UnauthorizedAccessException)
        {
            throw new InputException($"The file cannot be unpacked as a zip: {error.Message}");
        }

        return files;
    }

    private static string Place(ZipArchiveEntry entry, string folder, SumoArchiveLimits limits)
    {
        var parts = entry.FullName.Split('/', '\\');
        if (parts[0].Length == 0 || parts.Any(part => part.Contains(':') || (part != "." && part.Length > 0 && part.TrimEnd('.', ' ').Length == 0)))
        {
            throw SumoXml.Problem(entry.FullName, null, "Its path leads out of the zip.");
        }

        if (parts.Length - 1 > limits.FolderDepth)
        {
            throw SumoXml.Problem(entry.FullName, null, $"It lies more than {limits.FolderDepth} folders deep.");
        }

        return ((entry.ExternalAttributes >> 16) & TypeMask) == SymbolicLink
            ? throw SumoXml.Problem(entry.FullName, null, "It is a symbolic link. Put the file itself in the zip.")
            : Path.GetFullPath(Path.Combine([folder, .. parts]));
    }

    private static long Copy(Stream source, Stream target, long mostBytes, string refusal)
    {
        var buffer = new byte[1 << 16];
        var total = 0L;
        for (int count; (count = source.Read(buffer)) > 0;)
        {
            if ((total += count) > mostBytes)
            {
                throw new InputException(refusal);
            }

            target.Write(buffer, 0, count);
        }

        return total;
    }
}
