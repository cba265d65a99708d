using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Xml;

namespace TrafficPlatform.Sumo;

/// <summary>A cursor over one of SUMO's XML files, plain or gzipped. Every fault becomes an <see cref="InputException"/>.</summary>
internal sealed class SumoXml
{
    public const int MaxDepth = 32;
    public const int MaxIncludeDepth = 8;

    private static readonly XmlReaderSettings Settings = new()
    {
        // SUMO's own parser would resolve entities, so a file that declares any is refused here first.
        DtdProcessing = DtdProcessing.Prohibit,
        XmlResolver = null,
        IgnoreComments = true,
        IgnoreWhitespace = true,
        IgnoreProcessingInstructions = true,
    };

    static SumoXml() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    private SumoXml(string path, XmlReader reader) => (Path, Reader) = (path, reader);

    public string Path { get; }

    public XmlReader Reader { get; }

    public string Name => Reader.Name;

    public int Depth => Reader.Depth;

    public int Line => ((IXmlLineInfo)Reader).LineNumber;

    public string? this[string attribute] => Reader.GetAttribute(attribute);

    /// <summary>Calls <paramref name="element"/> at each start tag, those of included files too.</summary>
    public static void Read(string path, Action<SumoXml> element) => Read(path, element, []);

    /// <summary>Calls <paramref name="node"/> at each start tag, end tag and text of one file.</summary>
    public static void Scan(string path, Action<SumoXml> node)
    {
        using var stream = Open(path);
        try
        {
            using var reader = IsUtf16(stream) ? XmlReader.Create(new StreamReader(stream), Settings) : XmlReader.Create(stream, Settings);
            var xml = new SumoXml(path, reader);
            while (reader.Read())
            {
                if (reader.Depth > MaxDepth)
                {
                    throw xml.Problem($"Elements are nested more than {MaxDepth} deep.");
                }

                node(xml);
            }
        }
        catch (XmlException error)
        {
            var cause = error.Message.Contains("DTD", StringComparison.Ordinal)
                ? "It has a DOCTYPE, which SUMO files do not need and which is not read. Remove it."
                : $"It is not valid XML. {error.Message}";
            throw Problem(path, error.LineNumber > 0 ? $"line {error.LineNumber}" : null, cause);
        }
        catch (InvalidDataException)
        {
            throw Problem(path, null, "Its gzip compression is damaged.");
        }
    }

    /// <summary>The content of a file, unpacked if it starts as gzip does. SUMO too goes by content, not by name.</summary>
    public static Stream Open(string path)
    {
        try
        {
            var file = File.OpenRead(path);
            var packed = file.ReadByte() == 0x1F && file.ReadByte() == 0x8B;
            file.Position = 0;
            return packed ? new GZipStream(file, CompressionMode.Decompress) : file;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw Problem(path, null, File.Exists(path) ? "It cannot be read." : "There is no such file.");
        }
    }

    public static InputException Problem(string path, string? place, string message) => new([new InputProblem(path, place, message)]);

    public static string[] Words(string? text) => text?.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries) ?? [];

    public static string Format(double value) => value.ToString("0.######", CultureInfo.InvariantCulture);

    public static double? ParseNumber(ReadOnlySpan<char> text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && Math.Abs(value) < 1e15 ? value : null;

    /// <summary>Seconds, or SUMO's <c>[D:]HH:MM:SS</c>.</summary>
    public static double? ParseTime(string text) => text.Split(':').Select(part => ParseNumber(part)).ToArray() switch
    {
        [var seconds] => seconds,
        [var hours, var minutes, var seconds] => (hours * 3600) + (minutes * 60) + seconds,
        [var days, var hours, var minutes, var seconds] => (days * 86_400) + (hours * 3600) + (minutes * 60) + seconds,
        _ => null,
    };

    public InputException Problem(string message) => Problem(Path, $"line {Line}", message);

    public string Required(string attribute) =>
        this[attribute] is { Length: > 0 } text ? text : throw Problem($"<{Name}> needs the attribute '{attribute}'.");

    public double? Number(string attribute) =>
        this[attribute] is { } text ? ParseNumber(text) ?? throw Problem($"'{attribute}' is '{text}', which is not a number.") : null;

    public double? Time(string attribute) =>
        this[attribute] is { } text ? ParseTime(text) ?? throw Problem($"'{attribute}' is '{text}', which is not a time.") : null;

    public int? Index(string attribute) => this[attribute] is not { } text ? null
        : int.TryParse(text, CultureInfo.InvariantCulture, out var value) ? value
        : throw Problem($"'{attribute}' is '{text}', which is not a whole number.");

    /// <summary>A file named in this one. Windows separators are accepted everywhere.</summary>
    public string Resolve(string name) => System.IO.Path.GetFullPath(name.Replace('\\', '/'), System.IO.Path.GetDirectoryName(Path)!);

    /// <summary>Notepad and PowerShell save UTF-16 and leave the declaration at UTF-8, so the byte-order mark has the last word.</summary>
    private static bool IsUtf16(Stream stream)
    {
        if (!stream.CanSeek)
        {
            return false;
        }

        var mark = (stream.ReadByte(), stream.ReadByte());
        stream.Position = 0;
        return mark is (0xFF, 0xFE) or (0xFE, 0xFF);
    }

    private static void Read(string path, Action<SumoXml> element, string[] including) => Scan(path, xml =>
    {
        if (xml.Reader.NodeType != XmlNodeType.Element)
        {
            return;
        }

        element(xml);
        if (xml.Name == "include")
        {
            var included = xml.Resolve(xml.Required("href"));
            if (including.Length >= MaxIncludeDepth || included == path || including.Contains(included))
            {
                throw xml.Problem($"Files include each other in a circle, or more than {MaxIncludeDepth} deep.");
            }

            Read(included, element, [.. including, path]);
        }
    });
}
