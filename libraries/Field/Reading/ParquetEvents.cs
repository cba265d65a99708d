using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;
using Parquet;
using Parquet.Schema;
using TrafficPlatform.Model;
using TrafficPlatform.Scenarios;
using static System.FormattableString;

namespace TrafficPlatform.Field;

/// <summary>Reads the events of a Parquet file, one group of rows at a time.</summary>
internal sealed class ParquetEvents(LogFile file, EventLog log, TimeStamps stamps)
{
    private const int RecentIds = 1 << 12;

    /// <summary>The signal that was last met for each remainder of a numeric id, which spares nearly every row a look-up.</summary>
    private readonly (long Id, SignalRows? Rows)[] recent = new (long, SignalRows?)[RecentIds];
    private readonly Dictionary<string, (double UnitMilliseconds, bool IsUtc)> clocks = [];
    private readonly Dictionary<Type, Array> buffers = [];
    private long[] times = [], codes = [], parameters = [], ids = [];
    private int[] presence = [];

    /// <summary>The rows of earlier groups, and the place in this group that a message is to name.</summary>
    private long rowsBefore;
    private int row;

    /// <param name="content">It has to be able to seek.</param>
    /// <exception cref="InputException">The file or one of its rows cannot be read, or the log becomes too large.</exception>
    public async Task ReadAsync(Stream content, CancellationToken cancellation)
    {
        try
        {
            var options = new ParquetOptions { TreatByteArrayAsString = true };
            await using var reader = await ParquetReader.CreateAsync(content, options, leaveStreamOpen: true, cancellation);
            TakeTimesAsNumbers(reader);
            DataField[] fields = [.. reader.Schema.Fields.OfType<DataField>().Where(field => !field.IsArray)];
            var columns = LogColumns.Of(fields.Select(field => field.Name));
            if (!columns.AreEnough)
            {
                throw TextFile.Refuse(file.Name, columns.Lack);
            }

            HasSignals = columns.Signal >= 0;
            for (var group = 0; group < reader.RowGroupCount; group++)
            {
                using var rows = reader.OpenRowGroupReader(group);
                cancellation.ThrowIfCancellationRequested();
                await ReadAsync(rows, fields, columns);
                if (log.Rows / EventLog.RowsWorthCollecting != (log.Rows - rows.RowCount) / EventLog.RowsWorthCollecting)
                {
                    // The library leaves large buffers behind.
                    GC.Collect();
                }

                (rowsBefore, row) = (rowsBefore + rows.RowCount, 0);
            }
        }
        catch (FormatException error)
        {
            throw new InputException([new(file.Name, Invariant($"row {rowsBefore + row + 1}"), error.Message)]);
        }
        catch (Exception error) when (error is not (InputException or OperationCanceledException or DayFirstException))
        {
            // The library and its decompressors throw many kinds for a damaged file.
            throw TextFile.Refuse(file.Name, $"The Parquet file is damaged, or has a form that cannot be read. {error.Message}");
        }
    }

    /// <summary>Whether the file has a column for the signal.</summary>
    public bool HasSignals { get; private set; }

    private static bool IsText(DataField field) => field.ClrType == typeof(string) || field.ClrType == typeof(ReadOnlyMemory<char>);

    private static void Scale(Span<long> times, double unitMilliseconds)
    {
        foreach (ref var time in times)
        {
            time = (long)Math.Round(time * unitMilliseconds);
        }
    }

    private static FormatException Empty(DataField field) => new($"The column {Spelling.Quote(field.Name)} is empty here.");

    /// <summary>The library cannot decode times in the delta encoding of Parquet's version 2, but it can their numbers.</summary>
    private void TakeTimesAsNumbers(ParquetReader reader)
    {
        foreach (var column in reader.Metadata!.Schema.Where(column => column.Type == Parquet.Meta.Type.INT64))
        {
            if (column.LogicalType?.TIMESTAMP is { } kind)
            {
                clocks[column.Name] = (kind.Unit.NANOS is not null ? 1e-6 : kind.Unit.MICROS is not null ? 1e-3 : 1, kind.IsAdjustedToUTC);
                (column.LogicalType, column.ConvertedType) = (null, null);
            }
        }
    }

    private async Task ReadAsync(ParquetRowGroupReader rows, DataField[] fields, LogColumns columns)
    {
        log.Admit(rows.RowCount);
        var count = (int)rows.RowCount;
        if (count > times.Length)
        {
            (times, codes, parameters, ids, presence) =
                (new long[count], new long[count], new long[count], new long[count], new int[count]);
            buffers.Clear();
        }

        await ReadTimesAsync(rows, fields[columns.Time]);
        await ReadWholeAsync(rows, fields[columns.Code], codes);
        await ReadWholeAsync(rows, fields[columns.Parameter], parameters);
        var names = columns.Signal >= 0 && IsText(fields[columns.Signal]) ? await TextAsync(rows, fields[columns.Signal]) : null;
        var only = columns.Signal < 0 ? log.Signal(LogColumns.SignalInName(file.Name)) : null;
        await (only is null && names is null ? ReadWholeAsync(rows, fields[columns.Signal], ids) : Task.CompletedTask);
        Add(count, only, names);
    }

