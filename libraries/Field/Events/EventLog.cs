using System.Runtime.CompilerServices;
using TrafficPlatform.Model;
using static System.FormattableString;

namespace TrafficPlatform.Field;

/// <summary>The events of some signals as they were read, with their detectors and what the reader has to say.</summary>
/// <param name="mostRows">The limit of its size.</param>
internal sealed class EventLog(long mostRows = EventLog.MostRows)
{
    /// <summary>So many take 1.6 GB.</summary>
    public const long MostRows = 200_000_000;

    /// <summary>More than any city has. It stops a wrong column from making a signal of each row.</summary>
    public const int MostSignals = 20_000;

    /// <summary>Left to itself, the collector lets the garbage of so many rows and more grow as large as the log.</summary>
    public const long RowsWorthCollecting = 4_000_000;

    private static readonly bool[] IsUsed =
    [
        .. Enumerable.Range(0, LoggedEvent.MostCode + 1).Select(code => (EventCode)code)
            .Select(code => (code != EventCode.None && Enum.IsDefined(code)) || PlanChanges.Reads(code)),
    ];

    private readonly Dictionary<string, SignalRows> signals = [];

    public IReadOnlyCollection<SignalRows> Signals => signals.Values;

    /// <summary>Also those whose codes no measure uses.</summary>
    public long Rows { get; private set; }

    public long RowLimit => mostRows;

    public IReadOnlyList<LoggedDetector> Detectors { get; set; } = [];

    public List<RunWarning> Warnings { get; } = [];

    /// <exception cref="FormatException">The log would be too large.</exception>
    public void Admit(long rows)
    {
        if ((Rows += rows) > mostRows)
        {
            throw new FormatException(Invariant($"The log has more than the limit of {mostRows:N0} rows. Take fewer days or signals."));
        }
    }

    /// <exception cref="FormatException">The id is empty, or one too many.</exception>
    public SignalRows Signal(ReadOnlySpan<char> id)
    {
        if (signals.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(id, out var known))
        {
            return known;
        }

        var added = id.IsEmpty ? throw new FormatException("The signal's id is missing.")
            : signals.Count < MostSignals ? new SignalRows(id.ToString())
            : throw new FormatException(Invariant($"The log has more than the limit of {MostSignals:N0} signals."));
        return signals[added.Id] = added;
    }

    public static bool Uses(long code) => code is >= 0 and <= LoggedEvent.MostCode && IsUsed[code];

    /// <summary>Keeps an event if some measure uses its code.</summary>
    /// <exception cref="FormatException">Its time or its parameter is out of range.</exception>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add(SignalRows signal, long time, long code, long parameter)
    {
        if (!Uses(code))
        {
            return;
        }

        if (time is < 0 or > LoggedEvent.LatestTime || parameter is < 0 or > LoggedEvent.MostParameter)
        {
            throw OutOfRange(code, parameter);
        }

        signal.Add(new LoggedEvent(time, (EventCode)code, (int)parameter));
    }

    private static FormatException OutOfRange(long code, long parameter) => new(parameter is < 0 or > LoggedEvent.MostParameter
        ? Invariant($"The parameter of event {code} has to lie between 0 and {LoggedEvent.MostParameter:N0}, but is {parameter}.")
        : $"The time has to lie between the years 1970 and {LogTime.Text(LoggedEvent.LatestTime, "yyyy")}.");
}
