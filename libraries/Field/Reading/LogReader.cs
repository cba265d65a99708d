using System.IO.Compression;
using TrafficPlatform.Model;
using TrafficPlatform.Scenarios;
using static System.FormattableString;

namespace TrafficPlatform.Field;

/// <summary>What to read.</summary>
/// <param name="Files">CSV or Parquet, plain, gzipped or in zips.</param>
internal sealed record LogSource(IReadOnlyList<LogFile> Files)
{
    /// <summary>Without one, a detector table among the files is used.</summary>
    public LogFile? Detectors { get; init; }

    /// <summary>Whether 01/02/2024 is in February, also where no other date shows that.</summary>
    public bool IsDayFirst { get; init; }

    public long MostRows { get; init; } = EventLog.MostRows;
}

/// <summary>Reads the files of a log, each by what its content is.</summary>
internal sealed class LogReader
{
    /// <summary>More than a row of a Parquet file ever takes. It bounds what is unpacked to disk.</summary>
    private const int MostBytesPerRow = 40;

    private readonly EventLog log;
    private readonly TimeStamps times;
    private readonly CancellationToken cancellation;
    private readonly List<string> skipped = [], unnamed = [], headless = [];
    private readonly List<LogFile> detectorTables = [];

    private LogReader(LogSource source, CancellationToken cancellation) =>
        (log, times, this.cancellation) = (new EventLog(source.MostRows), new TimeStamps(source.IsDayFirst), cancellation);

    /// <exception cref="InputException">A file cannot be read, there is no event, or the log is too large.</exception>
    public static EventLog Read(LogSource source, CancellationToken cancellation = default)
    {
        try
        {
            return new LogReader(source, cancellation).ReadAll(source);
        }
        catch (DayFirstException)
        {
            return Read(source with { IsDayFirst = true }, cancellation);
        }
    }

    private static byte[] Content(LogFile file)
    {
        using var content = file.Open();
        return TextFile.ReadBytes(content, file.Name);
    }

    private EventLog ReadAll(LogSource source)
    {
        log.Detectors = source.Detectors is { } given ? DetectorTable.Read(Content(given), given.Name, log.Warnings) : [];
        foreach (var file in source.Files)
        {
            Read(file, mayBePacked: true);
        }

        if (log.Signals.All(signal => signal.Count == 0))
        {
            var cause = log.Rows > 0 ? "No row is an event of a phase or a detector in the Indiana enumerations." : LogColumns.Expected;
            throw TextFile.Refuse(source.Files is [var only] ? only.Name : null, $"There are no events to measure. {cause}");
        }

        if (source.Detectors is null && detectorTables is [var found, ..])
        {
            log.Detectors = DetectorTable.Read(Content(found), found.Name, log.Warnings);
            skipped.AddRange(detectorTables.Skip(1).Select(table => table.Name));
        }

        WarnOfFiles(WarningCodes.TablePartSkipped, skipped, "Files that hold no events were not read");
        WarnOfFiles(WarningCodes.LogAssumed, unnamed, "Files without a column for the signal were given the id in their names");
        WarnOfFiles(WarningCodes.LogAssumed, headless, "In files without a header, the last two columns were taken as code and parameter");
        WarnOfTimes();
        return log;
    }

    private void Read(LogFile file, bool mayBePacked)
    {
        cancellation.ThrowIfCancellationRequested();
        try
        {
            switch (file.Head(CsvEvents.HeadBytes))
            {
                case [(byte)'P', (byte)'A', (byte)'R', (byte)'1', ..]:
                    ReadParquet(file);
                    break;
                case [(byte)'P', (byte)'K', 3 or 5, 4 or 6, ..] when mayBePacked:
                    ReadZip(file);
                    break;
                case [0x1F, 0x8B, ..] when !file.IsGunzipped:
                    Read(file.Gunzipped(), mayBePacked: false);
                    break;
                case var head:
                    ReadText(file, head);
                    break;
            }
        }
        catch (Exception error) when (error is IOException or InvalidDataException or UnauthorizedAccessException)
        {
            throw TextFile.Refuse(file.Name, $"The file cannot be read. {error.Message}");
        }
    }

    private void ReadZip(LogFile file)
    {
        using var zip = new ZipArchive(file.Open());
        if (zip.GetEntry("[Content_Types].xml") is not null)
        {
            Skip(file, "This is a workbook. A log has to be CSV or Parquet.");
            return;
        }

        foreach (var entry in file.In(zip))
        {
            Read(entry, mayBePacked: false);
        }
    }

    private void ReadParquet(LogFile file)
    {
        using var content = file.Open();
        using var unpacked = content.CanSeek ? null : Unpack(content, file.Name);
        var reader = new ParquetEvents(file, log, times);
        reader.ReadAsync(unpacked ?? content, cancellation).GetAwaiter().GetResult();
        unnamed.AddRange(reader.HasSignals ? [] : [file.Name]);
    }

    /// <summary>Parquet is read from its end, which a packed stream does not allow.</summary>
    private FileStream Unpack(Stream packed, string name)
    {
        var copy = File.Create(Path.GetTempFileName(), bufferSize: 0, FileOptions.DeleteOnClose);
        try
        {
            var (block, mostBytes) = (new byte[1 << 16], MostBytesPerRow * log.RowLimit);
            for (int read; (read = packed.Read(block)) > 0;)
            {
                copy.Write(block, 0, copy.Position + read <= mostBytes
                    ? read
                    : throw TextFile.Refuse(name, Invariant($"It unpacks to more than the limit of {mostBytes >> 20:N0} MB.")));
            }

            return copy;
        }
        catch
        {
            copy.Dispose();
            throw;
        }
    }

    private void ReadText(LogFile file, byte[] head)
    {
        // Whatever else lies in a folder need not even be text. A file that is named as a table has to be readable.
        var isTable = Path.GetExtension(file.Name).ToLowerInvariant() is ".csv" or ".tsv" or ".txt" or ".log" or ".gz" or ".parquet";
        if (file.WasFound && !isTable)
        {
            skipped.Add(file.Name);
        }
        else if (CsvEvents.Find(file, head) is { } events)
        {
            events.ReadInto(log, times, cancellation);
            unnamed.AddRange(events.Columns.Signal < 0 ? [file.Name] : []);
            headless.AddRange(events.HasHeader ? [] : [file.Name]);
        }
        else if (DetectorTable.IsOne(CsvEvents.TextOf(head, file.Name)))
        {
            detectorTables.Add(LogFile.Of(file.Name, Content(file)));
        }
        else
        {
            Skip(file, head.Length == 0 ? "The file is empty." : $"There is no header of an event log. {LogColumns.Expected}");
        }
    }

    private void Skip(LogFile file, string cause) => skipped.Add(file.WasFound ? file.Name : throw TextFile.Refuse(file.Name, cause));

    private void WarnOfFiles(string code, List<string> files, string what) =>
        log.Warnings.AddRange(files.Count == 0 ? [] : [new(code, $"{what}: {RunWarning.Some(files.Select(Path.GetFileName))}.", "log")]);

    private void WarnOfTimes()
    {
        if (times.DoubtfulDate is { } date)
        {
            var message = $"Dates such as {Spelling.Quote(date)} were read with the month first. If the day is first, say so: "
                + "with --day-first, in the dashboard's form, or with dayFirst in the API.";
            log.Warnings.Add(new(WarningCodes.LogAssumed, message, "log"));
        }

        if (times.HasUtc)
        {
            log.Warnings.Add(new(WarningCodes.LogAssumed, "The times are in UTC, and are shown so, not as local time.", "log"));
        }
    }
}