    private void Add(int count, SignalRows? only, string[]? names)
    {
        for (var place = 0; place < count; place++)
        {
            row = place;
            var signal = only ?? (names is null ? Numbered(ids[place]) : log.Signal(names[place].AsSpan().Trim()));
            EventLog.Add(signal, times[place], codes[place], parameters[place]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private SignalRows Numbered(long id)
    {
        ref var known = ref recent[id & (RecentIds - 1)];
        return known.Id == id && known.Rows is { } rows ? rows : (known = (id, Named(id))).Rows;
    }

    private SignalRows Named(long id) => log.Signal(id.ToString(CultureInfo.InvariantCulture));

    private async Task ReadTimesAsync(ParquetRowGroupReader rows, DataField field)
    {
        if (clocks.TryGetValue(field.Name, out var clock))
        {
            stamps.HasUtc |= clock.IsUtc;
            await FillAsync(rows, field, times);
            Scale(times.AsSpan(0, (int)rows.RowCount), clock.UnitMilliseconds);
        }
        else if (field.ClrType == typeof(DateTime))
        {
            Convert(await ValuesAsync<DateTime>(rows, field), (int)rows.RowCount, times, LogTime.Of);
        }
        else if (IsText(field))
        {
            Convert(await TextAsync(rows, field), (int)rows.RowCount, times, text => stamps.Read(text.AsSpan().Trim()));
        }
        else if (field.ClrType == typeof(double))
        {
            Convert(await ValuesAsync<double>(rows, field), (int)rows.RowCount, times, stamps.OfNumber);
        }
        else
        {
            await ReadWholeAsync(rows, field, times);
            Convert(times, (int)rows.RowCount, times, number => stamps.OfNumber(number));
        }
    }

    private async Task ReadWholeAsync(ParquetRowGroupReader rows, DataField field, long[] target)
    {
        async Task As<T>()
            where T : struct, INumber<T> => Widen(await ValuesAsync<T>(rows, field), (int)rows.RowCount, target, field);
        async Task AsText() =>
            Convert(
                await TextAsync(rows, field), (int)rows.RowCount, target, text => CsvEvents.Whole(text) ?? throw NotWhole(field, text));
        await (Type.GetTypeCode(field.ClrType) switch
        {
            TypeCode.Int64 => FillAsync(rows, field, target),
            TypeCode.Int32 => As<int>(),
            TypeCode.Int16 => As<short>(),
            TypeCode.SByte => As<sbyte>(),
            TypeCode.UInt64 => As<ulong>(),
            TypeCode.UInt32 => As<uint>(),
            TypeCode.UInt16 => As<ushort>(),
            TypeCode.Byte => As<byte>(),
            TypeCode.Double => As<double>(),
            TypeCode.Single => As<float>(),
            TypeCode.Decimal => As<decimal>(),
            _ when IsText(field) => AsText(),
            _ => throw TextFile.Refuse(file.Name, $"The column {Spelling.Quote(field.Name)} holds neither numbers nor text."),
        });
    }

    private static FormatException NotWhole(DataField field, object value) =>
        new($"Expected a whole number in the column {Spelling.Quote(field.Name)}, but found {Spelling.Quote(Invariant($"{value}"))}.");

    private void Widen<T>(T[] values, int count, long[] target, DataField field)
        where T : struct, INumber<T>
    {
        for (var place = 0; place < count; place++)
        {
            if (!T.IsInteger(values[place]))
            {
                row = place;
                throw NotWhole(field, values[place]);
            }

            target[place] = long.CreateSaturating(values[place]);
        }
    }

    private void Convert<T>(T[] values, int count, long[] target, Func<T, long> read)
    {
        for (row = 0; row < count; row++)
        {
            target[row] = read(values[row]);
        }
    }

    /// <returns>A buffer that the next column of the same type overwrites.</returns>
    private async Task<T[]> ValuesAsync<T>(ParquetRowGroupReader rows, DataField field)
        where T : struct
    {
        var values = (T[])(buffers.GetValueOrDefault(typeof(T)) ?? (buffers[typeof(T)] = new T[times.Length]));
        await FillAsync(rows, field, values);
        return values;
    }

    private async Task FillAsync<T>(ParquetRowGroupReader rows, DataField field, T[] target)
        where T : struct
    {
        var count = (int)rows.RowCount;
        Memory<int>? levels = field.IsNullable ? presence.AsMemory(0, count) : default(Memory<int>?);
        await rows.ReadRawAsync(field, target.AsMemory(0, count), levels, null);
        if (field.IsNullable && presence.AsSpan(0, count).IndexOf(0) is >= 0 and var empty)
        {
            row = empty;
            throw Empty(field);
        }
    }

    private async Task<string[]> TextAsync(ParquetRowGroupReader rows, DataField field)
    {
        var values = new string[rows.RowCount];
        await rows.ReadAsync(field, values.AsMemory()!);
        row = Array.IndexOf(values, null);
        return row < 0 ? values : throw Empty(field);
    }
}
