using Parquet;
using Parquet.Schema;

namespace TrafficPlatform.Benchmarks;

/// <summary>
/// Writes a day of some signals as an agency's database would: Parquet in order of time, with the signals mixed. Each has eight phases
/// and 32 detectors, and as in real logs about four events in five are a detector's and one in ten has a code that no measure uses.
/// </summary>
internal static class SyntheticLog
{
    private const int CycleTenths = 1200, CyclesInDay = 720, Phases = 8, DetectorsPerPhase = 4, GroupRows = 1 << 20;

    /// <summary>In each cycle. These make 50 million events for 70 signals.</summary>
    private const int ActuationsPerDetector = 13, CallsPerPhase = 7;

    private static readonly DateTime Midnight = new(2024, 5, 13);

    /// <summary>The types that pandas and DuckDB write.</summary>
    private static readonly DataField[] Fields =
    [
        new DateTimeDataField("TimeStamp", DateTimeFormat.Timestamp, isAdjustedToUTC: false, DateTimeTimeUnit.Micros, isNullable: true),
        new DataField<long?>("DeviceId"), new DataField<long?>("EventId"), new DataField<long?>("Parameter"),
    ];

    public static string Detectors(int signals)
    {
        string[] functions = ["Presence", "Advance", "Stopbar Count", "Stopbar Count"];
        var rows = from signal in Enumerable.Range(1, signals)
                   from channel in Enumerable.Range(0, Phases * DetectorsPerPhase)
                   select $"{signal},{1 + (channel / DetectorsPerPhase)},{functions[channel % DetectorsPerPhase]},{1 + channel}\n";
        return $"DeviceId,Phase,Function,Parameter\n{string.Concat(rows)}";
    }

    public static async Task WriteAsync(string path, int signals)
    {
        await using var file = File.Create(path);
        await using var writer = await ParquetWriter.CreateAsync(new ParquetSchema(Fields), file);
        var random = new Random(1);
        List<Row> rows = [];
        for (var cycle = 0; cycle < CyclesInDay; cycle++)
        {
            var start = cycle * CycleTenths;
            rows.AddRange(Enumerable.Range(1, signals).SelectMany(signal => Cycle(signal, start, random)).OrderBy(row => row.Tenths));
            if (rows.Count >= GroupRows || cycle == CyclesInDay - 1)
            {
                using var group = writer.CreateRowGroup();
                await group.WriteAsync<DateTime>(Fields[0], rows.Select(row => (DateTime?)TimeOf(row)).ToArray());
                await group.WriteAsync<long>(Fields[1], rows.Select(row => (long?)row.Signal).ToArray());
                await group.WriteAsync<long>(Fields[2], rows.Select(row => (long?)row.Code).ToArray());
                await group.WriteAsync<long>(Fields[3], rows.Select(row => (long?)row.Parameter).ToArray());
                rows.Clear();
            }
        }
    }

    /// <summary>Decodes every column into buffers that are used again, which is the least that any reader has to do.</summary>
    /// <returns>The number of rows.</returns>
    public static async Task<long> OnlyReadAsync(string path)
    {
        await using var reader = await ParquetReader.CreateAsync(path);
        var (fields, most) = (reader.Schema.DataFields, reader.RowGroups.Max(group => group.RowCount));
        var (times, numbers, presence, rows) = (new DateTime[most], new long[most], new int[most], 0L);
        for (var place = 0; place < reader.RowGroupCount; place++)
        {
            using var group = reader.OpenRowGroupReader(place);
            var count = (int)group.RowCount;
            await group.ReadRawAsync(fields[0], times.AsMemory(0, count), presence.AsMemory(0, count), null);
            foreach (var field in fields.Skip(1))
            {
                await group.ReadRawAsync(field, numbers.AsMemory(0, count), presence.AsMemory(0, count), null);
            }

            rows += group.RowCount;
        }

        return rows;
    }

    private static DateTime TimeOf(Row row) => Midnight.AddMilliseconds(100L * row.Tenths);

    private static IEnumerable<Row> Cycle(int signal, int start, Random random)
    {
        const int Split = CycleTenths / (Phases / 2), Slot = CycleTenths / ActuationsPerDetector;
        for (var phase = 1; phase <= Phases; phase++)
        {
            var green = start + ((phase - 1) % (Phases / 2) * Split);
            var yellow = green + Split - 60 - random.Next(100);
            (int After, int Code)[] steps = [(0, random.Next(4, 7)), (0, 7), (0, 8), (40, 9), (40, 10), (55, 11)];
            var calls = Enumerable.Range(0, 2 * CallsPerPhase).Select(call => (start + random.Next(CycleTenths), 43 + (call % 2)));
            var clearance = steps.Select(step => (yellow + step.After, step.Code));
            foreach (var (tenths, code) in clearance.Concat([(green, 1), (green + 50, 3), .. calls]))
            {
                yield return new(tenths, signal, code, phase);
            }
        }

        for (var channel = 1; channel <= Phases * DetectorsPerPhase; channel++)
        {
            for (var slot = 0; slot < ActuationsPerDetector; slot++)
            {
                var on = start + (slot * Slot) + random.Next(Slot / 2);
                yield return new(on, signal, 82, channel);
                yield return new(on + 1 + random.Next(Slot / 2), signal, 81, channel);
            }
        }
    }

    private readonly record struct Row(int Tenths, int Signal, int Code, int Parameter);
}
