using System.Text;
using System.Text.Unicode;
using TrafficPlatform.Model;

namespace TrafficPlatform.Scenarios;

/// <summary>The one place where users' files are read, decoded and replaced.</summary>
public static class TextFile
{
    /// <summary>How much of a file's doubtful text a warning quotes.</summary>
    private const int SampleBytes = 20;

    private static readonly Encoding Assumed = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    /// <exception cref="InputException">The file is missing, unreadable or too large.</exception>
    public static byte[] ReadBytes(string path)
    {
        try
        {
            using var file = File.OpenRead(path);
            return ReadBytes(file, path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw Refuse(path, error is FileNotFoundException or DirectoryNotFoundException ? "There is no such file."
                : Directory.Exists(path) ? "This is a folder, not a file."
                : $"The file cannot be read. {error.Message}");
        }
    }

    /// <exception cref="InputException">The content is too large.</exception>
    public static byte[] ReadBytes(Stream source, string fileName)
    {
        // Copied in blocks, because a pipe or a device has no length to check first.
        using var content = new MemoryStream();
        var block = new byte[81_920];
        for (int read; (read = source.Read(block)) > 0;)
        {
            content.Write(block, 0, read);
            CheckSize(content.Length, fileName);
        }

        return content.ToArray();
    }

    /// <summary>Decodes UTF-8, UTF-16 or UTF-32, and anything else as Windows-1252. Lines end in \n.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes, string fileName)
    {
        CheckSize(bytes.Length, fileName);
        var encoding = EncodingOf(bytes, fileName);

        // Old DOS programs end a file with Ctrl-Z.
        var text = encoding.GetString(bytes).TrimStart('\uFEFF').TrimEnd('\u001A', '\0');
        return text.Contains('\0', StringComparison.Ordinal)
            ? throw Refuse(fileName, "This is not a text file.")
            : text.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
    }

    /// <summary>Says so if <see cref="Decode"/> has to guess the encoding. Nothing in a file tells one code page from another.</summary>
    public static IReadOnlyList<RunWarning> EncodingWarnings(ReadOnlySpan<byte> bytes, string fileName)
    {
        if (EncodingOf(bytes, fileName) != Assumed)
        {
            return [];
        }

        var first = bytes.IndexOfAnyExceptInRange((byte)0, (byte)sbyte.MaxValue);
        var words = Assumed.GetString(bytes[first..Math.Min(bytes.Length, first + SampleBytes)]).Split('\r', '\n')[0];
        var message = $"The file is not Unicode, and was read as Windows-1252, which gives {Spelling.Quote(words)} here. "
            + "Names in any other code page are garbled. Save it as UTF-8.";
        return [new(WarningCodes.EncodingAssumed, message, $"{Path.GetFileName(fileName)}, line {bytes[..first].Count((byte)'\n') + 1}")];
    }

    /// <summary>Writes UTF-8, creating the folder. An existing file is replaced whole or not at all.</summary>
    /// <exception cref="InputException">The path cannot be written.</exception>
    public static void Write(string path, string text) => WriteBytes(path, Encoding.UTF8.GetBytes(text));

    /// <inheritdoc cref="Write"/>
    public static void WriteBytes(string path, byte[] content)
    {
        string? draft = null;
        try
        {
            var folder = Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path)) ?? path);
            if (folder.FullName == "/dev")
            {
                // Renaming over /dev/stdout or /dev/null would replace the device.
                File.WriteAllBytes(path, content);
                return;
            }

            draft = Path.Combine(folder.FullName, $".{Path.GetRandomFileName()}");
            File.WriteAllBytes(draft, content);
            File.Move(draft, path, overwrite: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            if (File.Exists(draft))
            {
                File.Delete(draft);
            }

            throw Refuse(path, Directory.Exists(path) ? "This is a folder, not a file." : $"The file cannot be written. {error.Message}");
        }
    }

    internal static InputException Refuse(string? file, string message, int? line = null) =>
        new([new InputProblem(file, line is null ? null : $"line {line}", message)]);

    internal static Encoding EncodingOf(ReadOnlySpan<byte> bytes, string fileName) => bytes switch
    {
        [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..] =>
            throw Refuse(fileName, "This is a workbook or an archive, not text."),
        [0xFF, 0xFE, 0, 0, ..] or [_, 0, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] or [0, 0, 0, _, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
        [0xFF, 0xFE, ..] or [_, 0, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0, _, ..] => Encoding.BigEndianUnicode,
        _ when Utf8.IsValid(bytes) => Encoding.UTF8,
        _ when StrayByteLine(bytes) is { } line =>
            throw Refuse(fileName, "The file mixes UTF-8 with another encoding here. Save it again as UTF-8.", line),
        _ => Assumed,
    };

    /// <summary>The line of the first invalid byte, if the file's other non-ASCII text is mostly valid UTF-8.</summary>
    private static int? StrayByteLine(ReadOnlySpan<byte> bytes)
    {
        var text = Encoding.UTF8.GetString(bytes);
        var invalid = text.AsSpan().Count('\uFFFD');
        var valid = text.Count(letter => !char.IsAscii(letter)) - invalid;
        return valid >= invalid ? text.AsSpan(0, text.IndexOf('\uFFFD', StringComparison.Ordinal)).Count('\n') + 1 : null;
    }

    private static void CheckSize(long bytes, string fileName)
    {
        if (bytes > ScenarioLimits.FileBytes)
        {
            throw Refuse(fileName, $"The file is larger than the limit of {ScenarioLimits.FileBytes >> 20} MB.");
        }
    }
}
