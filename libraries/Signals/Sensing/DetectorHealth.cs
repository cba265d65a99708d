using System.Numerics;
using TrafficPlatform.Model;

namespace TrafficPlatform.Signals;

/// <summary>
/// Finds dead detectors from what the others report. HDVs that turn up on a link without having crossed into it came from a
/// link that nothing watches, and that can only be one that had a green for them and has reported no HDV of its own.
/// </summary>
internal sealed class DetectorHealth(Roadside roads)
{
    /// <summary>A single stray can be a vehicle that was lost for a moment.</summary>
    private const int StraysToCondemn = 2;

    /// <summary>A detector that has reported an HDV within this time works.</summary>
    private const int TrustedSeconds = 300;

    private const int Nowhere = 0;

    private readonly bool[] declared = [.. roads.Links.Select(link => roads.Control.FailedDetectors.Contains(link.Id))];
    private readonly int[] strays = new int[roads.Links.Count];
    private readonly int[] trustedUntilSeconds = new int[roads.Links.Count];

    /// <summary>By vehicle, one more than the link that it was last known on.</summary>
    private int[] knownOn = [];

    private int timeSeconds;

    /// <summary>Whether a link's detector is declared failed, or has been found to be.</summary>
    public bool IsDead(int link) => declared[link] || strays[link] >= StraysToCondemn;

    /// <summary>Whether a link has reported no HDV for so long that its detector may be dead.</summary>
    public bool IsSilent(int link) => timeSeconds > trustedUntilSeconds[link];

    /// <summary>Call it every second.</summary>
    /// <param name="open">By movement, whether it had a green in that second.</param>
    public void Update(ReadOnlySpan<VehicleSighting> vehicles, ReadOnlySpan<Passage> passages, bool[] open)
    {
        timeSeconds++;
        foreach (ref readonly var passage in passages)
        {
            KnownOn(passage.Vehicle) = passage.To < 0 ? Nowhere : passage.To + 1;
        }

        foreach (ref readonly var vehicle in vehicles)
        {
            if (vehicle.Class != VehicleClass.Hdv)
            {
                continue;
            }

            ref var known = ref KnownOn(vehicle.Vehicle);
            if (known != vehicle.Link + 1 && !vehicle.IsWaitingToEnter)
            {
                Blame(vehicle.Link, open);
            }

            (known, strays[vehicle.Link], trustedUntilSeconds[vehicle.Link]) = (vehicle.Link + 1, 0, timeSeconds + TrustedSeconds);
        }
    }

    private void Blame(int link, bool[] open)
    {
        foreach (var movement in roads.Incoming(link).Where(movement => open[movement.Index] && IsSilent(movement.From)))
        {
            strays[movement.From]++;
        }
    }

    private ref int KnownOn(int vehicle)
    {
        if (vehicle >= knownOn.Length)
        {
            Array.Resize(ref knownOn, (int)BitOperations.RoundUpToPowerOf2((uint)vehicle + 1));
        }

        return ref knownOn[vehicle];
    }
}
