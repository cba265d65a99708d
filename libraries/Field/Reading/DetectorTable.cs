using TrafficPlatform.Model;
using TrafficPlatform.Scenarios;

namespace TrafficPlatform.Field;

/// <summary>Reads the table that says which phase each detector channel belongs to, and what it is for.</summary>
internal static class DetectorTable
{
    private const string Expected = "A detector table needs the columns DeviceId, Phase, Function and Parameter, which is the channel.";

    private static readonly string[] ChannelNames = ["parameter", "channel", "detectorchannel", "detchannel", "detector", "eventparam"];
    private static readonly string[] PhaseNames = ["phase", "phasenumber", "protectedphasenumber", "protectedphase", "callphase"];
    private static readonly string[] FunctionNames = ["function", "detectiontype", "detectortype", "detectorfunction", "type"];
    private static readonly string[] MovementNames = ["movement", "movementtype", "turn"];
    private static readonly string[] DirectionNames = ["direction", "directiontype", "approach"];

    public static bool IsOne(string text) => CsvSheet.HasHeader(text, IsHeader);

    /// <exception cref="InputException">There is no header, or rows cannot be read.</exception>
    public static List<LoggedDetector> Read(byte[] content, string fileName, List<RunWarning> warnings)
    {
        var sheet = SheetFile.ReadWhole(content, fileName, IsHeader).Find(each => each.Rows.Exists(IsHeader))
            ?? throw TextFile.Refuse(fileName, $"There is no header. {Expected}");
        var (header, lineWord) = (Sheet.FindHeader(sheet.Rows, row => row, IsHeader)!, Sheet.LineWordOf(sheet.Name));
        int Column(string[] names) => LogColumns.Find(header.Cells, names);
        var (signal, phase, function, channel) =
            (Column(LogColumns.SignalNames), Column(PhaseNames), Column(FunctionNames), Column(ChannelNames));
        var (direction, movement) = (Column(DirectionNames), Column(MovementNames));
        if (signal < 0 || function < 0)
        {
            throw TextFile.Refuse(fileName, $"There is no column {(signal < 0 ? "DeviceId" : "Function")}. {Expected}", header.Line);
        }

        List<LoggedDetector> detectors = [];
        List<InputProblem> problems = [];
        List<SheetRow> unknown = [], remarks = [];
        foreach (var row in sheet.Rows.Where(row => row.Line > header.Line && !row.HasCommentMark && !IsHeader(row)))
        {
            void Refuse(string message) => problems.Add(new(fileName, $"{lineWord} {row.Line}", message));
            int Number(int column, string what, int least)
            {
                var number = CsvEvents.Whole(row[column]);
                if (number >= least && number <= LoggedEvent.MostParameter)
                {
                    return (int)number;
                }

                Refuse($"Expected the number of a {what}, but found {(row[column] == "" ? "nothing" : Spelling.Quote(row[column]))}.");
                return 0;
            }

            if (row.Filled == 1)
            {
                remarks.Add(row);
                continue;
            }

            if (Sheet.IsBlank(row[signal]))
            {
                Refuse("The signal's id is missing.");
            }

            var use = FunctionOf(row[function]);
            unknown.AddRange(use is null ? [row] : []);
            var wiredTo = Sheet.IsBlank(row[phase]) && use is not (DetectorFunction.Presence or DetectorFunction.Advance)
                ? 0
                : Number(phase, "phase", least: 0);
            var id = CsvEvents.SignalId(row[signal]).ToString();
            detectors.Add(new(id, Number(channel, "channel", least: 1), wiredTo, use ?? DetectorFunction.Other)
            {
                Movement = Sheet.IsBlank(row[movement]) ? null : $"{row[direction]} {CsvEvents.SignalId(row[movement])}".Trim(),
            });
        }

        void Warn(List<SheetRow> rows, string message) => warnings.AddRange(
            rows.Take(1).Select(row => new RunWarning(WarningCodes.TablePartSkipped, message, $"{fileName}, {lineWord} {row.Line}")));
        Warn(remarks, "Rows with a single cell, such as this one, were skipped.");
        Warn(unknown, $"Detectors whose function is {RunWarning.Some(unknown.Select(row => Spelling.Quote(row[function])))} are only "
            + "counted. The measures use Presence, Advance and Stopbar Count.");
        warnings.AddRange(Workbook.Is(content) ? [] : TextFile.EncodingWarnings(content, fileName));
        return problems.Count == 0 ? [.. detectors.Distinct()] : throw new InputException([.. problems.Take(ScenarioLimits.Problems)]);
    }

    private static bool IsHeader(SheetRow row) =>
        LogColumns.Find(row.Cells, ChannelNames) >= 0 && LogColumns.Find(row.Cells, PhaseNames) >= 0;

    private static DetectorFunction? FunctionOf(string cell) => Spelling.Fold(cell) switch
    {
        "presence" or "stopbarpresence" or "stoplinepresence" => DetectorFunction.Presence,
        "advance" or "advanced" or "advancecount" or "advancedcount" or "setback" => DetectorFunction.Advance,
        "stopbarcount" or "stoplinecount" or "lanebylanecount" or "count" => DetectorFunction.StopbarCount,
        "yellowred" or "other" => DetectorFunction.Other,
        _ => null,
    };
}
