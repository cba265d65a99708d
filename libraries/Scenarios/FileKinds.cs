using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using TrafficPlatform.Model;

namespace TrafficPlatform.Scenarios;

public enum FileKind
{
    Unknown,
    Scenario,
    DemandTable,
    Experiment,
    Result,
    State,
    Zip,

    /// <summary>A workbook that cannot be read: .ods, or an .xls that is cut short.</summary>
    OtherWorkbook,
    SumoConfig,
    SumoNetwork,

    /// <summary>Routes, or an additional file.</summary>
    SumoPart,

    /// <summary>XML, plain or gzipped, or PBF.</summary>
    OpenStreetMap,
    Gzip,

    /// <summary>Synchro's UTDF as text.</summary>
    Synchro,
}

/// <summary>Tells by its content what a file is, so that one which was given in the wrong place is pointed to the right one.</summary>
public static partial class FileKinds
{
    /// <summary>SUMO's tools start a file with a long comment.</summary>
    private const int HeadBytes = 64 * 1024;

    public static FileKind Of(ReadOnlySpan<byte> bytes)
    {
        var head = bytes[..Math.Min(bytes.Length, HeadBytes)];
        return bytes switch
        {
            _ when Workbook.Is(bytes) => FileKind.DemandTable,
            [(byte)'P', (byte)'K', ..] when head.IndexOf("opendocument.spreadsheet"u8) >= 0 => FileKind.OtherWorkbook,
            [(byte)'P', (byte)'K', 3 or 5, 4 or 6, ..] => FileKind.Zip,
            [0xD0, 0xCF, 0x11, 0xE0, ..] => FileKind.OtherWorkbook,
            [0x1F, 0x8B, ..] => OfText(Unpacked(head)) == FileKind.OpenStreetMap ? FileKind.OpenStreetMap : FileKind.Gzip,
            _ when IsPbf(head) => FileKind.OpenStreetMap,
            _ => OfText(head),
        };
    }

    /// <summary>OpenStreetMap's binary format names its first block, after a length and the name's own tag and length.</summary>
    internal static bool IsPbf(ReadOnlySpan<byte> head) => head is [0, 0, _, _, .. var block] && block.StartsWith("\n\tOSMHeader"u8);

    /// <summary>Reads only the start of a stream.</summary>
    public static FileKind Of(Stream content)
    {
        var head = new byte[HeadBytes];
        return Of(head.AsSpan(0, content.ReadAtLeast(head, HeadBytes, throwOnEndOfStream: false)));
    }

    /// <summary>A file that cannot be read is of no kind.</summary>
    public static FileKind Of(string path)
    {
        try
        {
            using var file = File.OpenRead(path);
            return Of(file);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return FileKind.Unknown;
        }
    }

    /// <summary>The refusal of a file that could not be read as it was meant to, if it is something else that is known.</summary>
    /// <returns>Null if it is of the expected kind, or of none.</returns>
    public static InputException? Misplaced(ReadOnlySpan<byte> bytes, string fileName, FileKind expected) =>
        Misplaced(Of(bytes), fileName, expected);

    /// <inheritdoc cref="Misplaced(ReadOnlySpan{byte}, string, FileKind)"/>
    public static InputException? Misplaced(string path, FileKind expected) => Misplaced(Of(path), path, expected);

    private static InputException? Misplaced(FileKind kind, string fileName, FileKind expected) =>
        kind == FileKind.Unknown || kind == expected ? null : TextFile.Refuse(fileName, Advice(kind, Path.GetFileName(fileName)));

    private static byte[] Unpacked(ReadOnlySpan<byte> packed)
    {
        try
        {
            using var content = new GZipStream(new MemoryStream(packed.ToArray()), CompressionMode.Decompress);
            var head = new byte[HeadBytes];
            return head[..content.ReadAtLeast(head, HeadBytes, throwOnEndOfStream: false)];
        }
        catch (InvalidDataException)
        {
            return [];
        }
    }

