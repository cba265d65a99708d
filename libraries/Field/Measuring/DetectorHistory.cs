using System.Runtime.CompilerServices;

namespace TrafficPlatform.Field;

/// <summary>What one detector channel did. Where an on or an off was lost, it is put halfway between its neighbours.</summary>
internal sealed class DetectorHistory(int channel)
{
    /// <summary>Two ons this close are vehicles that follow each other, so the detector stayed on between them.</summary>
    private const long CloseFollowing = 2 * LogTime.Second;

    private const long Unheard = -1;

    private long lastTime = Unheard, binEnd, bin;
    private int inBin;
    private bool isOn;

    /// <summary>An off that found it off. Whether an on was lost shows with the next event.</summary>
    private long strayOff = Unheard;

    public int Channel => channel;

    /// <summary>By the start of a bin.</summary>
    public Dictionary<long, int> Actuations { get; } = [];

    public int LostEvents { get; private set; }

    /// <summary>The longest time for which it was on, going only by events that were logged.</summary>
    public Stretch LongestOn { get; private set; }

    /// <summary>How often the controller reported it as faulty.</summary>
    public int Faults { get; set; }

    /// <summary>The phases whose arrivals it counts.</summary>
    public PhaseHistory[] AdvanceOf { get; set; } = [];

    /// <summary>When it was on in the present timeline. Null for a channel that no measure needs that of.</summary>
    public List<Stretch>? Occupied { get; set; }

    /// <summary>Its first event in the present timeline, before which its state is not known.</summary>
    public long? KnownFrom { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void On(long time)
    {
        Count(time);
        if (strayOff == time)
        {
            // An actuation too short for the log's clock, whose off sorts before its on.
            (strayOff, lastTime) = (Unheard, time);
            Occupied?.Add(new(time, time));
            return;
        }

        MendStrayOff();
        if (isOn)
        {
            LostEvents++;
            Occupied?.Add(new(lastTime, time - lastTime <= CloseFollowing ? time : (lastTime + time) / 2));
        }

        KnownFrom ??= time;
        (isOn, lastTime) = (true, time);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Off(long time)
    {
        MendStrayOff();
        KnownFrom ??= time;
        if (!isOn)
        {
            strayOff = time;
            return;
        }

        Occupied?.Add(new(lastTime, time));
        LongestOn = time - lastTime > LongestOn.Length ? new(lastTime, time) : LongestOn;
        (isOn, lastTime) = (false, time);
    }

    /// <summary>Ends the present timeline.</summary>
    public void Close(long time)
    {
        MendStrayOff();
        if (isOn)
        {
            Off(time);
        }

        StoreCount();
        binEnd = 0;
    }

    /// <summary>Forgets the timeline that was closed.</summary>
    public void Interrupt()
    {
        (lastTime, KnownFrom) = (Unheard, null);
        Occupied?.Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MendStrayOff()
    {
        if (strayOff != Unheard)
        {
            AddLostOn();
        }
    }

    private void AddLostOn()
    {
        if (lastTime != Unheard)
        {
            LostEvents++;
            Occupied?.Add(new((lastTime + strayOff) / 2, strayOff));
        }

        (lastTime, strayOff) = (strayOff, Unheard);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Count(long time)
    {
        if (time >= binEnd)
        {
            StoreCount();
            bin = LogTime.BinOf(time);
            binEnd = bin + LogTime.Bin;
        }

        inBin++;
        foreach (var phase in AdvanceOf)
        {
            phase.Arrive(time);
        }
    }

    private void StoreCount()
    {
        if (inBin > 0)
        {
            (Actuations[bin], inBin) = (Actuations.GetValueOrDefault(bin) + inBin, 0);
        }
    }
}