    private static FileKind OfText(ReadOnlySpan<byte> head)
    {
        // Without its zero bytes, UTF-16 shows the same keys as any other encoding.
        var text = Encoding.Latin1.GetString(head).Replace("\0", "", StringComparison.Ordinal);
        if (RootElement().Match(text) is { Success: true } root)
        {
            return root.Groups[1].Value switch
            {
                "configuration" or "sumoConfiguration" => FileKind.SumoConfig,
                "net" => FileKind.SumoNetwork,
                "routes" or "additional" or "add" => FileKind.SumoPart,
                "osm" => FileKind.OpenStreetMap,
                _ => FileKind.Unknown,
            };
        }

        if (SynchroHeader().IsMatch(text))
        {
            return FileKind.Synchro;
        }

        var keys = Key().Matches(text).Select(match => match.Groups[1].Value.ToLowerInvariant()).ToHashSet();
        return keys.Contains("kpis") ? FileKind.Result
            : keys.Overlaps(["junctions", "links"]) ? FileKind.Scenario
            : keys.IsSupersetOf(["scenarios", "controllers"]) ? FileKind.Experiment
            : keys.Contains("queues") ? FileKind.State
            : DemandTable.HasHeader(text) ? FileKind.DemandTable
            : FileKind.Unknown;
    }

    private static string Advice(FileKind kind, string name) => kind switch
    {
        FileKind.Scenario => $"This is a scenario. Run it with 'traffic run {name}', or upload it as a scenario.",
        FileKind.DemandTable =>
            $"This is a table, and has no roads. Give it as a scenario's demand: 'traffic run SCENARIO --demand {name}', "
            + "or upload it as a demand table.",
        FileKind.Experiment => $"This is an experiment. Run it with 'traffic experiment {name}', or on the page of experiments.",
        FileKind.Result => "This is the result of a run. Give the scenario that it was made from.",
        FileKind.State => $"This is a traffic state. Solve it with 'traffic plan SCENARIO --state {name}'.",
        FileKind.Zip => $"This is a zip. If it holds a SUMO scenario, run it with 'traffic run {name}', or upload it as a scenario. "
            + "For anything else, unpack it and name its .sumocfg.",
        FileKind.OtherWorkbook => "This workbook is .xls and cut short, or it is .ods. Save the table as .xlsx or as CSV.",
        FileKind.SumoConfig => "This is a SUMO configuration. Give it a name that ends in .sumocfg and run it with 'traffic run', "
            + "or upload a zip of it and the files that it names.",
        FileKind.SumoNetwork => "This is a SUMO network, which has no traffic. Run a .sumocfg that names it and its routes, such as "
            + $"<configuration><net-file value=\"{name}\"/><route-files value=\"city.rou.xml\"/></configuration>.",
        FileKind.SumoPart => "These are SUMO's routes or additions. Run the .sumocfg that names them and their network.",
        FileKind.OpenStreetMap =>
            $"This is a map from OpenStreetMap. Make a scenario of it with 'traffic import {name} --out city.yaml', and run that.",
        FileKind.Synchro => $"This is a file from Synchro. Make a scenario of it with 'traffic import {name} --out city.yaml'.",
        _ => "This file is packed with gzip. Unpack it, or if it is a part of a SUMO scenario, run the .sumocfg that names it.",
    };

    /// <summary>After a byte-order mark, a declaration and comments.</summary>
    [GeneratedRegex(@"\A[^\x00-\x7F]{0,3}(?>\s|<\?.*?\?>|<!--.*?-->)*<(\w+)", RegexOptions.Singleline)]
    private static partial Regex RootElement();

    [GeneratedRegex("""^"?RECORDNAME"?[,;\t|]""", RegexOptions.Multiline | RegexOptions.IgnoreCase)]
    private static partial Regex SynchroHeader();

    [GeneratedRegex("""\b([A-Za-z]{1,20})["']? ?:""")]
    private static partial Regex Key();
}
